package dev.latido.simulator;

/** Random numbers that are a function of a seed and an index, so any can be had in any order. */
record Noise(long seed) {
  private static final long GOLDEN_GAMMA = 0x9E3779B97F4A7C15L;

  /** The standard deviation of a sum of four uniform 16-bit numbers. */
  private static final double SUM_DEVIATION = 65536 / Math.sqrt(3);

  /** The standard deviation of a cubic B-spline through unit noise: the root of 151/315. */
  private static final double SPLINE_DEVIATION = 0.6924;

  /** An independent source for one purpose. */
  static Noise of(long seed, String purpose) {
    return new Noise(mix(mix(seed) + purpose.hashCode()));
  }

  /** From 0 up to 1. */
  double uniform(long index) {
    return (bits(index) >>> 11) * 0x1p-53;
  }

  double between(long index, double least, double most) {
    return least + (most - least) * uniform(index);
  }

  /** Nearly normal, with unit variance, and never beyond 3.5. */
  double normal(long index) {
    long bits = bits(index);
    long sum = (bits & 0xFFFF) + (bits >>> 16 & 0xFFFF) + (bits >>> 32 & 0xFFFF) + (bits >>> 48);
    return (sum - 2 * 65535) * (1 / SUM_DEVIATION);
  }

  /** A smooth curve of unit variance, with little power above half a cycle for each unit of x. */
  double smooth(double x) {
    long knot = (long) Math.floor(x);
    double u = x - knot;
    double v = 1 - u;
    double sum =
        normal(knot - 1) * v * v * v
            + normal(knot) * (4 - 3 * u * u * (1 + v))
            + normal(knot + 1) * (4 - 3 * v * v * (1 + u))
            + normal(knot + 2) * u * u * u;
    return sum * (1 / (6 * SPLINE_DEVIATION));
  }

  private long bits(long index) {
    return mix(seed + index * GOLDEN_GAMMA);
  }

  /** The finaliser of SplitMix64. */
  private static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }
}
