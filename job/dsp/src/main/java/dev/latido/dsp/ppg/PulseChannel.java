package dev.latido.dsp.ppg;

import static dev.latido.dsp.systole.SystoleDetector.samples;

import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.dsp.systole.SlopeProfile;
import dev.latido.dsp.systole.SystoleDetector;
import dev.latido.dsp.systole.Trace;
import java.util.Arrays;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds and judges the pulses of one cleaned channel. Positions are indices at the working rate.
 */
final class PulseChannel implements Stateful {
  static final int LEARNING = samples(SystoleDetector.LEARNING_SECONDS);

  /** With no pulse for longer than an interval at 25 bpm, the channel has no quality. */
  private static final int OVERDUE = samples(2.6);

  /** More peaks than the learning time holds at 300 bpm. */
  private static final int MOST_WAITING = 16;

  /**
   * A detector's filters shift the peak of a lopsided pulse by up to 30 ms. The shift is learned so
   * slowly that taking it off adds no noise to the intervals.
   */
  private static final double OFFSET_GAIN = 0.04;

  /** A pulse, with the position of the one before: NaN if another may have been lost between. */
  record Found(double index, double previousIndex, double quality, double level, Contour contour) {}

  private final SystoleDetector detector;
  private final SensorWatch sensor;
  private final Polarity polarity;
  private final PulseJudge judge = new PulseJudge();
  private final Trace wave = new Trace(LEARNING + 2);
  private final double[] waiting = new double[MOST_WAITING];
  private final DoubleConsumer enqueue = this::enqueue;
  private int waitingCount;
  private long lastMissingIndex = -1;
  private double held = Double.NaN;
  private double previousIndex = Double.NaN;
  private double lastPulseIndex;
  private double topOffset;
  private double lastDisturbedIndex = Double.NEGATIVE_INFINITY;

  PulseChannel(PpgSettings settings, double inputRateHz, String label) {
    detector = settings.newDetector();
    sensor = new SensorWatch(inputRateHz);
    polarity = new Polarity(settings.systole(), label);
  }

  SensorWatch sensor() {
    return sensor;
  }

  /** The cleaned samples, the input's way up. */
  Trace wave() {
    return wave;
  }

  int sign() {
    return polarity.sign();
  }

  void add(double sample, boolean moving) {
    if (Double.isNaN(sample)) {
      lastMissingIndex = wave.count();
    }
    wave.add(sample);
    long count = wave.count();
    if (count == LEARNING) {
      learn();
    } else if (count > LEARNING) {
      if (count % Polarity.BLOCK == 0 && !moving) {
        polarity.weigh(wave, judge.trust());
      }
      detect(sample);
    }
  }

  void finish() {
    if (wave.count() < LEARNING) {
      polarity.weigh(wave, judge.trust());
      replay();
      detector.finish(enqueue);
      prime();
    } else {
      detector.finish(enqueue);
    }
  }

  private void learn() {
    polarity.weigh(wave, judge.trust());
    replay();
    prime();
  }

  private void replay() {
    for (long index = 0; index < wave.count(); index++) {
      detect(wave.at(index));
    }
  }

  private void prime() {
    float[][] profiles = new float[waitingCount][];
    Contour[] contours = new Contour[waitingCount];
    Arrays.setAll(profiles, i -> SlopeProfile.fine(wave, waiting[i]));
    Arrays.setAll(contours, i -> new Contour(wave, sign(), waiting[i]));
    judge.prime(profiles, contours);
  }

  /** Through a gap the detector sees a level line, and so keeps what it has learned. */
  private void detect(double sample) {
    held = Double.isNaN(sample) ? held : sample;
    detector.next(Double.isNaN(held) ? 0 : sign() * held, enqueue);
  }

  private void enqueue(double peakIndex) {
    if (waitingCount < MOST_WAITING) {
      waiting[waitingCount++] = peakIndex;
    }
  }

  /** Returns the pulse that peaks by {@code index}, if any. It is called for each index in turn. */
  @Nullable Found settle(long index) {
    if (sensor.isFlat() || (index <= lastMissingIndex && Double.isNaN(wave.at(index)))) {
      previousIndex = Double.NaN;
    }
    if (waitingCount == 0 || waiting[0] + topOffset > index) {
      return null;
    }
    double detected = waiting[0];
    // A report that comes late must still not fall before a frame that has been published.
    double peak = Math.max(detected + topOffset, index - 0.99);
    System.arraycopy(waiting, 1, waiting, 0, --waitingCount);
    Contour contour = new Contour(wave, sign(), detected);
    if (!(contour.amplitude() > 0 && contour.roughness() >= 0)) {
      return null;
    }
    double quality = judge.judge(SlopeProfile.fine(wave, detected), contour);
    if (quality == PulseJudge.REJECTED) {
      if (!judge.isRipple(contour)) {
        previousIndex = Double.NaN;
        lastDisturbedIndex = peak;
      }
      return null;
    }
    double since = Double.isNaN(previousIndex) ? peak - contour.leastInterval() : previousIndex;
    double level = sign() * wave.mean(Math.round(since) + 1, Math.round(peak));
    Found found = new Found(peak, previousIndex, quality, level, contour);
    topOffset += OFFSET_GAIN * quality * (contour.topOffset() - topOffset);
    previousIndex = peak;
    lastPulseIndex = peak;
    return found;
  }

  double quality(long index) {
    boolean dead = sensor.isFlat() || Double.isNaN(wave.at(index));
    return dead || index - lastPulseIndex > OVERDUE ? 0 : judge.trust();
  }

  /**
   * Clipped pulses can still be counted. A pulse that vanishes from a quiet signal leaves it flat.
   */
  SignalStatus status(long index) {
    if (Double.isNaN(wave.at(index))) {
      return SignalStatus.MISSING;
    }
    boolean pulsing = !sensor.isFlat() && index - lastPulseIndex <= OVERDUE;
    boolean disturbed = !sensor.isFlat() && index - lastDisturbedIndex <= OVERDUE;
    if (pulsing && (judge.isOpen() || !disturbed)) {
      return SignalStatus.USABLE;
    }
    if (sensor.isClipped()) {
      return SignalStatus.CLIPPED;
    }
    return disturbed ? SignalStatus.NOISY : SignalStatus.FLAT;
  }

  @Override
  public void transfer(StateIo io) {
    detector.transfer(io);
    sensor.transfer(io);
    polarity.transfer(io);
    judge.transfer(io);
    wave.transfer(io);
    waitingCount = io.i32(waitingCount);
    for (int i = 0; i < waitingCount; i++) {
      waiting[i] = io.f64(waiting[i]);
    }
    lastMissingIndex = io.i64(lastMissingIndex);
    held = io.f64(held);
    topOffset = io.f64(topOffset);
    previousIndex = io.f64(previousIndex);
    lastPulseIndex = io.f64(lastPulseIndex);
    lastDisturbedIndex = io.f64(lastDisturbedIndex);
  }
}
