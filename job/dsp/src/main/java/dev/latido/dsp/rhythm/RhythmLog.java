package dev.latido.dsp.rhythm;

import dev.latido.dsp.history.Events;
import dev.latido.dsp.history.History;
import dev.latido.dsp.history.SignalFrames;
import dev.latido.dsp.model.Classifier;
import dev.latido.dsp.model.FeatureRow;
import dev.latido.dsp.rhythm.RhythmVerdict.Rhythm;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;
import java.util.function.IntPredicate;

/** The last 30 s of one signal, as far as they bear on its rhythm. It advances frame by frame. */
abstract sealed class RhythmLog implements Stateful permits EcgLog, PpgLog {
  static final int FRAMES = 60;

  /** A beat of less quality may be noise. */
  static final double SURE_QUALITY = 0.5;

  /** What a frame is noted as, where not by its quality in percent. */
  static final byte ABSENT = -1;

  static final byte IN_MOTION = -2;

  /** A window is unreadable with more than this share of such frames, or with fewer beats. */
  private static final double MOST_LOST = 1 / 3.0;

  private static final int LEAST_BEATS = 5;

  /** Fibrillation never has this share of its intervals within 4% of the one before. */
  private static final double PLAIN_SHARE = 0.65;

  private static final double EVEN_STEP = 0.02;

  private static final float SIZE_GAIN = 1f / 8;

  /** The probability of each {@link Rhythm}, and why it is unreadable if that is the likeliest. */
  record Odds(float[] probabilities, Reading.Reason reason) {
    static Odds unreadable(Reading.Reason reason) {
      return new Odds(new float[] {0, 0, 0, 1}, reason);
    }

    Rhythm likeliest() {
      return Rhythm.values()[Classifier.likeliest(probabilities)];
    }

    float of(Rhythm rhythm) {
      return rhythm.ordinal() < probabilities.length ? probabilities[rhythm.ordinal()] : 0;
    }
  }

  final BeatRows rows;
  final BeatTally tally = new BeatTally();

  /** The newest is the last. */
  private final byte[] frames = new byte[FRAMES];

  private int frameCount;
  private double endSeconds = Double.NEGATIVE_INFINITY;

  /** The end of the last frame that could have hidden a beat. */
  private double blindSeconds;

  private float usualSize;

  RhythmLog(int traits) {
    rows = new BeatRows(traits);
    Arrays.fill(frames, ABSENT);
  }

  abstract RhythmVerdict.Origin source();

  abstract Classifier model();

  abstract SignalFrames<?> frames(History history);

  abstract Events<?> beats(History history);

  /** Adds a beat to the rows and the tally, whose {@code seenSeconds} this is. */
  abstract void addBeat(History history, int beat, double seenSeconds);

  /** How many of the last beats have the P wave of those before them. */
  abstract int steadyPWaves(int beats);

  abstract byte noteOf(History history, int frame);

  /** Adds the features of the last beats, which lie within so many seconds. */
  abstract void describe(int beats, double seconds, FeatureRow row);

  abstract Odds weigh(int beats, double seconds, FeatureRow row, Classifier model);

  /** Takes a frame of the history, with the beats up to its end. */
  void take(History history, int frame) {
    double seconds = frames(history).time(frame);
    if (!isContinuedAt(seconds)) {
      Arrays.fill(frames, ABSENT);
      endSeconds = seconds - Frame.SECONDS;
      blindSeconds = endSeconds;
      frameCount = 0;
    }
    byte note = noteOf(history, frame);
    System.arraycopy(frames, 1, frames, 0, FRAMES - 1);
    frames[FRAMES - 1] = note;
    frameCount = Math.min(FRAMES, frameCount + 1);
    if (note < 0 || frames(history).status(frame) != SignalStatus.USABLE) {
      blindSeconds = seconds;
    }
    Events<?> beats = beats(history);
    for (int beat = beats.firstAfter(endSeconds), to = beats.firstAfter(seconds);
        beat < to;
        beat++) {
      double interval = beats.interval(beat);
      addBeat(history, beat, beats.time(beat) - interval >= blindSeconds ? interval : Double.NaN);
    }
    endSeconds = seconds;
  }

