package dev.latido.dsp.alarm;

import dev.latido.dsp.history.MotionFrames;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.dsp.vitals.Vitals;

/**
 * How much of a high heart rate or breathing rate the patient's activity explains. Effort builds
 * with sustained movement and wears off over minutes. It explains no rate that jumped, or that was
 * high before the movement began. Without an accelerometer there is no effort.
 */
final class Exertion implements Stateful {
  /** Cycling moves a wrist by about 0.05 g, and running by about 1 g. */
  private static final double LIGHT_G = 0.025;

  private static final double VIGOROUS_G = 0.6;

  /** The effort of the lightest activity, of 1 for the most vigorous. */
  private static final double LIGHT_EFFORT = 0.55;

  /** Activity is sustained once it fills this share of the time, in a mean over so long. */
  private static final double SUSTAINED_SHARE = 0.6;

  private static final double SUSTAINED_SECONDS = 15;

  /** Activity that fills these first seconds of a stream has its full effort at once. */
  private static final double FIRST_SECONDS = 3;

  /** Time constants. A healthy heart recovers with one of one to three minutes. */
  private static final double RISE_SECONDS = 8;

  private static final double RECOVERY_SECONDS = 180;

  /** Less is none, which the most vigorous effort reaches after 12 minutes. */
  private static final double LEAST_EFFORT = 0.02;

  private static final double MOST_BREATHS_PER_MINUTE = 60;

  /** The rate that was reached gradually follows the heart by at most this much a second. */
  private static final double RISE_BPM = 1.5;

  private static final double FALL_BPM = 0.5;

  /** While there is no good reading, the heart may have risen by this much a second. */
  private static final double UNSEEN_RISE_BPM = 1;

  /** A rate this far above that one has jumped, until it is back within half as much. */
  private static final double JUMP_BPM = 25;

  private double activeShare;

  /** Counted up to {@link #SUSTAINED_SECONDS}. */
  private double watchedSeconds;

  private double effort;
  private double tickSeconds = Double.NaN;
  private double gradualBpm = Double.NaN;
  private double unseenSeconds;

  /** Since when the heart rate has been one that effort does not explain; NaN if it is not. */
  private double unexplainedSeconds = Double.NaN;

  /** Catches up with a tick. */
  void observe(RuleContext context) {
    MotionFrames frames = context.history().motion();
    if (!context.settings().allowForExercise() || (frames.size() == 0 && watchedSeconds == 0)) {
      // State may have been saved under the other setting.
      effort = 0;
      activeShare = 0;
      return;
    }
    double elapsed = context.now() - tickSeconds;
    tickSeconds = context.now();
    if (elapsed > SUSTAINED_SECONDS) {
      // What the patient did in a silence is as unknown as what they did before the first sample.
      watchedSeconds = 0;
      gradualBpm = Double.NaN;
    }
    if (effort > 0) {
      effort = effort < LEAST_EFFORT ? 0 : effort / (1 + elapsed / RECOVERY_SECONDS);
    }
    followActivity(context.history().isFlowing(frames) ? frames.activityG(frames.size() - 1) : 0);
    Vitals vitals = context.vitals();
    if (vitals != null) {
      followHeart(vitals.heartRateBpm(), context.limit(Limit.HEART_RATE_HIGH_BPM));
    }
  }

  /** Whether sustained activity is going on now. */
  boolean isActive() {
    return activeShare > SUSTAINED_SHARE;
  }

  /** A high limit of the heart rate, raised by as much as effort explains. */
  double heartLimit(double limitBpm, AlarmSettings settings) {
    return Double.isNaN(unexplainedSeconds)
        ? raised(limitBpm, settings.exerciseHeartRateBpm())
        : limitBpm;
  }

  /** A high limit of the breathing rate, raised likewise. */
  double breathingLimit(double limitPerMinute) {
    return raised(limitPerMinute, MOST_BREATHS_PER_MINUTE);
  }

  private double raised(double limit, double most) {
    return limit + effort * Math.max(0, most - limit);
  }

  /** The first seconds stand for the time before them, since a stream may start in mid-run. */
  private void followActivity(double activityG) {
    watchedSeconds = Math.min(SUSTAINED_SECONDS, watchedSeconds + Frame.SECONDS);
    boolean active = activityG > LIGHT_G;
    activeShare += ((active ? 1 : Float.MIN_NORMAL) - activeShare) * Frame.SECONDS / watchedSeconds;
    if (active && isActive() && watchedSeconds >= FIRST_SECONDS) {
      double vigour =
          Math.min(1, StrictMath.log(activityG / LIGHT_G) / StrictMath.log(VIGOROUS_G / LIGHT_G));
      double demand = LIGHT_EFFORT + (1 - LIGHT_EFFORT) * vigour;
      effort +=
          Math.max(0, demand - effort)
              * Frame.SECONDS
              / (watchedSeconds > FIRST_SECONDS ? RISE_SECONDS : Frame.SECONDS);
    }
  }

  private void followHeart(Reading rate, double highBpm) {
    boolean explained = Double.isNaN(unexplainedSeconds);
    if (rate.quality() < HeartSignal.FAIR_QUALITY) {
      unseenSeconds += Vitals.PERIOD_SECONDS;
      return;
    }
    double bpm = rate.value();
    if (explained && bpm > gradualBpm) {
      gradualBpm = Math.min(bpm, gradualBpm + UNSEEN_RISE_BPM * unseenSeconds);
    }
    unseenSeconds = 0;
    if (!explained) {
      // A reading takes a whole window to show how high a jump went.
      boolean settledLow =
          bpm < highBpm && tickSeconds - unexplainedSeconds > Vitals.RATE_WINDOW_SECONDS;
      if (settledLow || bpm < gradualBpm + JUMP_BPM / 2) {
        unexplainedSeconds = Double.NaN;
        gradualBpm = bpm;
      }
    } else if (bpm > gradualBpm + JUMP_BPM) {
      unexplainedSeconds = tickSeconds;
    } else if (effort == 0 && bpm > highBpm) {
      unexplainedSeconds = tickSeconds;
      gradualBpm = Double.NaN;
    } else {
      double change =
          Math.max(-FALL_BPM, Math.min(RISE_BPM, (bpm - gradualBpm) / Vitals.PERIOD_SECONDS));
      gradualBpm = Double.isNaN(gradualBpm) ? bpm : gradualBpm + change * Vitals.PERIOD_SECONDS;
    }
  }

  @Override
  public void transfer(StateIo io) {
    activeShare = io.f64(activeShare);
    watchedSeconds = io.f64(watchedSeconds);
    effort = io.f64(effort);
    tickSeconds = io.f64(tickSeconds);
    gradualBpm = io.f64(gradualBpm);
    unseenSeconds = io.f64(unseenSeconds);
    unexplainedSeconds = io.f64(unexplainedSeconds);
  }
}
