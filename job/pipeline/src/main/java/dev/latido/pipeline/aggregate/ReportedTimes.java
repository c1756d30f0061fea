package dev.latido.pipeline.aggregate;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The minutes and cohort hours in which a patient has been counted, so that none counts twice. */
final class ReportedTimes implements Stateful {
  /** A little over the two days for which a window can be revisable. */
  private static final int MINUTES = 48 * 64;

  private record CohortHour(String cohort, long hour) {}

  private final long[] minuteBits = new long[MINUTES / 64];
  private final List<CohortHour> hours = new ArrayList<>();
  private long newestMinute = Long.MIN_VALUE / 2;

  /** Notes a minute, and returns whether it is new. */
  boolean addMinute(long minute) {
    if (Math.abs(minute - newestMinute) >= MINUTES) {
      Arrays.fill(minuteBits, 0);
      newestMinute = minute;
    }
    while (newestMinute < minute) {
      newestMinute++;
      minuteBits[Math.floorMod(newestMinute, MINUTES) / 64] &= ~(1L << newestMinute);
    }
    int word = Math.floorMod(minute, MINUTES) / 64;
    boolean known = (minuteBits[word] & (1L << minute)) != 0;
    minuteBits[word] |= 1L << minute;
    return !known;
  }

  /** Notes an hour in a cohort, and returns whether it is new. */
  boolean addHour(String cohort, long hour, long keptHours) {
    CohortHour entry = new CohortHour(cohort, hour);
    if (hours.contains(entry)) {
      return false;
    }
    hours.removeIf(old -> hour - old.hour > keptHours);
    return hours.add(entry);
  }

  @Override
  public void transfer(StateIo io) {
    io.longs(minuteBits);
    newestMinute = io.i64(newestMinute);
    io.items(
        hours,
        new CohortHour("", 0),
        (entry, to) -> new CohortHour(to.text(entry.cohort), to.i64(entry.hour)));
  }
}
