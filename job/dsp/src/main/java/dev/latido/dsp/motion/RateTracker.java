package dev.latido.dsp.motion;

import dev.latido.dsp.kernel.FloatKernels;
import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.signal.Shared;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/**
 * Follows the pulse rate through successive spectra, by the forward algorithm of a hidden Markov
 * model. It holds a probability for every rate, so a rival line takes over as soon as it has the
 * better evidence, and a lost track is found again with no rule for losing it.
 */
final class RateTracker implements Stateful {
  static final double STEP_SECONDS = 2;

  private static final double LOWEST_BPM = 30;
  private static final double HIGHEST_BPM = 230;

  /** Before any evidence, a rate is likelier near that of light activity. */
  private static final double USUAL_BPM = 85;

  private static final double USUAL_SPREAD_BPM = 40;

  /** The chance that the rate measured at rest was wrong. */
  private static final double UNSURE_SHARE = 0.01;

  /** How far an 8 s rate usually moves in a step. */
  private static final double DRIFT_BPM = 4;

  /** The share of steps, as at the start of a sprint, in which it moves three times as far. */
  private static final double SURGE_SHARE = 0.06;

  /** The chance of a jump to any rate. A clear line overcomes it in three or four steps. */
  private static final double JUMP_SHARE = 1e-6;

  /** Against the mean power: a dip in the spectrum does not rule a rate out. */
  private static final double FLOOR = 0.1;

  /** A slow pulse's slope is mostly second harmonic, which counts for up to twice the first. */
  private static final double HARMONIC_SHARE = 0.75;

  private static final double MOST_HARMONIC = 2;

  /**
   * A rate loses this share of its likelihood if it, or its harmonic, lies on a line of the motion.
   */
  private static final double MOTION_DOUBT = 0.4;

  /** The estimate is the mean of the probabilities within this of their peak. */
  private static final double PEAK_BPM = 6;

  /** Against its surroundings, the line of a track through noise alone stays under this. */
  private static final double NOISE_LINE = 3;

  private static final double CLEAR_LINE = 10;
  private static final double LINE_REACH_BPM = 10;
  private static final double BACKGROUND_REACH_BPM = 40;

  /** A line that the canceller removed is the pulse only if the steps do fall on the beats. */
  private static final double COINCIDENT_TRUST = 0.25;

  /** The line's strength is smoothed over about 10 s, so the track coasts through a bad patch. */
  private static final double LINE_STEP = 0.2;

  private static final Shared<Double, float[]> DRIFTS = new Shared<>(RateTracker::driftKernel);

  private final double binBpm;
  private final int lowBin;
  private final float[] belief;
  private final TrackCredibility credibility = new TrackCredibility();
  private double bpm = Double.NaN;
  private double line = Double.NaN;
  private double certainty;

  RateTracker(double signalRateHz) {
    binBpm = 60 * signalRateHz / PulseSpectrum.POINTS;
    lowBin = (int) (LOWEST_BPM / binBpm);
    belief = new float[(int) (HIGHEST_BPM / binBpm) + 1 - lowBin];
  }

  /** Starts from a rate that was measured at rest, or from nothing if that is NaN. */
  void startAt(double knownBpm) {
    boolean known = !Double.isNaN(knownBpm);
    for (int i = 0; i < belief.length; i++) {
      double rate = (lowBin + i) * binBpm;
      double usual = bell(rate - USUAL_BPM, USUAL_SPREAD_BPM);
      belief[i] = (float) (known ? bell(rate - knownBpm, PEAK_BPM) + UNSURE_SHARE * usual : usual);
    }
    bpm = knownBpm;
    if (known) {
      credibility.vouch();
    }
  }

  void update(RecentSignals recent, SpectrumBuffers scratch) {
    PulseSpectrum spectrum = new PulseSpectrum(recent, lowBin, lowBin + belief.length, scratch);
    MotionSpectrum motion = new MotionSpectrum(recent, 2 * (lowBin + belief.length), scratch);
    double[] posterior = drifted(scratch);
    double total = 0;
    for (int i = 0; i < posterior.length; i++) {
      int bin = lowBin + i;
      posterior[i] *= likelihood(spectrum.fundamental(bin) + FLOOR, spectrum.harmonic(bin) + FLOOR);
      posterior[i] *=
          (1 - MOTION_DOUBT * motion.line(bin)) * (1 - MOTION_DOUBT * motion.line(2 * bin));
      total += posterior[i];
    }
    for (int i = 0; i < posterior.length; i++) {
      belief[i] = (float) (posterior[i] / total);
    }
    double before = bpm;
    locatePeak();
    judgeLine(spectrum, motion, bpm - before);
  }

