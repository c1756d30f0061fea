package dev.latido.activity;

import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StreamAnalysis;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.dsp.state.StateIo;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Reads one accelerometer stream. It publishes each minute, and cues the rule for falls. */
final class ActivityAnalysis implements StreamAnalysis {
  /** A sensor that is sold as 20 Hz may run a little slow. */
  private static final double LEAST_RATE_HZ = 19;

  private static final int MINUTE_POINTS = 60 * PointRing.RATE_HZ;

  /** A second is added up this many points after its end. */
  private static final int LAG_POINTS = Gait.LAG_POINTS + Bout.HELD_SECONDS * PointRing.RATE_HZ;

  private final double rateHz;
  private final Predicate<double[]> isFall;

  /** Its samples are read only if this is NO_SAMPLES. */
  private final Activity.Reason whyEmpty;

  private final PointAverager averager;
  private final PointRing ring = new PointRing();
  private final Bout bout = new Bout();
  private final ActivitySums sums = new ActivitySums();
  private long points;

  /** {@code isFall} judges the features of an {@link Impact}. */
  ActivityAnalysis(StreamFormat format, Predicate<double[]> isFall) {
    this.isFall = isFall;
    rateHz = format.rateHz();
    averager = new PointAverager(rateHz);
    if (format.channels() < 3) {
      whyEmpty = Activity.Reason.TOO_FEW_AXES;
    } else {
      whyEmpty = rateHz < LEAST_RATE_HZ ? Activity.Reason.RATE_TOO_LOW : Activity.Reason.NO_SAMPLES;
    }
  }

  @Override
  public void accept(float[][] channels, int from, int to, Timebase time, Consumer<Result> out) {
    PointAverager.Points next =
        (x, y, z, peakG) -> {
          ring.add(x, y, z, peakG);
          count(Long.MAX_VALUE, time, out);
          if (!ring.isAsleep()) {
            cueFall(time, out);
            cuePosture(time, out);
          }
        };
    for (int i = from; i < to; i++) {
      if (whyEmpty == Activity.Reason.NO_SAMPLES) {
        averager.accept(channels[0][i], channels[1][i], channels[2][i], next);
      } else {
        averager.accept(Float.NaN, Float.NaN, Float.NaN, next);
      }
    }
  }

  /** Runs on with missing points until the last second is added up and the last impact judged. */
  @Override
  public void finish(Timebase time, Consumer<Result> out) {
    long lastPoint = points;
    while (points < lastPoint + LAG_POINTS + PointRing.RATE_HZ) {
      ring.addMissing();
      count(lastPoint, time, out);
      cueFall(time, out);
    }
    if (lastPoint % MINUTE_POINTS > 0) {
      double windowSeconds = (double) (lastPoint % MINUTE_POINTS) / PointRing.RATE_HZ;
      out.accept(sums.close(secondsAt(lastPoint, time), windowSeconds, whyEmpty));
    }
  }

  private void count(long lastPoint, Timebase time, Consumer<Result> out) {
    long summed = ++points - LAG_POINTS;
    if (summed % PointRing.RATE_HZ == 0) {
      sums.add(bout.pass(Gait.judge(ring)));
      if (summed > 0 && summed <= lastPoint && summed % MINUTE_POINTS == 0) {
        out.accept(sums.close(secondsAt(summed, time), 60, whyEmpty));
      }
    }
  }

  private void cueFall(Timebase time, Consumer<Result> out) {
    Impact impact = Impact.in(ring);
    if (impact != null && isFall.test(impact.features())) {
      double impactSeconds = secondsAt(points - Impact.AFTER_POINTS, time);
      out.accept(FallRule.fallCue(nowSeconds(time), impactSeconds, impact));
    }
  }

  private void cuePosture(Timebase time, Consumer<Result> out) {
    int from = PointRing.POINTS - PointRing.RATE_HZ;
    if (points % PointRing.RATE_HZ == 0 && ring.present(from, PointRing.POINTS) > 0) {
      out.accept(
          FallRule.postureCue(
              nowSeconds(time), ring.mean(from, PointRing.POINTS), bout.isUnderWay()));
    }
  }

  private double nowSeconds(Timebase time) {
    return time.secondsAt((double) averager.samples());
  }

  private double secondsAt(long point, Timebase time) {
    return time.secondsAt(point * rateHz / PointRing.RATE_HZ);
  }

  @Override
  public void transfer(StateIo io) {
    averager.transfer(io);
    ring.transfer(io);
    bout.transfer(io);
    sums.transfer(io);
    points = io.i64(points);
  }
}
