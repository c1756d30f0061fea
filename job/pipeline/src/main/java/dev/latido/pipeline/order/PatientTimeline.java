package dev.latido.pipeline.order;

import dev.latido.dsp.pairing.Pairing;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lays a patient's streams on one timeline that never runs back, whatever their clocks do. Each
 * stream has an epoch: the time by its device's clock at which the timeline reads zero. Epochs are
 * even seconds, so that an even second of the timeline is one for every device.
 */
final class PatientTimeline implements Stateful {
  static final long CLOCK_OFFSET_MICROS = (long) (Pairing.CLOCK_OFFSET_SECONDS * 1e6);

  private static final long EVEN_MICROS = 2_000_000;

  /** Streams this close to the furthest one are at the front, and still on the same clock. */
  static final long FRONT_MICROS = 10_000_000;

  /** Two backlogs of one patient are not further apart, and a longer gap is left out. */
  private static final long DAY_MICROS = 86_400_000_000L;

  private final List<StreamOrder> orders;

  private double beginSeconds;
  private long begunMillis = StreamOrder.NEVER;

  PatientTimeline(List<StreamOrder> orders) {
    this.orders = orders;
  }

  double beginSeconds() {
    return beginSeconds;
  }

  /** The first stream is laid here, or later by as much as it starts after {@code nowMillis}. */
  void beginAt(double seconds, long nowMillis) {
    begunMillis = nowMillis;
    beginSeconds = seconds;
  }

  /** Chooses the epoch of a stream that starts with {@code first}. */
  long epochMicros(StreamOrder starting, ReceivedChunk first, boolean jumped) {
    PlacedStream partner = null;
    for (StreamOrder order : orders) {
      boolean steady = order != starting && !(jumped && order.isUnsettled());
      if (steady
          && leads(order.stream())
          && (partner == null || suitsBetter(order.stream(), partner, first))) {
        partner = order.stream();
      }
    }
    if (partner != null) {
      return beside(partner, starting, first, jumped);
    }
    PlacedStream furthest = furthest();
    if (furthest == null) {
      long sinceMicros =
          1000 * (first.arrivalMillis() - Math.min(begunMillis, first.arrivalMillis()));
      long laterMicros = Math.max(0, sinceMicros - first.durationMicros());
      return floorToEven(first.startMicros() - Math.round(beginSeconds * 1e6) - laterMicros);
    }
    long frontMicros = Math.round(furthest.headSeconds() * 1e6);
    PlacedStream before = isSameDevice(starting.stream(), first) ? starting.stream() : furthest;
    long gapMicros = first.startMicros() - before.epochMicros() - frontMicros;
    return !jumped && gapMicros > -FRONT_MICROS && gapMicros < DAY_MICROS
        ? before.epochMicros()
        : floorToEven(first.startMicros() - frontMicros);
  }

  /**
   * Whether a running stream lies behind the front with no prospect of reaching it. That happens
   * when another's jump was taken for a gap, when one device's streams came back to one time by
   * different ways, when two clocks have drifted apart, or when the stream that it trailed has
   * ended.
   */
  boolean isStranded(PlacedStream stream, boolean lags) {
    PlacedStream furthest = furthest();
    if (furthest == null || !stream.isRunning()) {
      return false;
    }
    boolean oneDevice = stream.sharesDeviceWith(furthest);
    boolean oneEpoch = stream.epochMicros() == furthest.epochMicros();
    long apartMicros = Math.abs(stream.headMicros() - furthest.headMicros());
    if (oneDevice && !oneEpoch && furthest.isRunning() && apartMicros <= CLOCK_OFFSET_MICROS) {
      return true;
    }
    if (!leads(stream)) {
      return stream.isPresent() || orders.stream().noneMatch(order -> leads(order.stream()));
    }
    return lags && stream.isPresent() && !(oneDevice && oneEpoch);
  }

  /** Whether running streams of one device lie on the timeline by different epochs. */
  boolean hasSplitDevice() {
    PlacedStream furthest = furthest();
    return furthest != null
        && furthest.isRunning()
        && orders.stream()
            .map(StreamOrder::stream)
            .filter(stream -> stream.isRunning() && stream.sharesDeviceWith(furthest))
            .anyMatch(stream -> stream.epochMicros() != furthest.epochMicros());
  }

  private boolean leads(PlacedStream stream) {
    PlacedStream furthest = furthest();
    return furthest != null
        && stream.isRunning()
        && 1e6 * (furthest.headSeconds() - stream.headSeconds())
            <= FRONT_MICROS + stream.chunkMicros();
  }

  private @Nullable PlacedStream furthest() {
    PlacedStream furthest = null;
    for (StreamOrder order : orders) {
      PlacedStream stream = order.stream();
      if (stream.hasStarted()
          && (furthest == null || stream.headSeconds() > furthest.headSeconds())) {
        furthest = stream;
      }
    }
    return furthest;
  }

  /** Shares a running stream's epoch, unless the two clocks plainly differ. */
  private static long beside(
      PlacedStream partner, StreamOrder starting, ReceivedChunk first, boolean jumped) {
    ReceivedChunk newest = starting.held().isEmpty() ? first : starting.held().latest();
    if (newest.endMicros() < first.endMicros()) {
      newest = first;
    }
    long sinceMicros = (newest.arrivalMillis() - partner.lastArrivalMillis()) * 1000;
    long apart = newest.endMicros() - partner.headMicros() - sinceMicros;
    long heldMicros = newest.endMicros() - first.endMicros();
    long tookMicros = Math.abs(newest.arrivalMillis() - first.arrivalMillis()) * 1000;
    boolean bothLive = partner.keepsPace() && heldMicros <= tookMicros + EVEN_MICROS;
    long allowed = bothLive ? CLOCK_OFFSET_MICROS : DAY_MICROS;
    if (isSameDevice(partner, first)) {
      boolean moved = (jumped && bothLive) || starting.stream().wasStranded();
      allowed = moved ? FRONT_MICROS : DAY_MICROS;
    }
    return partner.epochMicros()
        + (Math.abs(apart) <= allowed ? 0 : floorToEven(apart + EVEN_MICROS / 2));
  }

  /** Of two streams whose clocks both agree with the chunk's, the one further on suits better. */
  private static boolean suitsBetter(PlacedStream one, PlacedStream other, ReceivedChunk chunk) {
    double distance = distance(one, chunk);
    double otherDistance = distance(other, chunk);
    return Math.abs(distance - otherDistance) <= FRONT_MICROS
        ? one.headSeconds() > other.headSeconds()
        : distance < otherDistance;
  }

  /** A stream of the same device is nearest, and then one whose clock reads most alike. */
  private static double distance(PlacedStream stream, ReceivedChunk chunk) {
    double apart = Math.abs((double) (chunk.startMicros() - stream.headMicros()));
    return isSameDevice(stream, chunk) ? apart : apart + DAY_MICROS;
  }

  private static boolean isSameDevice(PlacedStream stream, ReceivedChunk chunk) {
    return stream.hasStarted() && stream.deviceId().equals(chunk.chunk().deviceId());
  }

  private static long floorToEven(long micros) {
    return Math.floorDiv(micros, EVEN_MICROS) * EVEN_MICROS;
  }

  @Override
  public void transfer(StateIo io) {
    beginSeconds = io.f64(beginSeconds);
    begunMillis = io.i64(begunMillis);
  }
}