  /** Whether a frame that ends at this time follows the last one without a hole. */
  final boolean isContinuedAt(double seconds) {
    return seconds - endSeconds < 1.5 * Frame.SECONDS;
  }

  /** How many of the last {@link #FRAMES} it has. */
  final int frameCount() {
    return frameCount;
  }

  final double endSeconds() {
    return endSeconds;
  }

  /** How much larger a beat is than those before it, from -1 to 1. */
  final double relativeSize(float size) {
    if (!(size > 0)) {
      return Double.NaN;
    }
    usualSize = usualSize == 0 ? size : usualSize + SIZE_GAIN * (size - usualSize);
    return (size - usualSize) / (size + usualSize);
  }

  /** The intervals whose two beats both pass a test; NaN for the others. */
  static double[] between(double[] intervals, IntPredicate passes) {
    return Distribution.values(
        intervals.length,
        i -> passes.test(i) && (i == 0 || passes.test(i - 1)) ? intervals[i] : Double.NaN);
  }

  /**
   * Whether the last frames have even intervals or a steady P wave, which saves asking the model.
   */
  final boolean isPlainlyNotFibrillating(int count) {
    int beats = rows.countAfter(endSeconds - count * Frame.SECONDS);
    int even = 0;
    for (double step : IntervalFeatures.steps(rows.intervals(beats), 1)) {
      even += Math.abs(step) < EVEN_STEP ? 1 : 0;
    }
    return beats >= LEAST_BEATS && Math.max(even, steadyPWaves(beats)) > PLAIN_SHARE * beats;
  }

  /** The verdict on the last {@code count} frames, which are those that the tally has counted. */
  final RhythmVerdict verdict(double seconds, int count) {
    Odds odds = judge(count);
    Rhythm rhythm = odds.likeliest();
    float confidence = odds.of(rhythm);
    RhythmVerdict.Counts counts = tally.counts();
    if (rhythm == Rhythm.SINUS && (counts.pauses() > 0 || counts.ventricular().runs() > 0)) {
      rhythm = Rhythm.OTHER;
      confidence += odds.of(Rhythm.OTHER);
    }
    boolean readable = rhythm != Rhythm.UNREADABLE;
    return new RhythmVerdict(
        seconds,
        count * Frame.SECONDS,
        source(),
        rhythm,
        confidence,
        readable ? Reading.Reason.NONE : odds.reason,
        readable ? counts : null);
  }

  /** Judges the last {@code count} frames. */
  final Odds judge(int count) {
    return judge(count, model());
  }

  final Odds judge(int count, Classifier model) {
    int absent = 0;
    int moving = 0;
    for (int i = FRAMES - count; i < FRAMES; i++) {
      absent += frames[i] == ABSENT ? 1 : 0;
      moving += frames[i] == IN_MOTION ? 1 : 0;
    }
    if (absent + moving > MOST_LOST * count) {
      return Odds.unreadable(moving > absent ? Reading.Reason.MOTION : Reading.Reason.NO_SIGNAL);
    }
    double seconds = count * Frame.SECONDS;
    int beats = rows.countAfter(endSeconds - seconds);
    if (beats < LEAST_BEATS) {
      return Odds.unreadable(Reading.Reason.TOO_FEW_BEATS);
    }
    FeatureRow row = FeatureRow.empty();
    Distribution quality = Distribution.of(count, i -> Math.max(0, frames[FRAMES - 1 - i]) / 100.0);
    row.add("signal_quality", quality.mean());
    row.add("signal_quality_lowest_quarter", quality.quantile(0.25));
    describe(beats, seconds, row);
    return weigh(beats, seconds, row, model);
  }

  @Override
  public void transfer(StateIo io) {
    rows.transfer(io);
    tally.transfer(io);
    io.bytes(frames);
    frameCount = io.i32(frameCount);
    endSeconds = io.f64(endSeconds);
    blindSeconds = io.f64(blindSeconds);
    usualSize = io.f32(usualSize);
  }
}
