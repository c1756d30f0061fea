package dev.latido.dsp.history;

import dev.latido.dsp.signal.Result;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.ArrayList;
import java.util.List;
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

  private final List<T> items = new ArrayList<>();
  private final double keepSeconds;
  private final T blank;
  private final BiFunction<T, StateIo, T> transfer;
  private int visible;
  private int fresh;

  public Recent(double keepSeconds, T blank, BiFunction<T, StateIo, T> transfer) {
    this.keepSeconds = keepSeconds;
    this.blank = blank;
    this.transfer = transfer;
  }

  /** Adds a result, unless it is not later than the last one. */
  public void add(T item) {
    boolean later =
        items.isEmpty() || item.timeSeconds() > items.get(items.size() - 1).timeSeconds();
    if (later && items.size() < MOST_KEPT) {
      items.add(item);
    }
  }

  /** Shows the results up to {@code nowSeconds}, and forgets the old ones. */
  public void advanceTo(double nowSeconds) {
    int before = visible;
    while (visible < items.size()
        && items.get(visible).timeSeconds() <= nowSeconds + SAME_TIME_SECONDS) {
      visible++;
    }
    fresh = visible - before;
    for (int old = firstAfter(nowSeconds - keepSeconds); old > 0; old--) {
      items.remove(0);
      visible--;
    }
    fresh = Math.min(fresh, visible);
  }

  /** The time of the first result that is still out of sight; infinity if there is none. */
  public double nextSeconds() {
    return visible < items.size() ? items.get(visible).timeSeconds() : Double.POSITIVE_INFINITY;
  }

  public int size() {
    return visible;
  }

  public T get(int index) {
    return items.get(index);
  }

  public @Nullable T last() {
    return visible == 0 ? null : items.get(visible - 1);
  }

  /** The index of the first result that the latest advance showed; {@link #size} if none. */
  public int firstNew() {
    return visible - fresh;
  }

  /** The index of the first result later than {@code seconds}; {@link #size} if none. */
  public int firstAfter(double seconds) {
    int low = 0;
    int high = visible;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (items.get(middle).timeSeconds() > seconds + SAME_TIME_SECONDS) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  @Override
  public void transfer(StateIo io) {
    io.items(items, blank, transfer);
    visible = io.i32(visible);
    fresh = io.i32(fresh);
  }
}
