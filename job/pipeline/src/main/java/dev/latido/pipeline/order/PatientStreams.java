package dev.latido.pipeline.order;

import static dev.latido.pipeline.order.StreamOrder.NEVER;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.schema.Modality;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A patient's three streams, and which of them the analysis waits for.
 *
 * <p>Receiving a chunk touches only its own stream. Whatever depends on several streams is decided
 * in {@link #expire}, at a deadline, when every chunk that arrived before it has been received and
 * none after. So the order in which the topics are read changes nothing.
 */
public final class PatientStreams implements Stateful {
  /** How a stream takes part in the analysis. */
  public enum Role {
    /** Nobody waits for it. What it has is analysed at deadlines. */
    ASIDE,
    /** It is about to start with the others, and everything waits for that. */
    STARTING,
    /** It is analysed as it comes, and results that combine streams wait for it. */
    AWAITED
  }

  private static final Modality[] MODALITIES = Modality.values();
  private static final double SHORTEST_LAG_SECONDS = 1;

  private static final int RECHECK_WAITS = 5;

  private final long waitMillis;
  private final List<StreamOrder> orders = new ArrayList<>();
  private final PatientTimeline timeline = new PatientTimeline(orders);
  private final ArrivalMarks[] progress = new ArrivalMarks[MODALITIES.length];
  private final Role[] roles = new Role[MODALITIES.length];

  /** When a stream that is aside, yet sends, is looked at again. */
  private final long[] reviewMillis = new long[MODALITIES.length];

  /** When a device whose streams disagree on the time is looked at again. */
  private long recheckMillis = NEVER;

  private long resumedMillis = Long.MIN_VALUE;

  public PatientStreams(OrderSettings settings, boolean live) {
    waitMillis = settings.holeWait().toMillis();
    for (Modality modality : MODALITIES) {
      orders.add(new StreamOrder(settings, new PlacedStream(modality, settings, live)));
    }
    Arrays.setAll(progress, i -> new ArrivalMarks(waitMillis));
    Arrays.fill(roles, Role.ASIDE);
    Arrays.fill(reviewMillis, NEVER);
  }

  /** Takes over from streams that were given up when the timeline had reached {@code seconds}. */
  public void resume(double seconds, long nowMillis) {
    timeline.beginAt(seconds);
    resumedMillis = nowMillis;
  }

  /** Where on the timeline the first stream is laid. */
  public double beginSeconds() {
    return timeline.beginSeconds();
  }

  public void receive(ReceivedChunk chunk, OrderEvents events) {
    int i = chunk.chunk().modality().ordinal();
    PlacedStream stream = orders.get(i).stream();
    orders.get(i).receive(chunk, events);
    if (stream.isRunning()) {
      progress[i].mark(chunk.arrivalMillis(), stream.headSeconds());
      if (roles[i] == Role.ASIDE && reviewMillis[i] == NEVER) {
        reviewMillis[i] = chunk.arrivalMillis() + waitMillis;
      }
    }
  }

  /** When {@link #expire} is due by arrival time, or {@code Long.MAX_VALUE}. */
  public long deadlineMillis() {
    long deadline = recheckMillis;
    for (int i = 0; i < roles.length; i++) {
      deadline = Math.min(deadline, Math.min(orders.get(i).deadlineMillis(), reviewMillis[i]));
      deadline = Math.min(deadline, lagDeadlineMillis(i));
    }
    return deadline;
  }

  /** Gives up the waits that have ended by {@code nowMillis}. */
  public void expire(long nowMillis, OrderEvents events) {
    boolean idle = true;
    for (int i = 0; i < roles.length; i++) {
      idle &= roles[i] != Role.AWAITED || !orders.get(i).stream().isRunning();
    }
    for (int i = 0; i < roles.length; i++) {
      StreamOrder order = orders.get(i);
      if (order.deadlineMillis() <= nowMillis) {
        while (order.deadlineMillis() <= nowMillis) {
          order.expire(timeline, events);
        }
        reviewMillis[i] = nowMillis;
        if (order.stream().isRunning()) {
          progress[i].mark(nowMillis, order.stream().headSeconds());
        } else {
          progress[i].clear();
        }
      }
    }
    for (int i = 0; i < roles.length; i++) {
      // One that is held back by a hole may yet leap to the front, as all do after a common gap.
      if (orders.get(i).held().isEmpty()
          && timeline.isStranded(orders.get(i).stream(), lagEndMillis(i, 0) <= nowMillis)) {
        orders.get(i).stream().endStranded();
        progress[i].clear();
      }
      roles[i] = roleAt(i, nowMillis, idle);
      if (reviewMillis[i] <= nowMillis) {
        reviewMillis[i] = NEVER;
      }
    }
    recheckMillis = timeline.hasSplitDevice() ? nowMillis + RECHECK_WAITS * waitMillis : NEVER;
  }

  public Role role(Modality modality) {
    return roles[modality.ordinal()];
  }

  /** Whether a stream was found to lag, and has sent nothing since. */
  public boolean isLeftBehind(Modality modality) {
    return role(modality) == Role.ASIDE && reviewMillis[modality.ordinal()] == NEVER;
  }

  public SegmentQueue segments(Modality modality) {
    return orders.get(modality.ordinal()).stream().segments();
  }

  /** Whether every stream has ended, and nothing is held. */
  public boolean isQuiet() {
    for (StreamOrder order : orders) {
      if (order.stream().isRunning() || !order.held().isEmpty()) {
        return false;
      }
    }
    return true;
  }

  /** When the last chunk that is still expected should have arrived. */
  public long dueMillis() {
    long due = resumedMillis;
    for (StreamOrder order : orders) {
      if (order.stream().hasStarted()) {
        due = Math.max(due, order.stream().dueMillis());
      }
    }
    return due;
  }

  /** The size of the chunks that have not been analysed. */
  public long waitingBytes() {
    long bytes = 0;
    for (StreamOrder order : orders) {
      bytes += order.held().bytes() + order.stream().segments().bytes();
    }
    return bytes;
  }

  private Role roleAt(int i, long nowMillis, boolean idle) {
    StreamOrder order = orders.get(i);
    if (!order.stream().isRunning()) {
      if (roles[i] == Role.AWAITED && order.stream().segments().peek() != null) {
        // It has ended, but takes its turn with the others until its last samples are analysed.
        return Role.AWAITED;
      }
      boolean starting = !order.held().isEmpty() && (idle || roles[i] == Role.STARTING);
      return starting ? Role.STARTING : Role.ASIDE;
    }
    if (roles[i] == Role.AWAITED || reviewMillis[i] <= nowMillis) {
      return lagEndMillis(i) <= nowMillis ? Role.ASIDE : Role.AWAITED;
    }
    return roles[i];
  }

  private long lagDeadlineMillis(int i) {
    return roles[i] == Role.AWAITED && orders.get(i).stream().isRunning() ? lagEndMillis(i) : NEVER;
  }

  /**
   * The end of the wait for a stream. Alerts rest on the ECG, or without one on the PPG, so that
   * stream may trail the others by some seconds for as long as it keeps sending.
   */
  private long lagEndMillis(int i) {
    long usual = lagEndMillis(i, 0);
    boolean mainstay = i == 0 || (i == 1 && !orders.get(0).stream().isRunning());
    if (usual == NEVER || !mainstay) {
      return usual;
    }
    long overdue = Math.max(usual, orders.get(i).stream().dueMillis() + waitMillis);
    return Math.min(overdue, lagEndMillis(i, PatientTimeline.FRONT_MICROS / 1e6));
  }

  /** The wait starts when another stream is a whole chunk, and {@code extraSeconds}, ahead. */
  private long lagEndMillis(int i, double extraSeconds) {
    PlacedStream stream = orders.get(i).stream();
    double reachSeconds = (orders.get(i).reachMicros() - stream.epochMicros()) / 1e6;
    double lagSeconds =
        Math.max(SHORTEST_LAG_SECONDS, stream.chunkMicros() / 1e6) + extraSeconds - 1e-3;
    long since = NEVER;
    for (int j = 0; j < roles.length; j++) {
      PlacedStream other = orders.get(j).stream();
      if (j != i && other.headSeconds() >= reachSeconds + lagSeconds) {
        boolean oneClock = other.sharesDeviceWith(stream);
        double offsetSeconds = oneClock ? 0 : PatientTimeline.CLOCK_OFFSET_MICROS / 1e6;
        since =
            Math.min(since, progress[j].reachedMillis(reachSeconds + lagSeconds + offsetSeconds));
      }
    }
    return since == NEVER ? NEVER : since + waitMillis;
  }

  @Override
  public void transfer(StateIo io) {
    Modalities.transfer(
        io,
        modality -> {
          int i = modality.ordinal();
          orders.get(i).transfer(io);
          progress[i].transfer(io);
          roles[i] = io.choice(roles[i]);
        });
    Modalities.transfer(
        io,
        modality -> reviewMillis[modality.ordinal()] = io.i64(reviewMillis[modality.ordinal()]));
    recheckMillis = io.i64(recheckMillis);
    if (io.version() > 1) {
      timeline.beginAt(io.f64(timeline.beginSeconds()));
      resumedMillis = io.i64(resumedMillis);
    }
  }
}
