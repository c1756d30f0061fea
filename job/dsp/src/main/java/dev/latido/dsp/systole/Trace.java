package dev.latido.dsp.systole;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/**
 * The latest samples of a signal, by their index from its start. An index outside what is kept
 * reads as the nearest sample that is.
 */
public final class Trace implements Stateful {
  private final float[] ring;
  private final int kept;
  private long count;
  private long lastMissing = -1;

  public Trace(int kept) {
    this.kept = kept;
    this.ring = new float[2 * Integer.highestOneBit(kept - 1)];
  }

  public void add(double[] samples, int from, int to) {
    int shift = slot(count) - from;
    for (int i = from; i < to; i++) {
      ring[(shift + i) & (ring.length - 1)] = (float) samples[i];
      if (Double.isNaN(samples[i])) {
        lastMissing = count + i - from;
      }
    }
    count += to - from;
  }

  public void add(double sample) {
    if (Double.isNaN(sample)) {
      lastMissing = count;
    }
    ring[slot(count++)] = (float) sample;
  }

  /** The number of samples ever added. */
  public long count() {
    return count;
  }

  /** The index of the oldest sample that is kept. */
  public long oldest() {
    return Math.max(0, count - kept);
  }

  public double at(long index) {
    return ring[slot(clamp(index))];
  }

  /** The first index from {@code from} on at which the samples crest, or else {@code end}. */
  public long nextCrest(long from, long end) {
    int mask = ring.length - 1;
    int first = slot(from);
    float before = ring[(first - 1) & mask];
    float sample = ring[first];
    for (int i = 0, length = (int) (end - from); i < length; i++) {
      float after = ring[(first + i + 1) & mask];
      if (sample > before && sample >= after) {
        return from + i;
      }
      before = sample;
      sample = after;
    }
    return end;
  }

  /** Fills the first {@code length} of {@code samples} with those from {@code first} on. */
  public void read(long first, float[] samples, int length) {
    if (first < oldest() || first + length > count) {
      for (int i = 0; i < length; i++) {
        samples[i] = ring[slot(clamp(first + i))];
      }
    } else {
      int beforeWrap = Math.min(length, ring.length - slot(first));
      System.arraycopy(ring, slot(first), samples, 0, beforeWrap);
      System.arraycopy(ring, 0, samples, beforeWrap, length - beforeWrap);
    }
  }

  /** Whether any kept sample from one index to another, both included, is over a level. */
  public boolean exceeds(long from, long to, float level) {
    int first = slot(clamp(from));
    for (int i = (int) (clamp(to) - clamp(from)); i >= 0; i--) {
      if (ring[(first + i) & (ring.length - 1)] > level) {
        return true;
      }
    }
    return false;
  }

  /** The largest kept sample from one index to another, both included. It passes over NaN. */
  public double max(long from, long to) {
    float max = Float.NEGATIVE_INFINITY;
    int first = slot(clamp(from));
    for (int i = (int) (clamp(to) - clamp(from)); i >= 0; i--) {
      float value = ring[(first + i) & (ring.length - 1)];
      if (value > max) {
        max = value;
      }
    }
    return max;
  }

  /** Whether any kept sample from one index to another, both included, is missing. */
  public boolean hasNaN(long from, long to) {
    for (long index = clamp(from); index <= Math.min(clamp(to), lastMissing); index++) {
      if (Float.isNaN(ring[slot(index)])) {
        return true;
      }
    }
    return false;
  }

  /** The largest less the smallest of those samples. */
  public double range(long from, long to) {
    float min = Float.POSITIVE_INFINITY;
    float max = Float.NEGATIVE_INFINITY;
    int first = slot(clamp(from));
    for (int i = (int) (clamp(to) - clamp(from)); i >= 0; i--) {
      float value = ring[(first + i) & (ring.length - 1)];
      if (value < min) {
        min = value;
      }
      if (value > max) {
        max = value;
      }
    }
    return (double) max - min;
  }

  /** The mean of the kept samples from one index to another, both included. */
  public double mean(long from, long to) {
    int mask = ring.length - 1;
    int first = slot(clamp(from));
    int length = (int) (clamp(to) - clamp(from)) + 1;
    // Each addition waits for the one before, so the samples go in by pairs.
    double sum = length % 2 == 0 ? 0 : ring[first];
    for (int i = first + length % 2; i < first + length; i += 2) {
      sum += (double) ring[i & mask] + ring[(i + 1) & mask];
    }
    return sum / length;
  }

  /** How far a parabola through three samples peaks from the middle one, at most one sample. */
  public static double vertex(double before, double middle, double after) {
    double bend = before - 2 * middle + after;
    return bend == 0 ? 0 : Math.max(-1, Math.min(1, (before - after) / (2 * bend)));
  }

  private long clamp(long index) {
    if (index < count && index >= count - kept && index >= 0) {
      return index;
    }
    return Math.max(oldest(), Math.min(count - 1, index));
  }

  private int slot(long index) {
    return (int) index & (ring.length - 1);
  }

  @Override
  public void transfer(StateIo io) {
    count = io.i64(count);
    lastMissing = io.i64(lastMissing);
    io.ring(ring, slot(oldest()), (int) (count - oldest()));
  }
}
