package dev.latido.activity;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import org.jspecify.annotations.Nullable;

/**
 * The last 5.25 s of acceleration at 20 Hz, oldest first. Once all of it lies close to one vector
 * the ring sleeps: it keeps that vector alone, so a patient at rest has next to no state or work.
 */
final class PointRing implements Stateful {
  static final int RATE_HZ = 20;
  static final int POINTS = 105;

  /** Over a cheap sensor's noise and the tilt of breathing, and under the sway of a slow walk. */
  private static final int QUIET_MILLI_G = 50;

  private static final double G_PER_COUNT = 1e-3;

  /** A point is three axes and its peak, in thousandths of g. */
  private static final int WIDTH = 4;

  private static final int PEAK = 3;

  /** The peak of a point without samples. Its axes repeat the point before. */
  private static final short MISSING = -1;

  /** The first point of the latest quiet stretch. */
  private final short[] anchor = {0, 0, 0, MISSING};

  private int quietPoints = POINTS;
  private short @Nullable [] ring;
  private int oldest;

  boolean isAsleep() {
    return ring == null;
  }

  /** Adds a point in g, or with NaN a missing one. */
  void add(float x, float y, float z, float peakG) {
    if (Float.isNaN(peakG)) {
      addMissing();
    } else {
      add(counts(x), counts(y), counts(z), counts(peakG));
    }
  }

  void addMissing() {
    if (anchor[PEAK] != MISSING) {
      quietPoints = 0;
      put(count(POINTS - 1, 0), count(POINTS - 1, 1), count(POINTS - 1, 2), MISSING);
    }
  }

  private void add(short x, short y, short z, short peak) {
    long dx = (long) x - anchor[0];
    long dy = (long) y - anchor[1];
    long dz = (long) z - anchor[2];
    boolean first = anchor[PEAK] == MISSING;
    if (first || dx * dx + dy * dy + dz * dz > QUIET_MILLI_G * QUIET_MILLI_G) {
      if (first) {
        moveAnchor(x, y, z, MISSING);
      }
      put(x, y, z, peak);
      moveAnchor(x, y, z, peak);
      quietPoints = 0;
    } else if (ring != null && ++quietPoints < POINTS) {
      put(x, y, z, peak);
    } else {
      ring = null;
      oldest = 0;
    }
  }

  private void moveAnchor(short x, short y, short z, short peak) {
    anchor[0] = x;
    anchor[1] = y;
    anchor[2] = z;
    anchor[PEAK] = peak;
  }

  private void put(short x, short y, short z, short peak) {
    if (ring == null) {
      ring = new short[WIDTH * POINTS];
      for (int i = 0; i < ring.length; i++) {
        ring[i] = anchor[i % WIDTH];
      }
    }
    ring[WIDTH * oldest] = x;
    ring[WIDTH * oldest + 1] = y;
    ring[WIDTH * oldest + 2] = z;
    ring[WIDTH * oldest + PEAK] = peak;
    oldest = oldest + 1 == POINTS ? 0 : oldest + 1;
  }

  private static short counts(float g) {
    int counts = Math.round(g * (float) (1 / G_PER_COUNT));
    return (short) Math.max(-Short.MAX_VALUE, Math.min(Short.MAX_VALUE, counts));
  }

  private short count(int point, int column) {
    int slot = oldest + point;
    return ring == null
        ? anchor[column]
        : ring[WIDTH * (slot < POINTS ? slot : slot - POINTS) + column];
  }

  Acceleration at(int point) {
    return new Acceleration(
        G_PER_COUNT * count(point, 0),
        G_PER_COUNT * count(point, 1),
        G_PER_COUNT * count(point, 2));
  }

  /** The largest magnitude among a point's samples; under zero if it has none. */
  double peakG(int point) {
    return G_PER_COUNT * count(point, PEAK);
  }

  /** How many of these points have samples. Each range leaves out {@code to}. */
  int present(int from, int to) {
    int present = 0;
    for (int point = from; point < to; point++) {
      present += count(point, PEAK) == MISSING ? 0 : 1;
    }
    return present;
  }

  Acceleration mean(int from, int to) {
    int x = 0;
    int y = 0;
    int z = 0;
    for (int point = from; point < to; point++) {
      x += count(point, 0);
      y += count(point, 1);
      z += count(point, 2);
    }
    double scale = G_PER_COUNT / (to - from);
    return new Acceleration(scale * x, scale * y, scale * z);
  }

  /** The RMS distance from the mean. */
  double spreadG(int from, int to) {
    Acceleration mean = mean(from, to);
    double power = 0;
    for (int point = from; point < to; point++) {
      Acceleration here = at(point);
      power += here.dot(here);
    }
    return Math.sqrt(Math.max(0, power / (to - from) - mean.dot(mean)));
  }

  @Override
  public void transfer(StateIo io) {
    io.shorts(anchor);
    quietPoints = io.i32(quietPoints);
    if (io.bool(ring != null)) {
      ring = ring == null ? new short[WIDTH * POINTS] : ring;
      io.shorts(ring);
      oldest = io.i32(oldest);
    }
  }
}
