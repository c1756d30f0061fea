package dev.latido.dsp.motion;

import dev.latido.dsp.state.Stateful;

/** Estimates the motion artefact in each PPG channel from the acceleration. */
public interface Canceller extends Stateful {
  /** How far the acceleration given to {@link #next} should be ahead of the PPG. */
  double LOOK_AHEAD_SECONDS = 0.1;

  /** A one-pole high-pass here takes off the constant level, and barely turns the pulse's phase. */
  double LEVEL_HZ = 0.15;

  /**
   * Takes one sample, with no constant level in it.
   *
   * @param axes three accelerations in g; zero for an axis that the sensor lacks
   * @param waves the PPG channels, in any unit; NaN where one is missing
   * @param adapt whether to learn from this sample
   * @param artefacts is filled with each channel's estimate
   */
  void next(double[] axes, double[] waves, boolean adapt, double[] artefacts);

  /** Names the axis most coherent with the PPG, for filters that take only one; -1 for none. */
  default void prefer(int axis) {}

  /** Builds a canceller that cannot diverge, for samples at {@code rateHz}. */
  static Canceller of(FilterKind kind, MotionSettings settings, double rateHz, int channels) {
    return new GuardedCanceller(() -> bare(kind, settings, rateHz, channels), rateHz, channels);
  }

  private static Canceller bare(
      FilterKind kind, MotionSettings settings, double rateHz, int channels) {
    return switch (kind) {
      case RLS -> new RlsCanceller(settings.rls(), rateHz, channels);
      case CONVEX ->
          new ConvexCanceller(
              bare(settings.convex().first(), settings, rateHz, channels),
              bare(settings.convex().second(), settings, rateHz, channels),
              rateHz,
              channels);
      default -> new SingleAxisCanceller(() -> kind.published(settings), rateHz, channels);
    };
  }
}
