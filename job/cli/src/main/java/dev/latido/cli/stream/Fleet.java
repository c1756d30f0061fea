package dev.latido.cli.stream;

import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.Publisher;
import dev.latido.schema.SampleChunk;
import dev.latido.simulator.Ward;
import dev.latido.simulator.device.HabitPlayer;
import dev.latido.simulator.device.SimulatedDevice;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** Publishes simulated patients, each a chunk of each modality every second. */
public final class Fleet {
  private Fleet() {}

  /** Publishes {@code seconds} of signal, or until it is stopped, and returns how many it sent. */
  public static long publish(
      KafkaCluster cluster, List<Ward.Bed> beds, long seconds, double speed) {
    return publish(cluster, beds, start -> List.of(), seconds, speed, false);
  }

  /** The same with the {@code habits} that begin at the fleet's start. */
  static long publish(
      KafkaCluster cluster,
      List<Ward.Bed> beds,
      Function<Instant, List<HabitPlayer>> habits,
      long seconds,
      double speed,
      boolean packed) {
    Pacer pacer = new Pacer(speed, (double) seconds);
    List<HabitPlayer> players = habits.apply(pacer.start());
    List<SimulatedDevice> devices =
        beds.stream()
            .map(bed -> new SimulatedDevice(bed.patientId(), bed.scenario(), pacer.start()))
            .toList();
    long sent = 0;
    try (Publisher publisher = new Publisher(cluster)) {
      Consumer<SampleChunk> send = packed ? publisher::sendPacked : publisher::send;
      while (sent < seconds && sendSecond(devices, sent + 1, pacer, send)) {
        for (HabitPlayer player : players) {
          player
              .nextSecond()
              .forEach(one -> publisher.send(one.topic(), player.patientId(), one.value()));
        }
        sent++;
      }
      publisher.flush();
    }
    return sent;
  }

  private static boolean sendSecond(
      List<SimulatedDevice> devices, long second, Pacer pacer, Consumer<SampleChunk> send) {
    for (int i = 0; i < devices.size(); i++) {
      // Real devices do not all send at the same instant.
      if (!pacer.await(second + (double) i / devices.size())) {
        return false;
      }
      devices.get(i).chunksUntil((double) second).forEach(send);
    }
    return true;
  }
}
