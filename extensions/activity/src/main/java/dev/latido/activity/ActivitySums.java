package dev.latido.activity;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;

/** Adds seconds up into an {@link Activity}. */
final class ActivitySums implements Stateful {
  private final long[] pointsAtLevel = new long[Second.Level.values().length];

  /** What rounding leaves over goes into the next window. */
  private float steps;

  void add(Second second) {
    pointsAtLevel[second.level().ordinal()] += second.points();
    steps += second.cadenceHz() * second.points() / PointRing.RATE_HZ;
  }

  /** Ends a window. {@code whyEmpty} is the reason that it gives if it has no points. */
  Activity close(double timeSeconds, double windowSeconds, Activity.Reason whyEmpty) {
    long all = Arrays.stream(pointsAtLevel).sum();
    int whole = Math.round(steps);
    Activity activity;
    if (all == 0) {
      activity = Activity.unread(timeSeconds, windowSeconds, whyEmpty);
    } else if (2 * pointsAtLevel[Second.Level.NO_GRAVITY.ordinal()] > all) {
      activity = Activity.unread(timeSeconds, windowSeconds, Activity.Reason.NO_GRAVITY);
    } else {
      activity =
          new Activity(
              timeSeconds,
              windowSeconds,
              whole,
              secondsAt(Second.Level.REST),
              secondsAt(Second.Level.LIGHT),
              secondsAt(Second.Level.WALKING),
              secondsAt(Second.Level.RUNNING),
              null);
    }
    steps -= whole;
    Arrays.fill(pointsAtLevel, 0);
    return activity;
  }

  private double secondsAt(Second.Level level) {
    return (double) pointsAtLevel[level.ordinal()] / PointRing.RATE_HZ;
  }

  @Override
  public void transfer(StateIo io) {
    io.longs(pointsAtLevel);
    steps = io.f32(steps);
  }
}
