package dev.latido.dsp.rhythm;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;

/** The beats or pulses of the last 30 s: for each, its interval and a few traits of a byte. */
final class BeatRows implements Stateful {
  private static final int KEPT_MILLIS = 30_000;
  private static final int SPARE_ROWS = 32;

  /** A trait runs from -1 to 1, in this many steps each way. */
  private static final float STEPS = Byte.MAX_VALUE;

  private static final byte UNKNOWN = Byte.MIN_VALUE;

  private final int width;

  /** Milliseconds since the beat before; negative where that is no interval. */
  private short[] gaps = {};

  private byte[] traits = {};
  private int size;
  private long lastMillis;

  BeatRows(int width) {
    this.width = width;
  }

  /** Adds a beat. A trait that is not known is NaN. */
  void add(double seconds, boolean hasInterval, double... beatTraits) {
    if (size == gaps.length) {
      makeRoom();
    }
    long millis = Math.round(1e3 * seconds);
    long gap = Math.max(1, Math.min(KEPT_MILLIS, millis - lastMillis));
    gaps[size] = (short) (hasInterval && size > 0 && gap < KEPT_MILLIS ? gap : -gap);
    for (int i = 0; i < width; i++) {
      double trait = beatTraits[i];
      traits[size * width + i] =
          Double.isNaN(trait)
              ? UNKNOWN
              : (byte) Math.round(STEPS * Math.max(-1, Math.min(1, trait)));
    }
    lastMillis = millis;
    size++;
  }

  private void makeRoom() {
    int first = firstAfter(lastMillis - KEPT_MILLIS);
    size -= first;
    gaps = Arrays.copyOfRange(gaps, first, first + size + SPARE_ROWS);
    traits = Arrays.copyOfRange(traits, first * width, (first + gaps.length) * width);
  }

  private int firstAfter(long millis) {
    int first = size;
    for (long at = lastMillis; first > 0 && at > millis; at -= Math.abs(gaps[first])) {
      first--;
    }
    return first;
  }

  /** How many beats are later than a moment. */
  int countAfter(double seconds) {
    return size - firstAfter(Math.max(lastMillis - KEPT_MILLIS, Math.round(1e3 * seconds)));
  }

  /** The seconds before each of the last {@code count} beats; NaN where there is no interval. */
  double[] intervals(int count) {
    double[] seconds = new double[count];
    for (int i = 0; i < count; i++) {
      short gap = gaps[size - count + i];
      seconds[i] = gap > 0 ? gap / 1e3 : Double.NaN;
    }
    return seconds;
  }

  /** One trait of the last {@code count} beats. */
  double[] trait(int column, int count) {
    double[] values = new double[count];
    for (int i = 0; i < count; i++) {
      byte value = traits[(size - count + i) * width + column];
      values[i] = value == UNKNOWN ? Double.NaN : value / STEPS;
    }
    return values;
  }

  @Override
  public void transfer(StateIo io) {
    int first = firstAfter(lastMillis - KEPT_MILLIS);
    short[] movedGaps = io.sized(Arrays.copyOfRange(gaps, first, size));
    byte[] movedTraits = io.sized(Arrays.copyOfRange(traits, first * width, size * width));
    if (io.isRestoring()) {
      gaps = movedGaps;
      traits = movedTraits;
      size = gaps.length;
    }
    lastMillis = io.i64(lastMillis);
  }
}
