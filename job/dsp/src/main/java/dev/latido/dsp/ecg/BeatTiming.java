package dev.latido.dsp.ecg;

import dev.latido.dsp.model.FeatureRow;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;

/** A patient's own pace, against which a beat is early or on time. */
final class BeatTiming implements Stateful {
  private static final int KEPT = 8;

  /** Intervals that differ by less than this share belong to one pace. */
  private static final float SAME_PACE = 0.12f;

  /** The pace follows intervals that are near it or the last one quickly, and others slowly. */
  private static final float PACE_GAIN = 0.25f;

  private static final float OFF_PACE_GAIN = 0.04f;
  private static final float LONG_GAIN = 1f / 128;
  private static final float HABIT_GAIN = 1f / 24;

  /** A run begins with an interval under the first share of the pace, and ends over the second. */
  private static final float RUN_BEGINS = 0.82f;

  private static final float RUN_ENDS = 0.86f;

  /** A sinus interval is seldom under this share of the one before. */
  private static final float SUDDEN = 0.9f;

  /** A beat is plainly on time if its interval is over this share of the pace. */
  private static final float ON_TIME = 0.96f;

  /** Beyond this many beats a run must be over 100 a minute, or it is the new pace. */
  private static final int LONGEST_SLOW_RUN = 24;

  private static final float FAST_SECONDS = 0.6f;

  /** The pace hardly follows a run, so that the run stays early. */
  private static final float RUN_GAIN = 1f / 2048;

  private static final int MOST_COUNTED = 200;

  /** In seconds, the newest first. */
  private final float[] intervals = new float[KEPT];

  private int count;
  private float paceSeconds;
  private float longMeanSeconds;

  /** Running means: of how far an interval that keeps the pace is from it, and of the rest. */
  private float jitter;

  private float offPaceShare;
  private float novelty;
  private float longNovelty;

  /** The share of intervals that undo the last one's change, as in bigeminy. */
  private float alternation;

  /** The running mean of the early intervals, and of how far each was from it. */
  private float couplingSeconds;

  private float couplingError;

  /** The early beats in a row up to the last. */
  private int runBeats;

  /** Whether a beat comes sooner than a sinus rhythm can speed up, or follows one that did. */
  boolean mayBePremature(double intervalSeconds) {
    return runBeats > 0 || intervalSeconds < SUDDEN * intervals[0];
  }

  boolean isInRun() {
    return runBeats > 0;
  }

  boolean isPlainlyOnTime(double intervalSeconds) {
    return count >= KEPT
        && runBeats == 0
        && intervalSeconds > ON_TIME * Math.max(paceSeconds, intervals[0]);
  }

  /** Below 0 for an early beat, and 0 while that cannot be told. */
  float lateness(double intervalSeconds) {
    return count > 0 && intervalSeconds > 0
        ? (float) ((intervalSeconds - intervals[0]) / (intervalSeconds + intervals[0]))
        : 0;
  }

