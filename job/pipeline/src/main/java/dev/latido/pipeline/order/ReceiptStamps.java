package dev.latido.pipeline.order;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Short packets that a phone stamped when it received them. Their stamps collide and change places,
 * so they are taken in the order in which they came, and the stamps count only on average.
 */
final class ReceiptStamps {
  /** A packet this near to where it belongs follows the one before. */
  static final long TOLERANCE_MICROS = 500_000;

  /** A packet further off than this has another clock, or follows an outage. */
  static final long REACH_MICROS = 3_000_000;

  /** A link's delay moves the stamp of a longer chunk by under half its length. */
  static final long LONGEST_PACKET_MICROS = 600_000;

  /** As many as are looked at, and as few as tell anything. */
  static final int MOST_PACKETS = 256;

  static final int LEAST_PACKETS = 4;

  private static final double COLLISION_SHARE = 0.45;

  private ReceiptStamps() {}

  /** Whether several packets overlap by their stamps, although together they fit the time. */
  static boolean showIn(List<ReceivedChunk> packets) {
    List<ReceivedChunk> sorted =
        packets.stream().sorted(Comparator.comparingLong(ReceivedChunk::startMicros)).toList();
    int collisions = 0;
    long signalMicros = 0;
    for (int i = 0; i < sorted.size(); i++) {
      ReceivedChunk packet = sorted.get(i);
      if (packet.durationMicros() > LONGEST_PACKET_MICROS) {
        return false;
      }
      signalMicros += packet.durationMicros();
      if (i > 0
          && sorted.get(i - 1).endMicros() - packet.startMicros()
              > COLLISION_SHARE * packet.durationMicros()) {
        collisions++;
      }
    }
    return collisions >= 2
        && signalMicros
            < 1.25 * (sorted.get(sorted.size() - 1).endMicros() - sorted.get(0).startMicros())
                + TOLERANCE_MICROS;
  }

  /**
   * The signal that was lost before a run of packets, or 0. After a stall the first are stamped
   * late, so the later half decides.
   */
  static long lostMicros(List<ReceivedChunk> run, long headMicros) {
    long[] lateMicros = new long[run.size()];
    long expected = headMicros;
    for (int i = 0; i < lateMicros.length; i++) {
      lateMicros[i] = run.get(i).startMicros() - expected;
      expected += run.get(i).durationMicros();
    }
    Arrays.sort(lateMicros, lateMicros.length / 2, lateMicros.length);
    long median = lateMicros[3 * lateMicros.length / 4];
    return median > TOLERANCE_MICROS / 2 ? median : 0;
  }
}
