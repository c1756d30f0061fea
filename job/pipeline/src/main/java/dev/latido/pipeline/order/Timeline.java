package dev.latido.pipeline.order;

import dev.latido.dsp.pairing.Pairing;
import java.util.List;

/**
 * Lays a patient's streams on one timeline that never runs back, whatever their clocks do. Each
 * stream has an epoch: the time by its device's clock at which the timeline reads zero. Epochs are
 * even seconds, so that an even second of the timeline is one for every device.
 */
final class Timeline {
  static final long CLOCK_OFFSET_MICROS = (long) (Pairing.CLOCK_OFFSET_SECONDS * 1e6);

  private static final long EVEN_MICROS = 2_000_000;

  /** Streams of one device that have jumped to times this close have jumped together. */
  private static final long SAME_JUMP_MICROS = 10_000_000;

  /** Two backlogs of one patient are not further apart than a day. */
  private static final long LONGEST_BACKLOG_MICROS = 86_400_000_000L;

  private Timeline() {}

  /** Chooses the epoch of a stream that starts with {@code first}. */
  static long epochMicros(
      List<StreamOrder> all, StreamOrder starting, ReceivedChunk first, boolean jumped) {
    StreamOrder partner = null;
    PlacedStream latest = null;
    for (StreamOrder order : all) {
      PlacedStream stream = order.stream();
      if (stream.hasStarted() && (latest == null || stream.headSeconds() > latest.headSeconds())) {
        latest = stream;
      }
      boolean steady = order != starting && stream.isRunning() && !(jumped && order.isUnsettled());
      if (steady && (partner == null || isSameDevice(stream, first))) {
        partner = order;
      }
    }
    if (partner != null) {
      return beside(partner.stream(), starting, first, jumped);
    }
    if (latest == null) {
      return floorToEven(first.startMicros());
    }
    long latestMicros = Math.round(latest.headSeconds() * 1e6);
    PlacedStream before = isSameDevice(starting.stream(), first) ? starting.stream() : latest;
    boolean follows = first.startMicros() - before.epochMicros() > latestMicros - SAME_JUMP_MICROS;
    return follows && !jumped
        ? before.epochMicros()
        : floorToEven(first.startMicros() - latestMicros);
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
    long allowed;
    if (isSameDevice(partner, first)) {
      allowed = jumped && bothLive ? SAME_JUMP_MICROS : LONGEST_BACKLOG_MICROS;
    } else {
      allowed = bothLive ? CLOCK_OFFSET_MICROS : LONGEST_BACKLOG_MICROS;
    }
    return partner.epochMicros()
        + (Math.abs(apart) <= allowed ? 0 : floorToEven(apart + EVEN_MICROS / 2));
  }

  private static boolean isSameDevice(PlacedStream stream, ReceivedChunk chunk) {
    return stream.hasStarted() && stream.deviceId().equals(chunk.chunk().getDeviceId());
  }

  private static long floorToEven(long micros) {
    return Math.floorDiv(micros, EVEN_MICROS) * EVEN_MICROS;
  }
}
