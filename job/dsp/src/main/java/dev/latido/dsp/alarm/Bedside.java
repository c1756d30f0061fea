package dev.latido.dsp.alarm;

import dev.latido.dsp.history.History;
import dev.latido.dsp.motion.MotionFrame;
import dev.latido.dsp.vitals.Vitals;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * All that a rule may look at in one tick.
 *
 * @param vitals present on even seconds
 * @param open whether an alert of a type is raised
 */
record Bedside(
    History history,
    @Nullable Vitals vitals,
    Witness ecg,
    Witness ppg,
    AlarmSettings settings,
    AlarmProfile profile,
    Predicate<AlertType> open) {
  double now() {
    return history.nowSeconds();
  }

  double limit(Limit limit) {
    return profile.limit(limit, settings);
  }

  /** Whether the accelerometer has shown motion in the last {@code seconds}. */
  boolean movedWithin(double seconds) {
    for (int i = history.motion().firstAfter(now() - seconds); i < history.motion().size(); i++) {
      MotionFrame frame = history.motion().get(i);
      if (frame.moving()) {
        return true;
      }
    }
    return false;
  }
}
