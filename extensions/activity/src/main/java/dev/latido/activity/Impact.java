package dev.latido.activity;

import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A peak of acceleration with a change of posture and little motion afterwards, which may be a
 * fall. It is a view of the ring, and holds until the next point. Points count from the peak, 20 a
 * second. Nothing here depends on how the sensor is turned.
 */
final class Impact {
  /** So many points are seen from the peak on. */
  static final int AFTER_POINTS = 45;

  private static final int PEAK = PointRing.POINTS - AFTER_POINTS;

  /** Under the 2 g at which a sensor may clip. */
  static final double LEAST_PEAK_G = 1.5;

  /** It is the highest within half a second. */
  private static final int PEAK_REACH = 10;

  /** A wrist may land much as it was held. */
  private static final double LEAST_TURN_DEGREES = 15;

  /** From a second after the peak, a larger spread of the magnitude is no lying down. */
  private static final double MOST_BOUNCE_G = 0.3;

  /** Nor is this much, if it lasts through both halves of that time: it is walking on. */
  private static final double WALKING_BOUNCE_G = 0.12;

  private static final double MOST_GRAVITY_ERROR_G = 0.4;
  private static final double LEAST_PRESENT_SHARE = 0.75;

  /**
   * The bounds of the phases: before, losing balance, falling, the blow, rebound, settling, after.
   */
  private static final int[] PHASES = {-PEAK, -30, -15, -4, 5, 15, 25, AFTER_POINTS};

  /** Keeps the sensor's noise out of a logarithm. */
  private static final double NOISE_G = 0.03;

  private final PointRing ring;
  private final Acceleration after;

  private Impact(PointRing ring) {
    this.ring = ring;
    after = mean(20, 40);
  }

  /** The one whose peak came {@link #AFTER_POINTS} ago, if there is one. */
  static @Nullable Impact in(PointRing ring) {
    double peakG = ring.peakG(PEAK);
    if (peakG < LEAST_PEAK_G) {
      return null;
    }
    for (int away = 1; away <= PEAK_REACH; away++) {
      if (ring.peakG(PEAK - away) >= peakG || ring.peakG(PEAK + away) > peakG) {
        return null;
      }
    }
    Impact impact = new Impact(ring);
    return impact.isPlausible() ? impact : null;
  }

  private boolean isPlausible() {
    return magnitudeSpread(20, AFTER_POINTS) < MOST_BOUNCE_G
        && Math.min(magnitudeSpread(20, 32), magnitudeSpread(32, AFTER_POINTS)) < WALKING_BOUNCE_G
        && Math.abs(after.length() - 1) < MOST_GRAVITY_ERROR_G
        && turnDegrees() >= LEAST_TURN_DEGREES
        && isPresent(-30, 0)
        && isPresent(20, AFTER_POINTS);
  }

  private boolean isPresent(int from, int to) {
    return ring.present(PEAK + from, PEAK + to) >= LEAST_PRESENT_SHARE * (to - from);
  }

  /** The largest magnitude of a sample since the fall can have begun. */
  double peakG() {
    return highest(-20, AFTER_POINTS, this::peakG);
  }

  /** The posture before it. */
  Acceleration before() {
    return mean(-PEAK, -30);
  }

  /** The posture after it. */
  Acceleration after() {
    return after;
  }

  private double turnDegrees() {
    return Math.max(
        mean(-PEAK, -40).degreesTo(after),
        Math.max(mean(-40, -20).degreesTo(after), mean(-20, -8).degreesTo(after)));
  }

  /** What {@link FallModel} reads. Any change here needs it trained again. */
  double[] features() {
    DoubleStream.Builder features = DoubleStream.builder();
    addTurns(features);
    addBlow(features);
    for (int phase = 1; phase < PHASES.length; phase++) {
      int from = PHASES[phase - 1];
      int to = PHASES[phase];
      features
          .add(log(ring.spreadG(PEAK + from, PEAK + to)))
          .add(log(average(from + 1, to, this::jerk)))
          .add(average(from, to, this::magnitude) / after.length())
          .add(log(magnitudeSpread(from, to)));
    }
    double stillest =
        -highest(3, 8, quarter -> -ring.spreadG(PEAK + 5 * quarter, PEAK + 5 * quarter + 10));
    return features.add(log(stillest)).build().toArray();
  }

  /** How far the sensor turned from each phase to another. */
  private void addTurns(DoubleStream.Builder features) {
    Acceleration early = mean(-PEAK, -40);
    Acceleration late = mean(-40, -20);
    Acceleration falling = mean(-20, -8);
    Acceleration blow = mean(-2, 3);
    features
        .add(turnDegrees())
        .add(early.degreesTo(after))
        .add(late.degreesTo(after))
        .add(falling.degreesTo(after))
        .add(blow.degreesTo(after))
        .add(mean(6, 16).degreesTo(after))
        .add(early.degreesTo(late))
        .add(late.degreesTo(falling))
        .add(late.degreesTo(blow));
  }

  /** How hard it was, how much speed was gained and lost, and how it stands out. */
  private void addBlow(DoubleStream.Builder features) {
    double gravity = after.length();
    Acceleration late = mean(-40, -20);
    features
        .add(log(peakG(0)))
        .add(highest(-15, 0, point -> -magnitude(point)))
        .add(highest(0, 10, point -> -magnitude(point)))
        .add(highest(1, 21, span -> span * (gravity - average(-span, 0, this::magnitude))))
        .add(highest(-4, 11, to -> (to + 5) * (average(-5, to, this::magnitude) - gravity)))
        .add(mean(-5, 6).distanceTo(after))
        .add(mean(-15, 10).length() / gravity)
        .add(mean(-15, -3).length() / gravity)
        .add(mean(-3, 5).length() / gravity)
        .add(mean(-4, 6).dot(after) / (gravity * gravity))
        .add(mean(-14, -4).dot(late) / (gravity * gravity))
        .add(log(highest(-PEAK, -15, this::peakG) / peakG(0)))
        .add(log(highest(15, AFTER_POINTS, this::peakG) / peakG(0)))
        .add(log(highest(-4, 6, this::jerk)))
        .add(log(average(-14, 15, this::jerk)))
        .add(average(-20, 20, point -> at(point).distanceTo(after) > 0.5 ? 1 : 0))
        .add(log(average(-15, 15, point -> Math.max(0, peakG(point) - 1.3))));
  }

  private Acceleration at(int point) {
    return ring.at(PEAK + point);
  }

  private double peakG(int point) {
    return ring.peakG(PEAK + point);
  }

  private double magnitude(int point) {
    return at(point).length();
  }

  private double jerk(int point) {
    return at(point).distanceTo(at(point - 1));
  }

  private Acceleration mean(int from, int to) {
    return ring.mean(PEAK + from, PEAK + to);
  }

  private double magnitudeSpread(int from, int to) {
    double mean = average(from, to, this::magnitude);
    return Math.sqrt(
        Math.max(0, average(from, to, point -> at(point).dot(at(point))) - mean * mean));
  }

  private static double average(int from, int to, IntToDoubleFunction value) {
    double sum = 0;
    for (int point = from; point < to; point++) {
      sum += value.applyAsDouble(point);
    }
    return sum / (to - from);
  }

  private static double highest(int from, int to, IntToDoubleFunction value) {
    return IntStream.range(from, to).mapToDouble(value).max().orElseThrow();
  }

  private static double log(double g) {
    return StrictMath.log(g + NOISE_G);
  }
}