  /** The latest estimate however doubtful, by the stated sampling rate; NaN before the first. */
  double bpm() {
    return bpm;
  }

  /** From 0 to 1: whether there is a line at the rate, and no rival. */
  double confidence() {
    return line > NOISE_LINE
        ? certainty * Math.min(1, (line - NOISE_LINE) / (CLEAR_LINE - NOISE_LINE))
        : 0;
  }

  /** Whether it follows a line that cannot be told from the motion. */
  boolean followsMotion() {
    return confidence() > 0 && !credibility.isBelieved();
  }

  /** The rate, where the true sampling rate is {@code clockRatio} times the stated one. */
  Reading reading(double clockRatio) {
    if (Double.isNaN(line)) {
      return Reading.withheld(Reading.Reason.LEARNING);
    }
    return confidence() > 0 && credibility.isBelieved()
        ? Reading.of(bpm * clockRatio, confidence())
        : Reading.withheld(Reading.Reason.MOTION);
  }

  private void judgeLine(PulseSpectrum spectrum, MotionSpectrum motion, double movedBpm) {
    int bin = (int) Math.round(bpm / binBpm);
    int near = (int) (LINE_REACH_BPM / binBpm);
    int far = (int) (BACKGROUND_REACH_BPM / binBpm);
    double found = evidence(spectrum.fundamental(bin), spectrum.harmonic(bin));
    double background =
        evidence(spectrum.background(bin, near, far), spectrum.background(2 * bin, near, far));
    double strength = Math.min(CLEAR_LINE, found / (background + Float.MIN_NORMAL));
    line = Double.isNaN(line) ? strength : line + LINE_STEP * (strength - line);
    credibility.update(
        movedBpm,
        found / (background + Float.MIN_NORMAL),
        spectrum.harmonic(bin),
        motion.prominence(2 * bin),
        motion.isOvertone(bpm / binBpm));
    certainty *= Math.max(COINCIDENT_TRUST, spectrum.cleanedShare(bin));
  }

  private static double evidence(double fundamental, double harmonic) {
    return fundamental + HARMONIC_SHARE * Math.min(harmonic, MOST_HARMONIC * fundamental);
  }

  /** {@code evidence^1.5 harmonic^0.5}: a pulse has a second harmonic, and most noise has none. */
  private static double likelihood(double fundamental, double harmonic) {
    double evidence = evidence(fundamental, harmonic);
    return evidence * Math.sqrt(evidence * (harmonic + FLOOR));
  }

  private double[] drifted(SpectrumBuffers scratch) {
    float[] kernel = DRIFTS.get(binBpm);
    float[] moved = new float[FloatKernels.padded(belief.length)];
    float[] padded = new float[moved.length + kernel.length - 1];
    System.arraycopy(belief, 0, padded, kernel.length / 2, belief.length);
    FloatKernels.FASTEST.sumRows(moved, kernel, padded, 1);
    double[] prior = scratch.zeros(belief.length);
    for (int i = 0; i < prior.length; i++) {
      prior[i] = moved[i] + JUMP_SHARE / prior.length;
    }
    return prior;
  }

  private void locatePeak() {
    int peak = 0;
    for (int i = 0; i < belief.length; i++) {
      peak = belief[i] > belief[peak] ? i : peak;
    }
    int reach = (int) Math.round(PEAK_BPM / binBpm);
    double moment = 0;
    certainty = 0;
    for (int i = Math.max(0, peak - reach); i <= Math.min(belief.length - 1, peak + reach); i++) {
      moment += (double) belief[i] * (lowBin + i);
      certainty += belief[i];
    }
    bpm = binBpm * moment / certainty;
    certainty = Math.min(1, certainty);
  }

  private static float[] driftKernel(double binBpm) {
    int reach = (int) (10 * DRIFT_BPM / binBpm);
    float[] kernel = new float[2 * reach + 1];
    for (int i = 0; i < kernel.length; i++) {
      double change = (i - reach) * binBpm;
      double density =
          (1 - SURGE_SHARE) * bell(change, DRIFT_BPM) + SURGE_SHARE * bell(change, 3 * DRIFT_BPM);
      kernel[i] = (float) (density * binBpm);
    }
    return kernel;
  }

  /** The normal density. */
  private static double bell(double offset, double spread) {
    double z = offset / spread;
    return StrictMath.exp(-z * z / 2) / (spread * Math.sqrt(2 * Math.PI));
  }

  @Override
  public void transfer(StateIo io) {
    io.floats(belief);
    bpm = io.f64(bpm);
    line = io.f64(line);
    certainty = io.f64(certainty);
    credibility.transfer(io);
  }
}
