package dev.latido.dsp.history;

import dev.latido.dsp.signal.Result;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The latest results of one kind, oldest first. A stream that runs ahead of the others adds its
 * results early, and they stay out of sight until the patient's time reaches them.
 */
public final class Recent<T extends Result> implements Stateful {
  /** Times that differ by less are one time: device stamps are rounded to microseconds. */
  public static final double SAME_TIME_SECONDS = 1e-5;

  /** Bounds the state when the patient's time stands still. */
  private static final int MOST_KEPT = 1024;

  private static final int FIRST_LENGTH = 8;

  private final double keepSeconds;
  private final T blank;
  private final BiFunction<T, StateIo, T> transfer;

  // A ring whose length is a power of two. The times stand beside the results, because in a large
  // fleet each result that a search touched would be a cache miss.
  private Object[] items = new Object[FIRST_LENGTH];
  private double[] times = new double[FIRST_LENGTH];
  private int head;
  private int count;
  private int visible;
  private int fresh;
  private double nextSeconds = Double.POSITIVE_INFINITY;

  public Recent(double keepSeconds, T blank, BiFunction<T, StateIo, T> transfer) {
    this.keepSeconds = keepSeconds;
    this.blank = blank;
    this.transfer = transfer;
  }

  /** Adds a result, unless it is not later than the last one. */
  public void add(T item) {
    double seconds = item.timeSeconds();
    if (count == MOST_KEPT || (count > 0 && seconds <= times[slot(count - 1)])) {
      return;
    }
    if (count == items.length) {
      grow();
    }
    items[slot(count)] = item;
    times[slot(count)] = seconds;
    count++;
    nextSeconds = Math.min(nextSeconds, seconds);
  }

  /** Shows the results up to {@code nowSeconds}, and forgets the old ones. */
  public void advanceTo(double nowSeconds) {
    int before = visible;
    while (nextSeconds <= nowSeconds + SAME_TIME_SECONDS) {
      show(visible + 1);
    }
    fresh = visible - before;
    while (visible > 0 && times[head] <= nowSeconds - keepSeconds + SAME_TIME_SECONDS) {
      items[head] = blank;
      head = slot(1);
      count--;
      visible--;
    }
    fresh = Math.min(fresh, visible);
  }

  /** The time of the first result that is still out of sight; infinity if there is none. */
  public double nextSeconds() {
    return nextSeconds;
  }

  public int size() {
    return visible;
  }

  @SuppressWarnings("unchecked") // Only add puts anything in the ring.
  public T get(int index) {
    return (T) items[slot(Objects.checkIndex(index, count))];
  }

  public @Nullable T last() {
    return visible == 0 ? null : get(visible - 1);
  }

  /** The index of the first result that the latest advance showed; {@link #size} if none. */
  public int firstNew() {
    return visible - fresh;
  }

  /** The index of the first result later than {@code seconds}; {@link #size} if none. */
  public int firstAfter(double seconds) {
    int index = visible;
    while (index > 0 && times[slot(index - 1)] > seconds + SAME_TIME_SECONDS) {
      index--;
    }
    return index;
  }

  private void show(int results) {
    visible = results;
    nextSeconds = visible < count ? times[slot(visible)] : Double.POSITIVE_INFINITY;
  }

  private int slot(int index) {
    return (head + index) & (times.length - 1);
  }

  private void grow() {
    Object[] moreItems = new Object[2 * count];
    double[] moreTimes = new double[2 * count];
    for (int i = 0; i < count; i++) {
      moreItems[i] = items[slot(i)];
      moreTimes[i] = times[slot(i)];
    }
    items = moreItems;
    times = moreTimes;
    head = 0;
  }

  @Override
  public void transfer(StateIo io) {
    int saved = io.i32(count);
    for (int i = 0; i < saved; i++) {
      T moved = transfer.apply(io.isRestoring() ? blank : get(i), io);
      if (io.isRestoring()) {
        add(moved);
      }
    }
    show(io.i32(visible));
    fresh = io.i32(fresh);
  }
}
