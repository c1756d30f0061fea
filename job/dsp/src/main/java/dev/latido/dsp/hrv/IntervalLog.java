package dev.latido.dsp.hrv;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;

/**
 * The last five minutes of one source, as consecutive stretches of two bytes each. A stretch is
 * either an interval between two trusted beats, or time that cannot be used.
 */
final class IntervalLog implements Stateful {
  static final double WINDOW_SECONDS = 300;

  private static final double TICK_SECONDS = 1e-4;

  /** 300 bpm. A beat that comes sooner is passed over, which also bounds the state. */
  private static final double SHORTEST_SECONDS = 0.2;

  /** In ticks; negative where the time cannot be used. */
  private short[] stretches = new short[0];

  private int size;
  private double endSeconds = Double.NEGATIVE_INFINITY;
  private boolean endsTrusted;

  /**
   * Adds a beat.
   *
   * @param intervalSeconds since the beat before, or NaN across a gap
   * @param trusted whether the beat is certain, and normal as far as its shape tells
   */
  void add(double seconds, double intervalSeconds, boolean trusted) {
    double elapsed = seconds - endSeconds;
    if (elapsed < SHORTEST_SECONDS) {
      endsTrusted = false;
      return;
    }
    boolean usable =
        trusted && endsTrusted && Math.abs(intervalSeconds - elapsed) < SHORTEST_SECONDS / 2;
    if (elapsed > WINDOW_SECONDS) {
      size = 0;
    } else if (usable && intervalSeconds / TICK_SECONDS < Short.MAX_VALUE) {
      append(Math.round(intervalSeconds / TICK_SECONDS));
    } else {
      for (long left = Math.round(elapsed / TICK_SECONDS); left > 0; left -= Short.MAX_VALUE) {
        append(-Math.min(left, Short.MAX_VALUE));
      }
    }
    endSeconds = seconds;
    endsTrusted = trusted;
  }

  /** Whether any beat lies in the window that ends now. */
  boolean hasBeats(double nowSeconds) {
    return nowSeconds - endSeconds < WINDOW_SECONDS;
  }

  /**
   * Forgets what began before the window that ends now, and returns the other stretches in seconds,
   * oldest first. Those that cannot be used are negative.
   */
  double[] window(double nowSeconds) {
    double room = (endSeconds - (nowSeconds - WINDOW_SECONDS)) / TICK_SECONDS;
    int first = size;
    while (first > 0 && (room -= Math.abs(stretches[first - 1])) >= 0) {
      first--;
    }
    size -= first;
    System.arraycopy(stretches, first, stretches, 0, size);
    double[] seconds = new double[size];
    Arrays.setAll(seconds, i -> stretches[i] * TICK_SECONDS);
    return seconds;
  }

  private void append(long ticks) {
    if (size == stretches.length) {
      stretches = Arrays.copyOf(stretches, size + 128);
    }
    stretches[size++] = (short) ticks;
  }

  @Override
  public void transfer(StateIo io) {
    short[] moved = io.sized(Arrays.copyOf(stretches, size));
    if (io.isRestoring()) {
      stretches = moved;
      size = moved.length;
    }
    endSeconds = io.f64(endSeconds);
    endsTrusted = io.bool(endsTrusted);
  }
}
