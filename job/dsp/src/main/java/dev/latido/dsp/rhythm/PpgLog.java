package dev.latido.dsp.rhythm;

import dev.latido.dsp.history.Events;
import dev.latido.dsp.history.History;
import dev.latido.dsp.history.Pulses;
import dev.latido.dsp.history.SignalFrames;
import dev.latido.dsp.model.Classifier;
import dev.latido.dsp.model.FeatureRow;
import dev.latido.dsp.model.Models;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.signal.SignalStatus;

/** The last 30 s of PPG: its pulses with their sizes, and whether the patient was at rest. */
final class PpgLog extends RhythmLog {
  private static final int QUALITY = 0;
  private static final int SIZE = 1;
  private static final int CREST = 2;

  /** A pulse of less quality may be noise. Those of an irregular rhythm differ in shape. */
  private static final double LEAST_QUALITY = 0.3;

  /** The share of a window that intervals between such pulses must cover. */
  private static final double LEAST_COVERAGE = 0.4;

  PpgLog() {
    super(CREST + 1);
  }

  @Override
  RhythmVerdict.Origin source() {
    return RhythmVerdict.Origin.PPG;
  }

  @Override
  Classifier model() {
    return Models.PPG_RHYTHM;
  }

  @Override
  SignalFrames<?> frames(History history) {
    return history.ppg();
  }

  @Override
  Events<?> beats(History history) {
    return history.pulses();
  }

  @Override
  byte noteOf(History history, int frame) {
    SignalStatus status = history.ppg().status(frame);
    if (status == SignalStatus.MISSING || status == SignalStatus.FLAT) {
      return ABSENT;
    }
    return history.motion().movedAfter(history.ppg().time(frame) - Frame.SECONDS)
        ? IN_MOTION
        : (byte) Math.round(100 * history.ppg().quality(frame));
  }

  @Override
  int steadyPWaves(int beats) {
    return 0;
  }

  @Override
  void addBeat(History history, int beat, double seenSeconds) {
    Pulses pulses = history.pulses();
    double interval = pulses.interval(beat);
    tally.add(false, false, seenSeconds);
    rows.add(
        pulses.time(beat),
        interval > 0 && !history.motion().movedAfter(pulses.time(beat) - interval),
        pulses.quality(beat),
        relativeSize(pulses.amplitude(beat)),
        2 * pulses.crestSeconds(beat));
  }

  private double[] sureIntervals(int beats) {
    double[] quality = rows.trait(QUALITY, beats);
    return between(rows.intervals(beats), i -> quality[i] > LEAST_QUALITY);
  }

  @Override
  void describe(int beats, double seconds, FeatureRow row) {
    double[] quality = rows.trait(QUALITY, beats);
    double[] size = rows.trait(SIZE, beats);
    double[] sure = sureIntervals(beats);
    double[] plain = between(sure, i -> quality[i] > 0.7 && size[i] > -0.25);
    IntervalFeatures.describe(rows.intervals(beats), sure, plain, seconds, row);

    Distribution qualities = new Distribution(quality);
    row.addRoot("pulse_doubt_median", 1 - qualities.median());
    row.addRoot("pulse_doubt_mean", 1 - qualities.mean());
    Distribution sizeSteps = Distribution.of(beats - 1, i -> Math.abs(size[i + 1] - size[i]));
    row.addRoot("size_step_lower_quartile", sizeSteps.quantile(0.25));
    row.addRoot("size_step_median", sizeSteps.median());
    row.addRoot("size_step_upper_tenth", sizeSteps.quantile(0.9));
    row.addRoot("smallest_pulse", new Distribution(size).lowest(0));
    double[] crest = rows.trait(CREST, beats);
    row.addRoot(
        "crest_step", Distribution.of(beats - 1, i -> Math.abs(crest[i + 1] - crest[i])).median());

    // The peak of a weak pulse comes sooner after its foot, so the upstroke times the beat better.
    double[] upstrokes =
        Distribution.values(
            beats, i -> i == 0 ? Double.NaN : sure[i] - 0.6 * (crest[i] - crest[i - 1]) / 2);
    double[] upstrokeSteps = IntervalFeatures.steps(upstrokes, 1);
    Distribution upstrokeSizes = Distribution.of(beats - 1, i -> Math.abs(upstrokeSteps[i]));
    row.addRoot("upstroke_step_lower_quartile", upstrokeSizes.quantile(0.25));
    row.addRoot("upstroke_step_median", upstrokeSizes.median());
    Distribution novelty = IntervalFeatures.novelty(upstrokes);
    row.addRoot("upstroke_novelty_lower_quartile", novelty.quantile(0.25));
    row.addRoot("upstroke_novelty_median", novelty.median());

    // A heart that had longer to fill makes a larger pulse; noise does not.
    double[] steps = IntervalFeatures.steps(sure, 1);
    Distribution together = Distribution.of(beats - 1, i -> steps[i] * (size[i + 1] - size[i]));
    Distribution apart =
        Distribution.of(beats - 1, i -> Math.abs(steps[i] * (size[i + 1] - size[i])));
    row.add("size_follows_interval", together.sum() / (apart.sum() + 1e-3));
  }

  @Override
  Odds weigh(int beats, double seconds, FeatureRow row, Classifier model) {
    return new Distribution(sureIntervals(beats)).sum() < LEAST_COVERAGE * seconds
        ? Odds.unreadable(Reading.Reason.POOR_SIGNAL)
        : new Odds(model.probabilities(row), Reading.Reason.POOR_SIGNAL);
  }
}
