package dev.latido.cli.drill;

import dev.latido.cli.Stop;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.Publisher;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.device.SimulatedDevice;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/**
 * Patients in real time whose hearts pause in turn, so that an asystole is due about every second.
 */
final class PausingFleet implements AutoCloseable {
  static final int PATIENTS = 16;
  static final int PERIOD_SECONDS = 20;
  static final int PAUSE_SECONDS = 7;

  private final Instant start = Instant.now().truncatedTo(ChronoUnit.SECONDS);

  /** Each device has a producer of its own, so that one's hung broker holds up no other. */
  private final List<Publisher> publishers;

  private final CompletableFuture<Void> sending;
  private volatile boolean ending;
  private volatile long seconds;

  PausingFleet(KafkaCluster cluster) {
    // These devices find new partitions and leaders at once, and never give a chunk up.
    KafkaCluster eager =
        new KafkaCluster(
            cluster.bootstrapServers(),
            cluster.topicPrefix(),
            cluster.outputPrefix(),
            Map.of(
                "metadata.max.age.ms",
                "500",
                "retry.backoff.max.ms",
                "250",
                "delivery.timeout.ms",
                "600000"),
            "",
            "");
    publishers = Stream.generate(() -> new Publisher(eager)).limit(PATIENTS).toList();
    sending = CompletableFuture.runAsync(this::send, work -> new Thread(work).start());
  }

  static String idOf(int patient) {
    return "patient-" + patient;
  }

  static double firstPauseSeconds(int patient) {
    return PERIOD_SECONDS * (1 + (double) patient / PATIENTS);
  }

  static Scenario scenarioOf(int patient) {
    return Scenario.seeded(patient)
        .with(Episode.pause(firstPauseSeconds(patient), PAUSE_SECONDS).every(PERIOD_SECONDS));
  }

  /** The partition that Kafka's producer gives a patient. */
  static int partitionOf(int patient, int partitions) {
    return Utils.toPositive(Utils.murmur2(idOf(patient).getBytes(StandardCharsets.UTF_8)))
        % partitions;
  }

  /** From the fleet's start. */
  double secondsAt(Instant time) {
    return Duration.between(start, time).toMillis() / 1e3;
  }

  long sentSeconds() {
    return seconds;
  }

  private void send() {
    List<SimulatedDevice> devices =
        IntStream.range(0, PATIENTS)
            .mapToObj(i -> new SimulatedDevice(idOf(i), scenarioOf(i), start))
            .toList();
    for (long next = 1;
        !ending && !Stop.await(Duration.between(Instant.now(), start.plusSeconds(next)));
        next++) {
      for (int i = 0; i < PATIENTS; i++) {
        devices.get(i).chunksUntil((double) next).forEach(publishers.get(i)::send);
      }
      seconds = next;
    }
    publishers.forEach(Publisher::flush);
  }

  @Override
  public void close() {
    ending = true;
    try {
      sending.join();
    } finally {
      publishers.forEach(Publisher::close);
    }
  }
}
