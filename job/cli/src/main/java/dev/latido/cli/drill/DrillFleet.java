package dev.latido.cli.drill;

import dev.latido.cli.Stop;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.Publisher;
import dev.latido.connectors.kafka.TopicAdmin;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Ward;
import dev.latido.simulator.device.HabitPlayer;
import dev.latido.simulator.device.SimulatedDevice;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A ward, with a patient for each habit of real devices, that has been sending for ten minutes
 * before the job starts, and goes on sending.
 */
final class DrillFleet implements AutoCloseable {
  static final int BACKLOG_SECONDS = 600;

  private static final int PATIENTS = 24;

  private final List<Ward.Bed> beds =
      IntStream.range(0, PATIENTS).mapToObj(i -> Ward.bed(1, i)).toList();
  private final Instant start =
      Instant.now().truncatedTo(ChronoUnit.SECONDS).minusSeconds(BACKLOG_SECONDS);
  private final List<SimulatedDevice> devices =
      beds.stream()
          .map(bed -> new SimulatedDevice(bed.patientId(), bed.scenario(), start))
          .toList();
  private final List<HabitPlayer> habits = HabitPlayer.ofEach(1, start);
  private final Publisher publisher;
  private final CompletableFuture<Void> live;
  private volatile boolean ending;
  private long second = 1;

  /** Lays down the backlog with its arrival times in the past, then sends in real time. */
  DrillFleet(KafkaCluster cluster, TopicAdmin admin) {
    publisher = new Publisher(cluster);
    admin.acceptDatedInput(true);
    while (due().isBefore(Instant.now())) {
      sendSecond();
    }
    publisher.flush();
    admin.acceptDatedInput(false);
    live = CompletableFuture.runAsync(this::sendInRealTime);
  }

  /** The patients whose devices never fall silent by themselves. */
  Set<String> steadyPatients() {
    return beds.stream()
        .filter(
            bed ->
                bed.scenario().episodes().stream().noneMatch(e -> e.kind() == Episode.Kind.SILENCE))
        .map(Ward.Bed::patientId)
        .collect(Collectors.toSet());
  }

  private void sendInRealTime() {
    while (!ending && !Stop.await(Duration.between(Instant.now(), due()))) {
      sendSecond();
    }
    publisher.flush();
  }

  private Instant due() {
    return start.plusSeconds(second);
  }

  private void sendSecond() {
    for (SimulatedDevice device : devices) {
      device
          .chunksUntil((double) second)
          .forEach(chunk -> publisher.send(chunk, due().toEpochMilli()));
    }
    for (HabitPlayer player : habits) {
      player
          .nextSecond()
          .forEach(
              one ->
                  publisher.send(
                      one.topic(), player.patientId(), one.value(), due().toEpochMilli()));
    }
    second++;
  }

  @Override
  public void close() {
    ending = true;
    try (publisher) {
      live.join();
    }
  }
}
