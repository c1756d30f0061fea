package dev.latido.pipeline.order;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.schema.Modality;
import java.util.Comparator;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** One modality of one device of a patient, and the part that it takes in the analysis. */
@API(status = API.Status.INTERNAL)
public final class DeviceStream implements Stateful {
  static final Comparator<DeviceStream> IN_ORDER =
      Comparator.comparingInt(DeviceStream::rank).thenComparing(DeviceStream::modality);

  final StreamOrder order;
  final ArrivalMarks marks;
  PatientStreams.Role role = PatientStreams.Role.ASIDE;

  /** When a stream that is aside, yet sends, is looked at again. */
  long reviewMillis = StreamOrder.NEVER;

  /** The device whose chunks come here; null until one has. */
  @Nullable String owner;

  /** That of its last chunk. */
  int partition = -1;

  private final Modality modality;
  private final int rank;
  private boolean replaced;

  DeviceStream(Modality modality, int rank, OrderSettings settings, boolean live) {
    this.modality = modality;
    this.rank = rank;
    order = new StreamOrder(settings, new PlacedStream(modality, settings, live), live);
    marks = new ArrivalMarks(settings.holeWait().toMillis());
  }

  public Modality modality() {
    return modality;
  }

  /** Its place among the patient's streams of this modality, from 0. */
  public int rank() {
    return rank;
  }

  public int partition() {
    return partition;
  }

  PlacedStream placed() {
    return order.stream();
  }

  public PatientStreams.Role role() {
    return role;
  }

  /** Whether it was found to lag, and has sent nothing since. */
  public boolean isLeftBehind() {
    return role == PatientStreams.Role.ASIDE && reviewMillis == StreamOrder.NEVER;
  }

  /** Whether it has ended, and holds nothing. */
  boolean isQuiet() {
    return !isRunning() && order.held().isEmpty();
  }

  /** Says whether a running stream of another device is followed in its place. */
  public void setReplaced(boolean isReplaced) {
    replaced = isReplaced;
  }

  boolean isReplaced() {
    return replaced;
  }

  public SegmentQueue segments() {
    return placed().segments();
  }

  public boolean hasStarted() {
    return placed().hasStarted();
  }

  public boolean isRunning() {
    return placed().isRunning();
  }

  /** Whether its last chunk came on time, and by a clock that is right. */
  public boolean isOnTime() {
    return placed().isOnTime();
  }

  /** Empty until it has started. */
  public String deviceId() {
    return placed().deviceId();
  }

  public List<String> labels() {
    return placed().labels();
  }

  /** How far on the timeline its samples are in order. */
  public double headSeconds() {
    return placed().headSeconds();
  }

  /** The same by the device's clock. */
  public long headMicros() {
    return placed().headMicros();
  }

  /** When its next chunk should arrive. */
  public long dueMillis() {
    return placed().dueMillis();
  }

  /** When a moment of its timeline would have arrived, in seconds, had it been sent at once. */
  public double arrivalSecondsOf(double seconds) {
    return placed().lastArrivalMillis() / 1e3 - (headSeconds() - seconds);
  }

  /** The notices that tell of it from a moment on. */
  public List<Notice> introduction(double seconds, long epochMicros) {
    return placed().introduction(seconds, epochMicros);
  }

  @Override
  public void transfer(StateIo io) {
    order.transfer(io);
    marks.transfer(io);
    role = io.choice(role);
    if (io.version() == 1) {
      owner =
          hasStarted()
              ? deviceId()
              : order.held().isEmpty() ? null : order.held().oldest().chunk().deviceId();
      return;
    }
    reviewMillis = io.i64(reviewMillis);
    owner = io.bool(owner != null) ? io.text(owner == null ? "" : owner) : null;
    partition = io.i32(partition);
    replaced = io.bool(replaced);
  }
}
