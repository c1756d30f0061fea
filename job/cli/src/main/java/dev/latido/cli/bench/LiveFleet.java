package dev.latido.cli.bench;

import dev.latido.cli.CommandException;
import dev.latido.cli.Stop;
import dev.latido.connectors.kafka.Publisher;
import dev.latido.connectors.kafka.TopicReader;
import dev.latido.dsp.alarm.AlertType;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A fleet in real time, some of whom have an emergency, and when each alert could be read. */
final class LiveFleet {
  /**
   * One emergency.
   *
   * @param key the patient's id and the alert's type
   * @param deciding when the chunk that made the job raise the alert was due to be sent
   * @param completing the same for the chunk that holds the end of the alert's definition
   * @param read null if it never came
   */
  record Call(
      String key, AlertType type, Instant deciding, Instant completing, @Nullable Instant read) {}

  private static final int MOST_EMERGENCIES = 250;

  private final LatidoSettings settings;
  private final int seconds;
  private final List<Emergency> emergencies;
  private final StandardFleet fleet;
  private final Map<String, Instant> firstRead = new HashMap<>();
  private Instant zero = Instant.EPOCH;

  /** The emergencies begin from one second of the run to another. */
  LiveFleet(
      LatidoSettings settings, int patients, int seconds, int firstEmergency, int lastEmergency) {
    this.settings = settings;
    this.seconds = seconds;
    emergencies =
        IntStream.range(0, Math.min(MOST_EMERGENCIES, Math.max(1, patients / 5)))
            .mapToObj(i -> Emergency.of(i, firstEmergency, lastEmergency - firstEmergency))
            .toList();
    fleet =
        new StandardFleet(
            patients, seconds, emergencies.stream().map(Emergency::scenario).toList());
  }

  /**
   * Starts the devices. The result is complete when they have ended, and every alert has come or
   * {@code patience} has passed.
   *
   * @param beforeSecond is told on the devices' thread which second they are about to send
   */
  CompletableFuture<Void> start(Duration patience, IntConsumer beforeSecond) {
    TopicReader alerts = TopicReader.fromStart(settings.kafka().cluster(), List.of(Topic.ALERTS));
    zero = Instant.ofEpochSecond(Instant.now().getEpochSecond() + 1);
    return CompletableFuture.allOf(
        outside("devices", () -> send(beforeSecond)),
        outside("reader", () -> read(alerts, patience)));
  }

  private static CompletableFuture<Void> outside(String name, Runnable work) {
    return CompletableFuture.runAsync(work, task -> new Thread(task, Cpu.OUTSIDE + name).start());
  }

  private void send(IntConsumer beforeSecond) {
    try (Publisher publisher = new Publisher(settings.kafka().cluster())) {
      for (int second = 1; second <= seconds && !Stop.isRequested(); second++) {
        beforeSecond.accept(second);
        for (int patient = 0; patient < fleet.patients(); patient++) {
          Stop.await(Duration.between(Instant.now(), fleet.sentAt(zero, patient, second)));
          String id = StandardFleet.id(patient);
          fleet.send(zero, patient, second, (topic, value) -> publisher.send(topic, id, value));
        }
      }
      beforeSecond.accept(seconds + 1);
      publisher.flush();
    }
  }

  private void read(TopicReader alerts, Duration patience) {
    Instant end = zero.plusSeconds(seconds + 3L);
    try (alerts) {
      while (!Stop.isRequested()
          && Instant.now().isBefore(allHaveCome() ? end : end.plus(patience))) {
        for (TopicReader.Item item : alerts.poll(Duration.ofMillis(100))) {
          AlertRecord alert = alerts.decode(item, AlertRecord.class);
          firstRead.putIfAbsent(alert.getPatientId() + alert.getType(), Instant.now());
        }
      }
    } catch (BadRecordException e) {
      throw new CommandException("an alert is damaged", e);
    }
  }

  private boolean allHaveCome() {
    return IntStream.range(0, emergencies.size())
        .mapToObj(this::keyOf)
        .allMatch(firstRead::containsKey);
  }

  private String keyOf(int emergency) {
    return StandardFleet.id(fleet.patientOf(emergency)) + emergencies.get(emergency).type();
  }

  /** One for each emergency, once the run is over. */
  List<Call> calls() {
    if (Stop.isRequested()) {
      throw new CommandException("the benchmark was stopped");
    }
    List<Call> calls = new ArrayList<>();
    for (int i = 0; i < emergencies.size(); i++) {
      Emergency emergency = emergencies.get(i);
      int patient = fleet.patientOf(i);
      int completing = (int) Math.ceil(emergency.completeSeconds());
      OptionalInt deciding =
          DecidingChunk.secondOf(
              emergency.type(), fleet, zero, patient, seconds, settings.session(true));
      calls.add(
          new Call(
              keyOf(i),
              emergency.type(),
              fleet.sentAt(zero, patient, deciding.orElse(completing)),
              fleet.sentAt(zero, patient, completing),
              deciding.isPresent() ? firstRead.get(keyOf(i)) : null));
    }
    return calls;
  }

  static double seconds(Instant from, Instant to) {
    return Duration.between(from, to).toMillis() / 1e3;
  }
}
