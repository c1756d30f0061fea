package dev.latido.dsp.history;

import dev.latido.dsp.motion.MotionFrame;
import org.apiguardian.api.API;

/** The latest {@link MotionFrame}s. */
@API(status = API.Status.STABLE)
public final class MotionFrames extends Recent<MotionFrame> {
  private static final int ACTIVITY = 0;
  private static final int MOVING = 1;

  MotionFrames() {
    super(History.FRAME_SECONDS_KEPT, MOVING + 1);
  }

  @Override
  void keep(MotionFrame frame, float[] row, int at) {
    row[at + ACTIVITY] = frame.activityG();
    row[at + MOVING] = frame.moving() ? 1 : 0;
  }

  public double activityG(int index) {
    return column(index, ACTIVITY);
  }

  public boolean moving(int index) {
    return column(index, MOVING) != 0;
  }

  /** Whether a frame later than {@code seconds} shows motion. */
  @API(status = API.Status.INTERNAL)
  public boolean movedAfter(double seconds) {
    for (int i = firstAfter(seconds); i < size(); i++) {
      if (moving(i)) {
        return true;
      }
    }
    return false;
  }
}
