package dev.latido.cli.bench;

import dev.latido.schema.PackedChunk;
import dev.latido.schema.Topic;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.Ward;
import dev.latido.simulator.device.SimulatedDevice;
import java.time.Instant;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * Standard patients, simulated and packed beforehand. Many share a signal, each from another second
 * of it, so that their results do not compress as copies would. Their seconds begin at evenly
 * spread moments.
 */
final class StandardFleet {
  private static final int SIGNALS = 200;
  private static final int STARTS = 50;
  private static final int SECONDS_BETWEEN_STARTS = 5;

  /** It shares no factor with {@link #STARTS}, and puts neighbours' starts far apart. */
  private static final int STRIDE = 19;

  private record Piece(Topic topic, PackedChunk chunk) {}

  private final int patients;
  private final List<Scenario> special;

  /** By signal, then second. The special patients' signals come first. */
  private final List<List<List<Piece>>> pieces;

  /** One patient follows each {@code special} scenario, and the rest are standard. */
  StandardFleet(int patients, int seconds, List<Scenario> special) {
    this.patients = patients;
    this.special = special;
    int latestStart = patients > SIGNALS ? STARTS * SECONDS_BETWEEN_STARTS : 0;
    pieces =
        IntStream.range(0, special.size() + Math.min(SIGNALS, patients))
            .parallel()
            .mapToObj(
                i ->
                    i < special.size()
                        ? simulate(special.get(i), seconds)
                        : simulate(
                            Ward.standard(1, i - special.size()).scenario(), seconds + latestStart))
            .toList();
  }

  private static List<List<Piece>> simulate(Scenario scenario, int seconds) {
    SimulatedDevice device = new SimulatedDevice("", scenario, Instant.EPOCH);
    return IntStream.rangeClosed(1, seconds)
        .mapToObj(
            second ->
                device.chunksUntil(second).stream()
                    .map(chunk -> new Piece(Topic.of(chunk.getModality()), new PackedChunk(chunk)))
                    .toList())
        .toList();
  }

  static String id(int patient) {
    return "patient-" + patient;
  }

  int patients() {
    return patients;
  }

  /** When the chunks that end at {@code second} are sent, if the fleet starts at {@code zero}. */
  Instant sentAt(Instant zero, int patient, int second) {
    return zero.plusSeconds(second).plusMillis(1000L * patient / patients);
  }

  /**
   * Gives a patient's three chunks that end at {@code second}, counted from 1, with their topics.
   */
  void send(Instant zero, int patient, int second, BiConsumer<Topic, byte[]> out) {
    int spacing = patients / Math.max(1, special.size());
    boolean isSpecial = patient % spacing == 0 && patient / spacing < special.size();
    int signal = isSpecial ? patient / spacing : special.size() + patient % SIGNALS;
    int start = isSpecial ? 0 : patient / SIGNALS * STRIDE % STARTS * SECONDS_BETWEEN_STARTS;
    for (Piece piece : pieces.get(signal).get(start + second - 1)) {
      out.accept(piece.topic, piece.chunk.encodeAs(id(patient), sentAt(zero, patient, second - 1)));
    }
  }

  /** The patient who follows one of the special scenarios. They are spread over the second. */
  int patientOf(int specialIndex) {
    return specialIndex * (patients / special.size());
  }
}
