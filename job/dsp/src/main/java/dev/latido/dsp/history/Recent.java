package dev.latido.dsp.history;

import dev.latido.dsp.signal.Result;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Objects;

/**
 * The latest results of one kind, oldest first. A stream that runs ahead of the others adds its
 * results early, and they stay out of sight until the patient's time reaches them.
 *
 * <p>A result is kept as a row of numbers. In a large fleet each object that a rule touched would
 * be a cache miss, and each that lived for seconds would be copied by the collector.
 */
public abstract sealed class Recent<T extends Result> implements Stateful
    permits Events, SignalFrames, MotionFrames {
  /** Times that differ by less are one time: device stamps are rounded to microseconds. */
  public static final double SAME_TIME_SECONDS = 1e-5;

  /** Bounds the state when the patient's time stands still. */
  private static final int MOST_KEPT = 1024;

  private static final int FIRST_CAPACITY = 24;

  private final double keepSeconds;
  private final int width;

  /** A ring of rows, each of which is a time and then the subclass's columns. */
  private double[] rows;

  private int head;
  private int size;
  private int unseen;
  private int fresh;
  private double nextSeconds = Double.POSITIVE_INFINITY;
  private double latestSeconds;

  Recent(double keepSeconds, int columns) {
    this.keepSeconds = keepSeconds;
    this.width = 1 + columns;
    rows = new double[FIRST_CAPACITY * width];
  }

  /** Takes a result, and writes its columns from {@code row[at]} on. */
  abstract void keep(T result, double[] row, int at);

  /** The oldest result that was out of sight has come into it. */
  void show() {}

  /** Adds a result, unless it is not later than the last one. */
  final void add(T result) {
    int count = size + unseen;
    if (count < MOST_KEPT && (count == 0 || result.timeSeconds() > latestSeconds)) {
      latestSeconds = result.timeSeconds();
      nextSeconds = Math.min(nextSeconds, latestSeconds);
      if (count * width == rows.length) {
        resize(count + FIRST_CAPACITY);
      }
      int row = offset(count);
      rows[row] = latestSeconds;
      keep(result, rows, row + 1);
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
    while (size > 0 && rows[head] <= nowSeconds - keepSeconds + SAME_TIME_SECONDS) {
      head = offset(1);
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
    return column(index, -1);
  }

  /** The index of the first result that the latest advance showed; {@link #size} if none. */
  public final int firstNew() {
    return size - fresh;
  }

  /** The index of the first result later than {@code seconds}; {@link #size} if none. */
  public final int firstAfter(double seconds) {
    int index = size;
    while (index > 0 && rows[offset(index - 1)] > seconds + SAME_TIME_SECONDS) {
      index--;
    }
    return index;
  }

  final double column(int index, int column) {
    return rows[offset(Objects.checkIndex(index, size)) + 1 + column];
  }

  private int offset(int index) {
    int offset = head + index * width;
    return offset < rows.length ? offset : offset - rows.length;
  }

  private void findNext() {
    nextSeconds = unseen == 0 ? Double.POSITIVE_INFINITY : rows[offset(size)];
  }

  private void resize(int capacity) {
    double[] more = new double[capacity * width];
    for (int i = 0; i < size + unseen; i++) {
      System.arraycopy(rows, offset(i), more, i * width, width);
    }
    rows = more;
    head = 0;
  }

  @Override
  public void transfer(StateIo io) {
    int saved = io.i32(size + unseen);
    if (saved * width > rows.length) {
      resize(saved);
    }
    unseen = io.i32(unseen);
    size = saved - unseen;
    io.ring(rows, head, saved * width);
    fresh = io.i32(fresh);
    latestSeconds = io.f64(latestSeconds);
    findNext();
  }
}
