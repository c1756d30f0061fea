package dev.latido.connectors.recording.clock;

import dev.latido.connectors.recording.source.Limits;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns a stream of jittered, rounded or repeated stamps into a {@link Timeline}, in bounded
 * memory.
 *
 * <p>A gap is a step that is too long and after which the stamps stay late. A stall that the device
 * catches up on, or one wild stamp, is therefore no gap.
 */
public final class ClockFit {
  /** The cadence is learned from this many stamps: minutes of them at any usual rate. */
  private static final int LEARNED_STAMPS = 1 << 17;

  /** The bursts on each side of a step that show whether it lasts. */
  private static final int WITNESSES = 32;

  /** A clock's drift is followed in stretches this long, over which jitter averages out. */
  private static final double STRETCH_SECONDS = 10;

  private static final int MOST_STRETCH_STAMPS = 1 << 16;

  /** Beyond the slip, a stamp this far from its neighbours is wrong rather than late. */
  private static final double WILD_SECONDS = 0.2;

  private final List<Stamp> learning = new ArrayList<>();
  private final ArrayDeque<Stamp> ahead = new ArrayDeque<>();
  private final ArrayDeque<Stamp> behind = new ArrayDeque<>();
  private final List<Stamp> stretch = new ArrayList<>();
  private final List<GaplessRows> runs = new ArrayList<>();
  private @Nullable Cadence cadence;
  private @Nullable Stamp burst;
  private double originSeconds = Double.NaN;
  private long rows;

  /** For stamps of an unknown rate. */
  public ClockFit() {}

  /** For stamps that come from a counter of samples at a known rate. */
  public ClockFit(double rateHz) {
    cadence = Cadence.exact(1 / rateHz);
  }

  /** Takes the next row's stamp, which is NaN if it has none. */
  public void add(double seconds, long line) {
    long row = rows++;
    if (Double.isNaN(seconds)) {
      return;
    }
    originSeconds = Double.isNaN(originSeconds) ? seconds : originSeconds;
    Stamp stamp = new Stamp(row, row, seconds - originSeconds, line);
    if (cadence != null) {
      gather(stamp, cadence);
    } else {
      learning.add(stamp);
      if (learning.size() == LEARNED_STAMPS) {
        learn();
      }
    }
  }

  public boolean isEmpty() {
    return rows == 0;
  }

  public Timeline finish() {
    Cadence known = cadence != null ? cadence : learn();
    // The last burst may be cut short, and then its stamp would look late.
    if (burst != null && (burst.firstRow() == burst.row() || (ahead.isEmpty() && runs.isEmpty()))) {
      ahead.add(burst);
    }
    while (!ahead.isEmpty()) {
      judge(known);
    }
    closeStretch(known);
    if (runs.isEmpty()) {
      throw new ClockException(1, "there are no time stamps");
    }
    return Timeline.through(runs, rows, known, originSeconds);
  }

  private Cadence learn() {
    Cadence learned = Cadence.estimate(learning);
    cadence = learned;
    learning.forEach(stamp -> gather(stamp, learned));
    learning.clear();
    return learned;
  }

  private void gather(Stamp stamp, Cadence known) {
    if (burst != null && Math.abs(stamp.seconds() - burst.seconds()) <= known.burstSeconds()) {
      burst = new Stamp(burst.firstRow(), stamp.row(), stamp.seconds(), stamp.line());
      return;
    }
    if (burst != null) {
      ahead.add(burst);
    }
    burst = stamp;
    if (ahead.size() == WITNESSES) {
      judge(known);
    }
  }

  /** Decides whether the oldest waiting burst starts a new run. */
  private void judge(Cadence known) {
    Stamp stamp = ahead.element();
    if (runs.isEmpty() || isBreak(known)) {
      closeStretch(known);
      behind.clear();
      if (runs.size() == Limits.MAX_SEGMENTS) {
        throw new ClockException(
            stamp.line(), "there are more gaps than the limit of " + Limits.MAX_SEGMENTS);
      }
      runs.add(new GaplessRows(runs.isEmpty() ? 0 : stamp.firstRow(), stamp.line()));
    } else if (stretch.size() >= WITNESSES
        && (stretch.size() == MOST_STRETCH_STAMPS
            || (stamp.row() - stretch.get(0).row()) * known.periodSeconds() >= STRETCH_SECONDS)) {
      closeStretch(known);
    }
    stretch.add(stamp);
    behind.add(ahead.remove());
    if (behind.size() > WITNESSES) {
      behind.remove();
    }
  }

  private boolean isBreak(Cadence known) {
    double period = known.periodSeconds();
    double slip = known.slipSeconds();
    double error = ahead.element().lag(period) - behind.getLast().lag(period);
    if (Math.abs(error) <= slip) {
      return false;
    }
    double before = lag(behind, period, 0.5);
    // Later gaps only add to the lag, so the least lag ahead is this step's own.
    return error > 0
        ? lag(ahead, period, 0) - before > Math.max(slip, period) / 2
        : lag(ahead, period, 0.5) - before < -slip;
  }

  private void closeStretch(Cadence known) {
    if (!stretch.isEmpty()) {
      runs.get(runs.size() - 1)
          .add(stretch, known.periodSeconds(), known.slipSeconds() + WILD_SECONDS);
      stretch.clear();
    }
  }

  private static double lag(Collection<Stamp> stamps, double period, double share) {
    List<Stamp> listed = List.copyOf(stamps);
    return Cadence.quantile(listed.size(), i -> listed.get(i).lag(period), share);
  }
}
