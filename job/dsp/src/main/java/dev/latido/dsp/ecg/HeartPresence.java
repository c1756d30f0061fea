package dev.latido.dsp.ecg;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/**
 * Tells whether an ECG is on a heart at all. A heart repeats its shape, its size and its pace,
 * which knocks on a recorder do not. The answer outlasts the beats, so that an arrest is not taken
 * for a lead that is off, unless mains hum rises: that is what an open electrode picks up.
 */
final class HeartPresence implements Stateful {
  /** A beat is confirming if it has this quality, and the size and interval of a recent one. */
  private static final double FAMILIAR_QUALITY = 0.7;

  private static final double SAME_SIZE = 1.25;
  private static final double SAME_INTERVAL = 1.1;
  private static final int RECENT_BEATS = 3;

  /** The confirming beats, less the others, that show a heart; more in hum. */
  private static final int SHOWN = 3;

  private static final int SHOWN_IN_HUM = 5;

  /** In hum, a beat that does not confirm undoes this many that did. */
  private static final int DOUBT_IN_HUM = 2;

  /**
   * Exercise misshapes most beats. One that comes this soon, as knocks seldom do, undoes nothing.
   */
  private static final double EXERCISE_INTERVAL_SECONDS = 0.6;

  /** From this many on, no disorder of the beats undoes it, since fibrillation is one. */
  private static final int CERTAIN = 8;

  /** Hum counts from this size, and has risen at this many times what came with the beats. */
  private static final float HUM_MILLIVOLTS = 0.05f;

  private static final float HUM_RISE = 3;
  private static final float HUM_GAIN = 1f / 8;

  private final float[] sizes = new float[RECENT_BEATS];
  private final float[] intervals = new float[RECENT_BEATS];
  private int confirmed;
  private boolean shown;
  private float humMillivolts;
  private float usualHumMillivolts;

  void note(Beat beat) {
    boolean confirms = beat.quality() > FAMILIAR_QUALITY && repeats(beat);
    push(sizes, beat.amplitudeMillivolts());
    push(intervals, (float) beat.rrSeconds());
    boolean excused =
        beat.quality() <= FAMILIAR_QUALITY
            && beat.rrSeconds() < EXERCISE_INTERVAL_SECONDS
            && !isHumming();
    if (confirmed < CERTAIN && !excused) {
      confirmed = Math.max(0, confirmed + (confirms ? 1 : isHumming() ? -DOUBT_IN_HUM : -1));
    }
    if (!shown) {
      usualHumMillivolts = humMillivolts;
    } else if (confirms) {
      usualHumMillivolts += HUM_GAIN * (humMillivolts + Slopes.TINY - usualHumMillivolts);
    }
    shown = confirmed >= (shown ? 1 : isHumming() ? SHOWN_IN_HUM : SHOWN);
  }

  void noteHum(float millivolts) {
    humMillivolts = millivolts;
    if (shown && millivolts > HUM_RISE * usualHumMillivolts + HUM_MILLIVOLTS) {
      shown = false;
      confirmed = 0;
    }
  }

  boolean isShown() {
    return shown;
  }

  boolean isHumming() {
    return humMillivolts > HUM_MILLIVOLTS;
  }

  /**
   * A beat that keeps no pace, as in atrial fibrillation, must be normal and the size of the last.
   */
  private boolean repeats(Beat beat) {
    float size = beat.amplitudeMillivolts();
    boolean repeats =
        beat.form().likeNormal() > Beat.Form.PLAINLY_NORMAL && isNear(size, sizes[0], SAME_SIZE);
    for (int i = 0; i < RECENT_BEATS; i++) {
      repeats |=
          isNear(size, sizes[i], SAME_SIZE)
              && isNear(beat.rrSeconds(), intervals[i], SAME_INTERVAL);
    }
    return repeats;
  }

  private static boolean isNear(double one, double other, double factor) {
    return one < factor * other && other < factor * one;
  }

  private static void push(float[] recent, float value) {
    System.arraycopy(recent, 0, recent, 1, recent.length - 1);
    recent[0] = value;
  }

  @Override
  public void transfer(StateIo io) {
    if (io.version() < 2) {
      // A patient who is being watched must not have to show a heart again.
      confirmed = CERTAIN;
      shown = true;
      return;
    }
    io.floats(sizes);
    io.floats(intervals);
    confirmed = io.i32(confirmed);
    shown = io.bool(shown);
    humMillivolts = io.f32(humMillivolts);
    usualHumMillivolts = io.f32(usualHumMillivolts);
  }
}
