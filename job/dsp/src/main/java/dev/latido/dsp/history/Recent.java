package dev.latido.dsp.history;

import dev.latido.dsp.signal.Result;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.function.BiFunction;

/**
 * The latest results of one kind, oldest first. A stream that runs ahead of the others adds its
 * results early, and they stay out of sight until the patient's time reaches them.
 *
 * <p>Once in sight a result is a row of numbers. In a large fleet each object that a rule touched
 * would be a cache miss, and each that lived for seconds would be copied by the collector.
 */
public abstract sealed class Recent<T extends Result> implements Stateful permits Events, Frames {
  /** Times that differ by less are one time: device stamps are rounded to microseconds. */
  public static final double SAME_TIME_SECONDS = 1e-5;

  /** Bounds the state when the patient's time stands still. */
  private static final int MOST_KEPT = 1024;

  private static final int FIRST_CAPACITY = 24;

  private final double keepSeconds;
  private final int width;
  private final T blank;
  private final BiFunction<T, StateIo, T> transfer;
  private final ArrayDeque<T> unseen = new ArrayDeque<>(7);

  /** A ring of rows, each of which is a time and then the subclass's columns. */
  private double[] rows;

  private int head;
  private int size;
  private int fresh;
  private double nextSeconds = Double.POSITIVE_INFINITY;
  private double latestSeconds;

  Recent(double keepSeconds, int columns, T blank, BiFunction<T, StateIo, T> transfer) {
    this.keepSeconds = keepSeconds;
    this.width = 1 + columns;
    this.blank = blank;
    this.transfer = transfer;
    rows = new double[FIRST_CAPACITY * width];
  }

  /** Takes a result that has come into sight, and writes its columns from {@code row[at]} on. */
  abstract void show(T result, double[] row, int at);

  /** Adds a result, unless it is not later than the last one. */
  final void add(T result) {
    int count = size + unseen.size();
    if (count < MOST_KEPT && (count == 0 || result.timeSeconds() > latestSeconds)) {
      latestSeconds = result.timeSeconds();
      nextSeconds = Math.min(nextSeconds, latestSeconds);
      unseen.add(result);
    }
  }

  /** Shows the results up to {@code nowSeconds}, and forgets the old ones. */
  final void advanceTo(double nowSeconds) {
    fresh = 0;
    while (nextSeconds <= nowSeconds + SAME_TIME_SECONDS) {
      if (size * width == rows.length) {
        resize(size + FIRST_CAPACITY);
      }
      int row = offset(size++);
      rows[row] = nextSeconds;
      show(unseen.remove(), rows, row + 1);
      fresh++;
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
    T next = unseen.peek();
    nextSeconds = next == null ? Double.POSITIVE_INFINITY : next.timeSeconds();
  }

  private void resize(int capacity) {
    double[] more = new double[capacity * width];
    for (int i = 0; i < size; i++) {
      System.arraycopy(rows, offset(i), more, i * width, width);
    }
    rows = more;
    head = 0;
  }

  @Override
  public void transfer(StateIo io) {
    int saved = io.i32(size);
    if (saved * width > rows.length) {
      resize(saved);
    }
    size = saved;
    io.ring(rows, head, size * width);
    fresh = io.i32(fresh);
    latestSeconds = io.f64(latestSeconds);
    io.items(unseen, blank, transfer);
    findNext();
  }
}
