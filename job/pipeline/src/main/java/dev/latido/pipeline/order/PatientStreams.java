package dev.latido.pipeline.order;

import static dev.latido.pipeline.order.StreamOrder.NEVER;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.schema.Modality;
import dev.latido.schema.RejectReason;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A patient's streams, and which of them the analysis waits for.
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

  private static final double SHORTEST_LAG_SECONDS = 1;
  private static final int RECHECK_WAITS = 5;

  private final OrderSettings settings;
  private final boolean live;
  private final int mostDevices;
  private final long waitMillis;

  /** In an order that does not depend on which came first. Each modality always has one. */
  private final List<DeviceStream> streams = new ArrayList<>();

  private final List<StreamOrder> orders = new ArrayList<>();
  private final PatientTimeline timeline = new PatientTimeline(orders);

  /** When streams that disagree on the time, or compete for a modality, are looked at again. */
  private long recheckMillis = NEVER;

  private long resumedMillis = Long.MIN_VALUE;
  private boolean intermittent;

  /** With one stream for each modality. */
  public PatientStreams(OrderSettings settings, boolean live) {
    this(settings, live, 1);
  }

  /** With a stream for each of up to {@code mostDevices} devices of each modality. */
  public PatientStreams(OrderSettings settings, boolean live, int mostDevices) {
    this.settings = settings;
    this.live = live;
    this.mostDevices = mostDevices;
    waitMillis = settings.holeWait().toMillis();
    for (Modality modality : Modality.values()) {
      stream(modality, 0);
    }
  }

  /** Lays the first stream after {@code seconds}, which the timeline had reached by now. */
  public void resume(double seconds, long nowMillis) {
    timeline.beginAt(seconds, nowMillis);
    resumedMillis = nowMillis;
  }

  /** Where on the timeline it was resumed. */
  public double beginSeconds() {
    return timeline.beginSeconds();
  }

  /** Says whether the patient is expected to send only now and then. This is not saved. */
  public void expectIntermittent(boolean isIntermittent) {
    intermittent = isIntermittent;
  }

  /** Every stream so far. None is ever removed, though another device may take it over. */
  public List<DeviceStream> all() {
    return Collections.unmodifiableList(streams);
  }

  public void receive(ReceivedChunk chunk, OrderEvents events) {
    DeviceStream stream = streamFor(chunk.chunk().modality(), chunk.chunk().deviceId());
    if (stream == null) {
      events.rejected(
          chunk.delivery(),
          RejectReason.OTHER_DEVICE,
          mostDevices + " other devices are already sending this modality");
      return;
    }
    stream.owner = chunk.chunk().deviceId();
    stream.partition = chunk.delivery().partition();
    stream.order.receive(chunk, stream.isReplaced(), events);
    if (stream.isRunning()) {
      stream.marks.mark(chunk.arrivalMillis(), stream.headSeconds());
      if (stream.role == Role.ASIDE && stream.reviewMillis == NEVER) {
        stream.reviewMillis = chunk.arrivalMillis() + waitMillis;
      }
    }
  }

  /** The device's own stream, or else a new one, or else the one that has been quiet longest. */
  private @Nullable DeviceStream streamFor(Modality modality, String deviceId) {
    DeviceStream idlest = null;
    int count = 0;
    for (DeviceStream stream : streams) {
      if (stream.modality() == modality) {
        if (stream.owner == null || stream.owner.equals(deviceId) || mostDevices == 1) {
          return stream;
        }
        count++;
        if (stream.isQuiet()
            && stream.role == Role.ASIDE
            && (idlest == null || stream.dueMillis() < idlest.dueMillis())) {
          idlest = stream;
        }
      }
    }
    return count < mostDevices ? stream(modality, count) : idlest;
  }

  private DeviceStream stream(Modality modality, int rank) {
    for (DeviceStream stream : streams) {
      if (stream.modality() == modality && stream.rank() == rank) {
        return stream;
      }
    }
    DeviceStream added = new DeviceStream(modality, rank, settings, live);
    streams.add(added);
    streams.sort(DeviceStream.IN_ORDER);
    orders.add(streams.indexOf(added), added.order);
    return added;
  }

  /** When {@link #expire} is due by arrival time, or {@code Long.MAX_VALUE}. */
  public long deadlineMillis() {
    long deadline = recheckMillis;
    for (DeviceStream stream : streams) {
      deadline =
          Math.min(
              deadline, Math.min(stream.order.deadlineMillis(intermittent), stream.reviewMillis));
      if (stream.role == Role.AWAITED && stream.isRunning()) {
        deadline = Math.min(deadline, lagEndMillis(stream));
      }
    }
    return deadline;
  }

  /** Gives up the waits that have ended by {@code nowMillis}. */
  public void expire(long nowMillis, OrderEvents events) {
    boolean idle = streams.stream().noneMatch(one -> one.role == Role.AWAITED && one.isRunning());
    for (DeviceStream stream : streams) {
      if (stream.order.deadlineMillis(intermittent) <= nowMillis) {
        boolean wasRunning = stream.isRunning();
        // A spot check's stream takes its turn with the others before it may end.
        while (stream.order.deadlineMillis(intermittent && wasRunning) <= nowMillis) {
          stream.order.expire(timeline, isPassed(stream), events);
        }
        stream.reviewMillis = nowMillis;
        if (stream.isRunning()) {
          stream.marks.mark(nowMillis, stream.headSeconds());
        } else {
          stream.marks.clear();
        }
      }
    }
    for (DeviceStream stream : streams) {
      // One that is held back by a hole may yet leap to the front, as all do after a common gap.
      if (stream.order.held().isEmpty()
          && timeline.isStranded(stream.placed(), lagEndMillis(stream, 0) <= nowMillis)) {
        stream.placed().endStranded();
        stream.marks.clear();
      }
      stream.role = roleAt(stream, nowMillis, idle);
      if (stream.reviewMillis <= nowMillis) {
        stream.reviewMillis = NEVER;
      }
    }
    recheckMillis =
        hasRivals()
            ? nowMillis + waitMillis
            : timeline.hasSplitDevice() ? nowMillis + RECHECK_WAITS * waitMillis : NEVER;
  }

  /** Whether the patient's time has gone on with another stream. */
  private boolean isPassed(DeviceStream stream) {
    return !stream.isRunning()
        && streams.stream()
            .anyMatch(
                other ->
                    other.isRunning() && other.role == Role.AWAITED && other.placed().isPresent());
  }

  private boolean hasRivals() {
    List<Modality> running =
        streams.stream().filter(DeviceStream::isRunning).map(DeviceStream::modality).toList();
    return Set.copyOf(running).size() < running.size();
  }

  /** That of the modality's first stream. */
  public Role role(Modality modality) {
    return stream(modality, 0).role;
  }

  /** Whether the modality's first stream was found to lag, and has sent nothing since. */
  public boolean isLeftBehind(Modality modality) {
    return stream(modality, 0).isLeftBehind();
  }

  /** Those of the modality's first stream. */
  public SegmentQueue segments(Modality modality) {
    return stream(modality, 0).segments();
  }

  /** Whether every stream has ended, and nothing is held. */
  public boolean isQuiet() {
    for (DeviceStream stream : streams) {
      if (!stream.isQuiet()) {
        return false;
      }
    }
    return true;
  }

  /** Whether any stream still has a gap that reaches into these device times. */
  public boolean hasGapWithin(long fromMicros, long toMicros) {
    return orders.stream().anyMatch(order -> order.gaps().isOpenWithin(fromMicros, toMicros));
  }

  /** When the last chunk that is still expected should have arrived; far back if none has come. */
  public long dueMillis() {
    long due = resumedMillis;
    for (DeviceStream stream : streams) {
      if (stream.hasStarted()) {
        due = Math.max(due, stream.dueMillis());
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

  private Role roleAt(DeviceStream stream, long nowMillis, boolean idle) {
    if (!stream.isRunning()) {
      if (stream.role == Role.AWAITED && stream.segments().peek() != null) {
        // It has ended, but takes its turn with the others until its last samples are analysed.
        return Role.AWAITED;
      }
      boolean starting = !stream.order.held().isEmpty() && (idle || stream.role == Role.STARTING);
      return starting ? Role.STARTING : Role.ASIDE;
    }
    if (stream.role == Role.AWAITED || stream.reviewMillis <= nowMillis) {
      return lagEndMillis(stream) <= nowMillis ? Role.ASIDE : Role.AWAITED;
    }
    return stream.role;
  }

  /**
   * The end of the wait for a stream. Alerts rest on the ECG, or without one on the PPG, so that
   * stream may trail the others by some seconds for as long as it keeps sending.
   */
  private long lagEndMillis(DeviceStream stream) {
    long usual = lagEndMillis(stream, 0);
    if (usual == NEVER || stream.isReplaced() || !isMainstay(stream.modality())) {
      return usual;
    }
    long overdue = Math.max(usual, stream.dueMillis() + waitMillis);
    return Math.min(overdue, lagEndMillis(stream, PatientTimeline.FRONT_MICROS / 1e6));
  }

  private boolean isMainstay(Modality modality) {
    return modality == Modality.ECG
        || (modality == Modality.PPG
            && streams.stream()
                .noneMatch(one -> one.modality() == Modality.ECG && one.isRunning()));
  }

  /** The wait starts when another stream is a whole chunk, and {@code extraSeconds}, ahead. */
  private long lagEndMillis(DeviceStream stream, double extraSeconds) {
    PlacedStream placed = stream.placed();
    double reachSeconds = (stream.order.reachMicros() - placed.epochMicros()) / 1e6;
    double lagSeconds =
        Math.max(SHORTEST_LAG_SECONDS, placed.chunkMicros() / 1e6) + extraSeconds - 1e-3;
    long since = NEVER;
    for (DeviceStream other : streams) {
      if (other != stream && other.headSeconds() >= reachSeconds + lagSeconds) {
        boolean oneClock = other.placed().sharesDeviceWith(placed);
        double offsetSeconds = oneClock ? 0 : PatientTimeline.CLOCK_OFFSET_MICROS / 1e6;
        since =
            Math.min(since, other.marks.reachedMillis(reachSeconds + lagSeconds + offsetSeconds));
      }
    }
    return since == NEVER ? NEVER : since + waitMillis;
  }

  @Override
  public void transfer(StateIo io) {
    if (io.version() == 1) {
      Modalities.transfer(io, modality -> stream(modality, 0).transfer(io));
      Modalities.transfer(io, modality -> stream(modality, 0).reviewMillis = io.i64(0));
    } else {
      io.items(
          new ArrayList<>(streams),
          streams.get(0),
          (saved, to) -> {
            DeviceStream stream = stream(to.choice(saved.modality()), to.i32(saved.rank()));
            stream.transfer(to);
            return stream;
          });
      timeline.transfer(io);
      resumedMillis = io.i64(resumedMillis);
    }
    recheckMillis = io.i64(recheckMillis);
  }
}
