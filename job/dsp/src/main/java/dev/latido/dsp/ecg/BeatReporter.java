package dev.latido.dsp.ecg;

import dev.latido.dsp.model.Classifier;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.function.DoubleUnaryOperator;

/** Makes a {@link Beat} of each complex: places its R peak, has it labelled, and learns from it. */
final class BeatReporter implements Stateful {
  /** The interval at 100 a minute, where tachycardia begins. */
  private static final double SLOW_SECONDS = 0.6;

  /**
   * Between these contrasts of the low band, a beat goes from teaching little to teaching fully.
   */
  private static final double DIRTY_CONTRAST = 3;

  private static final double CLEAN_CONTRAST = 5;
  private static final double DIRTY_TRUST = 0.3;

  /** A beat of a new shape has at most this quality, however clean its lead. */
  private static final double STRANGE_QUALITY = 0.6;

  /** Between these correlations with a known shape, a beat's quality rises from 0 to 1. */
  private static final double CHANCE_LIKENESS = 0.7;

  private static final double SURE_LIKENESS = 0.95;

  /** Two wide complexes may be placed this many positions apart on their two lobes. */
  private static final int PREVIOUS_LAGS = 12;

  private final Lead[] leads;
  private final ShapeLibrary shapes;
  private final AtrialWave atrialWave;
  private final WideBeatRule rule = new WideBeatRule();
  private final BeatLabeler labeler;

  /** In working samples from the stream's first. */
  private double lastBeatSample = Double.NEGATIVE_INFINITY;

  private boolean unbroken;

  BeatReporter(Lead[] leads, ShapeLibrary shapes, Classifier model) {
    this.leads = leads;
    this.shapes = shapes;
    this.atrialWave = new AtrialWave(leads);
    this.labeler = new BeatLabeler(leads, shapes, model);
  }

  double lastBeatSample() {
    return lastBeatSample;
  }

  /** Notes that the signal was dead after the last beat, so that no interval spans it. */
  void interrupt() {
    unbroken = false;
  }

  /**
   * Reports the complex whose middle is at a position.
   *
   * @param next the middle of the one after it, if that is in sight
   * @param settled the position up to which frames have been emitted
   * @param origin the working sample at the start of the span
   * @param paced whether a pacing spike set it off
   * @param clock gives the time of a working sample
   */
  Beat report(
      int centre, int next, int settled, long origin, boolean paced, DoubleUnaryOperator clock) {
    double previous = lastBeatSample - origin;
    Complex complex = Complex.at(leads, centre);
    WideBeatRule.Signs signs = examine(complex, centre, (centre - previous) / Span.RATE_HZ);
    double likePrevious =
        signs.isSuspect()
            ? WaveSimilarity.between(
                leads, (int) Math.max(0, previous), (int) complex.position(), PREVIOUS_LAGS)
            : Double.NaN;
    boolean early = rule.isEarly(signs.intervalSeconds());
    boolean wide = rule.isWide(signs, likePrevious, paced);
    Shape normal = shapes.normal();
    ShapeLibrary.Filed filed = learn(complex, centre, signs);
    if (shapes.normal() != normal) {
      labeler.forgetNormal();
    }
    double position = complex.position();
    float amplitude = complex.amplitudeMillivolts();
    boolean conducted = !wide && !paced && !early && signs.likeNormal() > CHANCE_LIKENESS;
    float pWave =
        conducted
            ? atrialWave.add((int) Math.round(position), signs.widthSeconds() / signs.widening())
            : Float.NaN;

    // Moving to the R peak must not undo the order of beats and frames.
    double earliest = Math.max(settled + 0.5, previous + BeatFinder.REACH);
    double sample = origin + Math.max(position, earliest);
    double seconds = clock.applyAsDouble(sample);
    double interval = unbroken ? seconds - clock.applyAsDouble(lastBeatSample) : Double.NaN;
    lastBeatSample = sample;
    unbroken = true;
    float[] odds =
        labeler.weigh(
            new BeatLabeler.Examined(
                centre,
                position,
                next,
                interval,
                signs,
                likePrevious,
                filed.shape(),
                filed.likeness(),
                wide));
    Beat.Label label = paced ? Beat.Label.PACED : BeatLabeler.likeliest(odds);
    Beat.Form form =
        new Beat.Form(
            (float) signs.likeNormal(),
            (float) likePrevious,
            pWave,
            paced ? 0 : odds[1],
            paced ? 0 : odds[2]);
    return new Beat(seconds, interval, quality(centre, filed.likeness()), label, amplitude, form);
  }

  /** Compares a complex with the normal shape. The very first is normal for want of another. */
  private WideBeatRule.Signs examine(Complex complex, int centre, double intervalSeconds) {
    Shape normal = shapes.normal();
    if (normal.beats() == 0) {
      complex.alignToPeak();
      return new WideBeatRule.Signs(intervalSeconds, Double.NaN, 0, 1, 0, 0);
    }
    double contrast = 0;
    int block = centre / Span.BLOCK;
    for (Lead lead : leads) {
      contrast =
          Math.max(contrast, Math.min(lead.low().contrast(block), lead.high().contrast(block)));
    }
    double likeNormal = shapes.alignToNormal(complex);
    double width = complex.widthSeconds();
    return new WideBeatRule.Signs(
        intervalSeconds,
        likeNormal,
        width,
        width / complex.widthSeconds(normal),
        normal.slowBeats(),
        contrast);
  }

  /** Learns a beat's height and shape. */
  private ShapeLibrary.Filed learn(Complex complex, int centre, WideBeatRule.Signs signs) {
    int block = centre / Span.BLOCK;
    float contrast = 0;

    for (Lead lead : leads) {
      contrast = Math.max(contrast, lead.low().contrast(block));

      lead.noteBeat(centre);
    }
    double trust =
        DIRTY_TRUST
            + (1 - DIRTY_TRUST) * SoftThreshold.of(contrast, DIRTY_CONTRAST, CLEAN_CONTRAST);
    boolean slow = unbroken && signs.intervalSeconds() > SLOW_SECONDS;
    return shapes.file(complex, signs.likeNormal(), (float) trust, slow);
  }

  private float quality(int centre, double likeness) {
    float leadQuality = 0;
    for (Lead lead : leads) {
      leadQuality = Math.max(leadQuality, lead.quality(centre / Span.BLOCK));
    }
    return (float)
        Math.max(
            STRANGE_QUALITY * leadQuality,
            SoftThreshold.of(likeness, CHANCE_LIKENESS, SURE_LIKENESS));
  }

  @Override
  public void transfer(StateIo io) {
    atrialWave.transfer(io);
    rule.transfer(io);
    lastBeatSample = io.f64(lastBeatSample);
    unbroken = io.bool(unbroken);
    if (io.version() > 1) {
      labeler.transfer(io);
    }
  }
}
