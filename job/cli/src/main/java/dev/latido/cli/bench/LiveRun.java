package dev.latido.cli.bench;

import static java.util.Objects.requireNonNull;

import dev.latido.cli.CommandException;
import dev.latido.cli.Stop;
import dev.latido.cli.local.LocalFlink;
import dev.latido.connectors.kafka.Publisher;
import dev.latido.connectors.kafka.TopicReader;
import dev.latido.dsp.alarm.AlertType;
import dev.latido.pipeline.KafkaJob;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** A fleet in real time, some of whom have an emergency, and how soon each alert can be read. */
final class LiveRun {
  /**
   * Delays in seconds. Each counts from the moment at which a chunk was due to be sent.
   *
   * @param afterDeciding from the chunk that made the job raise the alert, in rising order
   * @param longestAfterDefinition from the chunk that holds the end of the alert's definition
   * @param missed emergencies whose alert did not come
   * @param toWebhook from the deciding chunk to the incident at a webhook, in rising order
   */
  record Outcome(
      double cpuSecondsPerPatientSecond,
      List<Double> afterDeciding,
      Map<AlertType, Double> longestAfterDefinition,
      int missed,
      List<Double> toWebhook) {}

  static final int SECONDS = 55;

  private static final int MOST_EMERGENCIES = 250;
  private static final int SETTLED_SECOND = 20;
  private static final int EMERGENCY_SPREAD_SECONDS = 20;

  private final LatidoSettings settings;
  private final List<Emergency> emergencies;
  private final StandardFleet fleet;
  private final Map<String, Instant> firstRead = new HashMap<>();
  private final Map<String, Instant> firstPosted = new ConcurrentHashMap<>();
  private double cpuSeconds;

  LiveRun(LatidoSettings settings, int patients) {
    this.settings = settings;
    this.emergencies =
        IntStream.range(0, Math.min(MOST_EMERGENCIES, Math.max(1, patients / 5)))
            .mapToObj(i -> Emergency.of(i, SETTLED_SECOND, EMERGENCY_SPREAD_SECONDS))
            .toList();
    this.fleet =
        new StandardFleet(
            patients, SECONDS, emergencies.stream().map(Emergency::scenario).toList());
  }

  Outcome run(Map<String, String> flinkOptions) {
    try (LocalFlink job =
            LocalFlink.start(flinkOptions, env -> KafkaJob.build(env, settings, note -> {}));
        TopicReader alerts =
            TopicReader.fromStart(settings.kafka().cluster(), List.of(Topic.ALERTS));
        TimedWebhook unused = new TimedWebhook(settings.kafka().cluster(), firstPosted)) {
      job.awaitRunning();
      Instant zero = Instant.ofEpochSecond(Instant.now().getEpochSecond() + 1);
      CompletableFuture<Void> sending = outside("devices", () -> send(zero));
      outside("reader", () -> read(alerts, zero.plusSeconds(SECONDS + 3))).join();
      sending.join();
      if (Stop.isRequested() || job.awaitEnd(Duration.ZERO)) {
        throw new CommandException("the benchmark was stopped");
      }
      return outcome(zero);
    }
  }

  private static CompletableFuture<Void> outside(String name, Runnable work) {
    return CompletableFuture.runAsync(work, task -> new Thread(task, Cpu.OUTSIDE + name).start());
  }

  private void send(Instant zero) {
    try (Publisher publisher = new Publisher(settings.kafka().cluster())) {
      for (int second = 1; second <= SECONDS && !Stop.isRequested(); second++) {
        if (second == SECONDS - 3 * Backlog.CHECKPOINT_SECONDS + 1) {
          cpuSeconds = -Cpu.ofTheJob();
        }
        for (int patient = 0; patient < fleet.patients(); patient++) {
          Stop.await(Duration.between(Instant.now(), fleet.sentAt(zero, patient, second)));
          fleet.chunks(zero, patient, second).forEach(publisher::send);
        }
      }
      cpuSeconds += Cpu.ofTheJob();
      publisher.flush();
    }
  }

  private void read(TopicReader alerts, Instant until) {
    while (Instant.now().isBefore(until) && !Stop.isRequested()) {
      for (TopicReader.Item item : alerts.poll(Duration.ofMillis(100))) {
        try {
          AlertRecord alert = alerts.decode(item, AlertRecord.class);
          firstRead.putIfAbsent(alert.getPatientId() + alert.getType(), Instant.now());
        } catch (BadRecordException e) {
          throw new CommandException("an alert is damaged", e);
        }
      }
    }
  }

  private Outcome outcome(Instant zero) {
    List<Double> afterDeciding = new ArrayList<>();
    List<Double> toWebhook = new ArrayList<>();
    Map<AlertType, Double> afterDefinition = new EnumMap<>(AlertType.class);
    for (int i = 0; i < emergencies.size(); i++) {
      Emergency emergency = emergencies.get(i);
      int patient = fleet.patientOf(i);
      String key = StandardFleet.id(patient) + emergency.type();
      OptionalInt deciding =
          DecidingChunk.secondOf(
              emergency.type(), fleet, zero, patient, SECONDS, settings.session(true));
      if (deciding.isPresent() && firstRead.containsKey(key)) {
        Instant read = requireNonNull(firstRead.get(key));
        int completing = (int) Math.ceil(emergency.completeSeconds());
        afterDeciding.add(seconds(fleet.sentAt(zero, patient, deciding.getAsInt()), read));
        Optional.ofNullable(firstPosted.get(key))
            .ifPresent(
                posted ->
                    toWebhook.add(
                        seconds(fleet.sentAt(zero, patient, deciding.getAsInt()), posted)));
        afterDefinition.merge(
            emergency.type(), seconds(fleet.sentAt(zero, patient, completing), read), Math::max);
      }
    }
    afterDeciding.sort(null);
    toWebhook.sort(null);
    return new Outcome(
        cpuSeconds / (3 * Backlog.CHECKPOINT_SECONDS) / fleet.patients(),
        afterDeciding,
        afterDefinition,
        emergencies.size() - afterDeciding.size(),
        toWebhook);
  }

  private static double seconds(Instant from, Instant to) {
    return Duration.between(from, to).toMillis() / 1e3;
  }
}
