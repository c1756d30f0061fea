package dev.latido.pipeline.order;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.pipeline.input.Delivery;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.ListIterator;
import java.util.stream.Stream;

/** The stretches of device time that one stream has gone on without, until signal fills them. */
final class GapLog implements Stateful {
  private record Gap(long fromMicros, long toMicros) {
    boolean isOpenEnded() {
      return fromMicros == Long.MIN_VALUE;
    }

    double lengthMicros() {
      return (double) toMicros - fromMicros;
    }
  }

  private static final int MOST_GAPS = 256;

  /** Stamps jitter, so what overlaps or is left by less than this, or half a chunk, is nothing. */
  private static final long SLIVER_MICROS = 250_000;

  private final long keptMicros;
  private final List<Gap> gaps = new ArrayList<>();

  /** All later signal that is in no gap has been analysed. */
  private long knownSinceMicros = Long.MAX_VALUE;

  private long openedUpToMicros = Long.MIN_VALUE;

  GapLog(Duration kept) {
    keptMicros = 1000 * kept.toMillis();
  }

  /** Starts on a new clock. What came before a device's first chunk is a gap too. */
  void restart(long startMicros, boolean firstOfDevice) {
    gaps.clear();
    openedUpToMicros = Long.MIN_VALUE;
    knownSinceMicros = startMicros;
    if (firstOfDevice) {
      knownSinceMicros = Long.MIN_VALUE;
      open(Long.MIN_VALUE, startMicros);
    }
  }

  void open(long fromMicros, long toMicros) {
    if (toMicros > Math.max(fromMicros, openedUpToMicros)) {
      gaps.add(new Gap(Math.max(fromMicros, openedUpToMicros), toMicros));
      openedUpToMicros = toMicros;
      forgetBefore(toMicros - keptMicros);
    }
  }

  /** Notes a gap that nothing may fill. */
  void giveUp(long toMicros) {
    knownSinceMicros = Math.max(knownSinceMicros, toMicros);
  }

  /**
   * Returns the parts of a chunk that fill gaps, and closes those.
   *
   * @param nowMicros the present by the device's clock
   * @param beforeFirst whether it may lie before the device's first chunk, as it also would if the
   *     clock had been set back
   */
  List<Delivery> fill(ReceivedChunk chunk, long nowMicros, boolean beforeFirst) {
    if (chunk.endMicros() <= nowMicros - keptMicros) {
      return List.of();
    }
    long sliver = Math.min(SLIVER_MICROS, chunk.durationMicros() / 2);
    List<Delivery> parts = new ArrayList<>();
    for (ListIterator<Gap> each = gaps.listIterator(); each.hasNext(); ) {
      Gap gap = each.next();
      long from = Math.max(gap.fromMicros, chunk.startMicros());
      long to = Math.min(gap.toMicros, chunk.endMicros());
      if (to - from > sliver && (beforeFirst || !gap.isOpenEnded())) {
        parts.add(
            chunk.between(
                from - chunk.startMicros() > sliver ? from : chunk.startMicros(),
                chunk.endMicros() - to > sliver ? to : chunk.endMicros()));
        each.remove();
        Stream.of(new Gap(gap.fromMicros, from), new Gap(to, gap.toMicros))
            .filter(left -> left.lengthMicros() > sliver)
            .forEach(each::add);
      }
    }
    forgetBefore(nowMicros - keptMicros);
    return parts;
  }

  /** Whether all of a chunk from before the stream's end has been analysed. */
  boolean knows(ReceivedChunk chunk) {
    long middle = chunk.startMicros() + chunk.durationMicros() / 2;
    return middle >= knownSinceMicros
        && gaps.stream().noneMatch(gap -> middle >= gap.fromMicros && middle < gap.toMicros);
  }

  /** Whether a gap with a known start reaches into these times. */
  boolean isOpenWithin(long fromMicros, long toMicros) {
    return gaps.stream()
        .anyMatch(
            gap -> !gap.isOpenEnded() && gap.toMicros >= fromMicros && gap.fromMicros <= toMicros);
  }

  /** Also keeps the log within its bound, at the cost of the shortest gaps. */
  private void forgetBefore(long micros) {
    while (!gaps.isEmpty() && gaps.get(0).toMicros <= micros) {
      giveUp(gaps.remove(0).toMicros);
    }
    while (gaps.size() > MOST_GAPS) {
      Gap shortest = Collections.min(gaps, Comparator.comparingDouble(Gap::lengthMicros));
      gaps.remove(shortest);
      giveUp(shortest.toMicros);
    }
  }

  @Override
  public void transfer(StateIo io) {
    io.items(
        gaps, new Gap(0, 0), (gap, to) -> new Gap(to.i64(gap.fromMicros), to.i64(gap.toMicros)));
    knownSinceMicros = io.i64(knownSinceMicros);
    openedUpToMicros = io.i64(openedUpToMicros);
  }
}
