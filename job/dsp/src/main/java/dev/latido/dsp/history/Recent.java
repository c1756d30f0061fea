package dev.latido.dsp.history;

import dev.latido.dsp.signal.Result;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;
import java.util.Objects;
import org.apiguardian.api.API;

/**
 * The latest results of one kind, oldest first. A stream that runs ahead of the others adds its
 * results early, and they stay out of sight until the patient's time reaches them.
 *
 * <p>A result is kept as a row of numbers. In a large fleet each object that a rule touched would
 * be a cache miss, and each that lived for seconds would be copied by the collector.
 */
@API(status = API.Status.STABLE)
public abstract sealed class Recent<T extends Result> implements Stateful
    permits Events, SignalFrames, MotionFrames {
  /** Times that differ by less are one time: device stamps are rounded to microseconds. */
  public static final double SAME_TIME_SECONDS = 1e-5;

  /** Bounds the state when the patient's time stands still. */
  private static final int MOST_KEPT = 1024;

  private static final int FIRST_CAPACITY = 32;

  private final double keepSeconds;
  private final int width;

  /** A ring whose length is a power of two, and for each of its times a row of columns. */
  private double[] times = new double[FIRST_CAPACITY];

  private float[] rows;

  private int head;
  private int size;
  private int unseen;
  private int fresh;
  private double nextSeconds = Double.POSITIVE_INFINITY;
  private double latestSeconds;

  Recent(double keepSeconds, int columns) {
    this.keepSeconds = keepSeconds;
    this.width = columns;
    rows = new float[FIRST_CAPACITY * width];
  }

  /** Takes a result, and writes its columns from {@code row[at]} on. */
  abstract void keep(T result, float[] row, int at);

  /** How many of the columns the first layout of state has. */
  int firstLayoutColumns() {
    return width;
  }

  /** The oldest result that was out of sight has come into it. */
  void show() {}

  /** Adds a result, unless it is not later than the last one. */
  final void add(T result) {
    int count = size + unseen;
    if (count < MOST_KEPT && (count == 0 || result.timeSeconds() > latestSeconds)) {
      latestSeconds = result.timeSeconds();
      nextSeconds = Math.min(nextSeconds, latestSeconds);
      if (count == times.length) {
        grow();
      }
      times[slot(count)] = latestSeconds;
      keep(result, rows, slot(count) * width);
      unseen++;
    }
  }

  /** Shows the results up to {@code nowSeconds}, and forgets the old ones. */
  final void advanceTo(double nowSeconds) {
    fresh = 0;
    while (nextSeconds <= nowSeconds + SAME_TIME_SECONDS) {
      size++;
      unseen--;
      fresh++;
      show();
      findNext();
    }
    while (size > 0 && times[head] <= nowSeconds - keepSeconds + SAME_TIME_SECONDS) {
      head = slot(1);
      size--;
    }
    fresh = Math.min(fresh, size);
  }

  /** The time of the first result that is still out of sight; infinity if there is none. */
  public final double nextSeconds() {
    return nextSeconds;
  }

  public final int size() {
    return size;
  }

  public final double time(int index) {
    return times[slot(Objects.checkIndex(index, size))];
  }

  /** The index of the first result that the latest advance showed; {@link #size} if none. */
  public final int firstNew() {
    return size - fresh;
  }

  /** The index of the first result later than {@code seconds}; {@link #size} if none. */
  public final int firstAfter(double seconds) {
    int index = size;
    while (index > 0 && isAfter(index - 1, seconds)) {
      index--;
    }
    return index;
  }

  /** Whether a result is later than {@code seconds}, by more than the rounding of a stamp. */
  public final boolean isAfter(int index, double seconds) {
    return time(index) > seconds + SAME_TIME_SECONDS;
  }

  final float column(int index, int column) {
    return rows[slot(Objects.checkIndex(index, size)) * width + column];
  }

  private int slot(int index) {
    return (head + index) & (times.length - 1);
  }

  private void findNext() {
    nextSeconds = unseen == 0 ? Double.POSITIVE_INFINITY : times[slot(size)];
  }

  /** Two copies of the ring, one after the other, hold the results in order from its head. */
  private void grow() {
    times = Arrays.copyOf(times, 2 * times.length);
    System.arraycopy(times, 0, times, times.length / 2, times.length / 2);
    rows = Arrays.copyOf(rows, 2 * rows.length);
    System.arraycopy(rows, 0, rows, rows.length / 2, rows.length / 2);
  }

  @Override
  public void transfer(StateIo io) {
    int saved = io.i32(size + unseen);
    while (saved > times.length) {
      grow();
    }
    unseen = io.i32(unseen);
    size = saved - unseen;
    io.ring(times, head, saved);
    if (io.version() > 1) {
      io.ring(rows, head * width, saved * width);
    } else {
      Arrays.fill(rows, Float.NaN);
      for (int i = 0; i < saved; i++) {
        io.ring(rows, slot(i) * width, firstLayoutColumns());
      }
    }
    fresh = io.i32(fresh);
    latestSeconds = io.f64(latestSeconds);
    findNext();
  }
}
