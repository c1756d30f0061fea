package dev.latido.activity;

import dev.latido.dsp.alarm.Alert;
import dev.latido.dsp.alarm.AlertSpec;
import dev.latido.dsp.alarm.AlertType;
import dev.latido.dsp.alarm.Cue;
import dev.latido.dsp.alarm.Finding;
import dev.latido.dsp.alarm.Rule;
import dev.latido.dsp.alarm.RuleContext;
import dev.latido.dsp.history.MotionFrames;
import dev.latido.dsp.state.StateIo;

/**
 * Holds from a fall until the person is up again. It remembers the fall itself, so that outlasts a
 * break in the stream.
 */
final class FallRule implements Rule {
  static final AlertSpec ALERT =
      new AlertSpec("FALL", Alert.Priority.HIGH, AlertType.Kind.PHYSIOLOGICAL);

  private static final String FALL = "activity.fall";
  private static final String POSTURE = "activity.posture";

  /** Somebody who is up has turned this far from how they lay. Convulsions are no walk. */
  private static final double LEFT_FLOOR_DEGREES = 25;

  /** Unless they walk, they are also this near to how they were before. */
  private static final double UPRIGHT_DEGREES = 30;

  /**
   * No longer than a {@link PointRing} stays awake, or somebody who sits still is never seen to be
   * up.
   */
  private static final int UP_SECONDS = 5;

  /** The history holds frames for a little longer. */
  private static final double FRAMES_KEPT_SECONDS = 9;

  /** NaN unless the person is down. */
  private double fellSeconds = Double.NaN;

  private double peakG = Double.NaN;
  private Acceleration upright = Acceleration.NONE;
  private Acceleration lying = Acceleration.NONE;
  private int upSeconds;

  static Cue fallCue(double timeSeconds, double impactSeconds, Impact impact) {
    Acceleration before = impact.before();
    Acceleration after = impact.after();
    double[] values = {
      impactSeconds,
      impact.peakG(),
      before.x(),
      before.y(),
      before.z(),
      after.x(),
      after.y(),
      after.z()
    };
    return new Cue(timeSeconds, FALL, values);
  }

  /** One comes each second, unless the posture is as it was. */
  static Cue postureCue(double timeSeconds, Acceleration posture, boolean walking) {
    double[] values = {posture.x(), posture.y(), posture.z(), walking ? 1 : 0};
    return new Cue(timeSeconds, POSTURE, values);
  }

  @Override
  public Finding judge(RuleContext context, boolean open) {
    if (!open && isDown()) {
      // It was muted, or the device came off.
      forget();
    }
    for (Cue cue : context.cues()) {
      if (cue.name().equals(FALL) && wasWornAt(cue.values()[0], context)) {
        fell(cue.values());
      } else if (cue.name().equals(POSTURE) && (open || isDown())) {
        moved(cue);
      }
    }
    if (upSeconds >= UP_SECONDS) {
      forget();
      return Finding.ABSENT;
    }
    if (!open) {
      return isDown() ? present() : Finding.ABSENT;
    }
    // An alert may be open with no memory of it, if this rule has had to start afresh.
    boolean seen = isDown() && context.history().motion().size() > 0;
    return seen ? present() : Finding.UNKNOWN;
  }

  private Finding present() {
    return Finding.present(fellSeconds, peakG, Impact.LEAST_PEAK_G, "[g]", Double.NaN);
  }

  private boolean isDown() {
    return !Double.isNaN(fellSeconds);
  }

  /** A device that is off the body leaves no frames. Those of a stream that lags are long gone. */
  private static boolean wasWornAt(double seconds, RuleContext context) {
    MotionFrames frames = context.history().motion();
    int next = frames.firstAfter(seconds);
    return context.now() - seconds > FRAMES_KEPT_SECONDS
        || (next < frames.size() && frames.time(next) - seconds < 1);
  }

  private void fell(double[] values) {
    if (!isDown()) {
      fellSeconds = values[0];
      upright = Acceleration.of(values, 2);
    }
    peakG = values[1];
    lying = Acceleration.of(values, 5);
    upSeconds = 0;
  }

  private void moved(Cue cue) {
    Acceleration posture = Acceleration.of(cue.values(), 0);
    boolean walking = cue.values()[3] > 0;
    double turned = posture.degreesTo(lying);
    boolean asBefore = posture.degreesTo(upright) < Math.min(UPRIGHT_DEGREES, turned);
    boolean up = isDown() ? turned >= LEFT_FLOOR_DEGREES && (walking || asBefore) : walking;
    upSeconds = up ? upSeconds + 1 : 0;
  }

  private void forget() {
    fellSeconds = Double.NaN;
    peakG = Double.NaN;
    upright = Acceleration.NONE;
    lying = Acceleration.NONE;
    upSeconds = 0;
  }

  @Override
  public void transfer(StateIo io) {
    if (io.bool(isDown() || upSeconds > 0)) {
      fellSeconds = io.f64(fellSeconds);
      peakG = io.f64(peakG);
      upright = upright.transfer(io);
      lying = lying.transfer(io);
      upSeconds = io.i32(upSeconds);
    }
  }
}