  /**
   * Describes a beat that has not been added yet.
   *
   * @param nextSeconds the interval after it; if no later beat is in sight, the time that is
   */
  void describe(double seconds, double nextSeconds, boolean nextSeen, FeatureRow row) {
    double pace = count == 0 ? Double.NaN : paceSeconds;
    double previous = interval(0);
    float[] sorted = Arrays.copyOf(intervals, Math.max(1, Math.min(count, KEPT)));
    Arrays.sort(sorted);
    double known = count == 0 ? Double.NaN : 1;
    double median = known * (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
    double next = nextSeen ? nextSeconds : Math.max(nextSeconds, pace);
    row.addRoot("intervals_known", Math.min(count, 4 * KEPT));
    row.addRatio("interval", seconds, 0.8);
    row.addRatio("pace", pace, 0.8);
    row.addRatio("interval_to_pace", seconds, pace);
    row.addRatio("interval_to_median", seconds, median);
    row.addRatio("interval_to_shortest", seconds, known * sorted[0]);
    row.addRatio("interval_to_longest", seconds, known * sorted[sorted.length - 1]);
    row.addRatio("interval_to_long_mean", seconds, known * longMeanSeconds);
    row.addRatio("interval_to_previous", seconds, previous);
    row.addRatio("interval_to_second", seconds, interval(1));
    row.addRatio("previous_to_pace", previous, pace);
    row.addRatio("second_to_pace", interval(1), pace);
    row.addRatio("third_to_pace", interval(2), pace);
    row.addRoot("lateness_in_jitters", (seconds / pace - 1) / (jitter + 0.01));
    row.addRoot("step_from_previous", (seconds - previous) / (seconds + previous));
    row.add("next_seen", nextSeen);
    row.addRatio("next_to_interval", next, seconds);
    row.addRoot("step_to_next", (next - seconds) / (next + seconds));
    row.addRatio("next_to_pace", next, pace);
    row.addRatio("compensation", seconds + next, 2 * pace);
    row.addRoot("jitter", jitter);
    row.add("off_pace_share", offPaceShare);
    row.add("novelty", novelty);
    row.addRatio("early_beats_before", runBeats, 3);
    row.addRatio("long_run", runBeats, 30);
    double unevenness =
        sorted[sorted.length - 1 - sorted.length / 4] / sorted[sorted.length / 4] - 1;
    row.addRoot("unevenness", known * unevenness);
    row.add(
        "in_even_run",
        runBeats >= 3 && seconds < RUN_ENDS * pace && Math.abs(seconds / previous - 1) < SAME_PACE);
    row.add("long_novelty", longNovelty);
    row.add("alternation", alternation);
    row.addRoot(
        "off_coupling", couplingSeconds > 0 ? Math.abs(seconds / couplingSeconds - 1) : Double.NaN);
    row.addRoot("coupling_error", couplingSeconds > 0 ? couplingError : Double.NaN);
    row.addRoot("previous_to_next", Math.abs(previous - next) / (previous + next));
  }

  private double interval(int back) {
    return back < count ? intervals[back] : Double.NaN;
  }

  /** Takes an interval, which is NaN across a gap. */
  void add(double intervalSeconds) {
    if (!(intervalSeconds < RhythmModel.LONGEST_SECONDS)) {
      runBeats = 0;
      return;
    }
    float seconds = (float) intervalSeconds;
    if (count > 0) {
      followRun(seconds);
      followHabits(seconds);
    }
    count = Math.min(MOST_COUNTED, count + 1);
    boolean keepsPace = Math.abs(seconds - paceSeconds) < SAME_PACE * paceSeconds;
    boolean steady = Math.abs(seconds - intervals[0]) < SAME_PACE * seconds;
    float gain = runBeats > 1 ? RUN_GAIN : keepsPace || steady ? PACE_GAIN : OFF_PACE_GAIN;
    paceSeconds += (count <= KEPT ? 1f / count : gain) * (seconds - paceSeconds);
    longMeanSeconds += Math.max(LONG_GAIN, 1f / count) * (seconds - longMeanSeconds);
    System.arraycopy(intervals, 0, intervals, 1, KEPT - 1);
    intervals[0] = seconds;
  }

  private void followRun(float seconds) {
    if (runBeats == 0) {
      boolean sudden = seconds < RUN_BEGINS * paceSeconds && seconds < RUN_ENDS * intervals[0];
      runBeats = sudden && count >= KEPT ? 1 : 0;
    } else if (seconds < RUN_ENDS * paceSeconds
        && (runBeats < LONGEST_SLOW_RUN || seconds < FAST_SECONDS)) {
      runBeats = Math.min(MOST_COUNTED, runBeats + 1);
    } else {
      runBeats = 0;
    }
  }

  private void followHabits(float seconds) {
    float gain = Math.max(HABIT_GAIN, 1f / count);
    float off = Math.abs(seconds / paceSeconds - 1);
    float nearest = SAME_PACE;
    for (int back = 0; back < 3; back++) {
      nearest = Math.min(nearest, Math.abs(intervals[back] - seconds) / seconds);
    }
    jitter += off < SAME_PACE ? gain * (off + Slopes.TINY - jitter) : 0;
    offPaceShare += gain * ((off < SAME_PACE ? Slopes.TINY : 1) - offPaceShare);
    novelty += gain * (nearest / SAME_PACE + Slopes.TINY - novelty);
    longNovelty +=
        Math.max(LONG_GAIN, 1f / count) * (nearest / SAME_PACE + Slopes.TINY - longNovelty);
    boolean undoes =
        Math.abs(seconds - intervals[0]) > SAME_PACE * seconds
            && Math.abs(seconds - intervals[1]) < SAME_PACE / 2 * seconds;
    alternation += 2 * gain * ((undoes ? 1 : Slopes.TINY) - alternation);
    if (seconds < RUN_ENDS * intervals[0] && seconds < ON_TIME * paceSeconds) {
      couplingSeconds = couplingSeconds == 0 ? seconds : couplingSeconds;
      couplingError +=
          PACE_GAIN * (Math.abs(seconds / couplingSeconds - 1) + Slopes.TINY - couplingError);
      couplingSeconds += PACE_GAIN * (seconds - couplingSeconds);
    }
  }

  @Override
  public void transfer(StateIo io) {
    io.floats(intervals);
    count = io.i32(count);
    paceSeconds = io.f32(paceSeconds);
    longMeanSeconds = io.f32(longMeanSeconds);
    jitter = io.f32(jitter);
    offPaceShare = io.f32(offPaceShare);
    novelty = io.f32(novelty);
    runBeats = io.i32(runBeats);
    longNovelty = io.f32(longNovelty);
    alternation = io.f32(alternation);
    couplingSeconds = io.f32(couplingSeconds);
    couplingError = io.f32(couplingError);
  }
}
