package dev.latido.cli.notify;

import static java.util.Objects.requireNonNullElse;

import dev.latido.connectors.kafka.Framing;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.TopicAdmin;
import dev.latido.connectors.message.RecordJson;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.IncidentRecord;
import dev.latido.schema.SingleObject;
import dev.latido.schema.StatusRecord;
import dev.latido.schema.Topic;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Delivers incidents to one receiver, on a thread and in a consumer group of its own. The group's
 * offsets are those of the oldest undelivered records, so a crash repeats some and loses none.
 */
@API(status = API.Status.INTERNAL)
public final class Notifier implements Runnable {

  private static final Duration POLL = Duration.ofMillis(50);
  private static final Duration CHORES_EVERY = Duration.ofSeconds(1);
  private static final int MOST_QUEUED = 20_000;
  private static final int MOST_REMEMBERED = 100_000;
  private static final int MOST_WAVEFORMS = 1000;

  /** An alert and its incident are sent together, but to two topics. */
  private static final long WAVEFORM_WAIT_MILLIS = 500;

  private final KafkaCluster cluster;
  private final Receiver receiver;
  private final Predicate<IncidentRecord> wanted;
  private final boolean withWaveforms;
  private final Consumer<String> notes;
  private final Framing framing;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final DeliveryQueue queue;
  private final Instant started = Instant.now();
  private final JobWatch job = new JobWatch(started);
  private final Map<String, Integer> sequences = new LinkedHashMap<>();
  private final Map<String, AlertRecord> alerts = new LinkedHashMap<>();
  private final Map<TopicPartition, Long> delivered = new HashMap<>();
  private final Map<TopicPartition, Long> read = new HashMap<>();

  /**
   * For a receiver that is new: the last record of each incident from before it, while those are
   * read.
   */
  private @Nullable Map<String, DeliveryQueue.Queued> history;

  private long lastIncidentMillis;
  private volatile boolean ending;

  /** Connects, or throws a BrokerException. {@code notes} gets a line for each failure. */
  public Notifier(
      KafkaCluster cluster,
      Receiver receiver,
      Predicate<IncidentRecord> wanted,
      boolean withWaveforms,
      Consumer<String> notes) {
    this.cluster = cluster;
    this.receiver = receiver;
    this.wanted = wanted;
    this.withWaveforms = withWaveforms;
    this.notes = notes;
    try (TopicAdmin admin = new TopicAdmin(cluster)) {
      admin.require(List.of(Topic.INCIDENTS, Topic.STATUS));
    }
    framing = new Framing(cluster);
    queue = new DeliveryQueue(receiver, notes);
    Properties properties =
        cluster.clientProperties(
            Map.of(
                "group.id",
                cluster.outputPrefix() + "notify-" + receiver.identity(),
                "auto.offset.reset",
                "earliest",
                "fetch.max.wait.ms",
                "100"));
    properties.put("enable.auto.commit", "false");
    consumer =
        new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    assign();
    consumer
        .committed(Set.copyOf(partitionsOf(Topic.INCIDENTS)))
        .forEach(
            (partition, offset) -> {
              if (offset != null) {
                delivered.put(partition, offset.offset());
              }
            });
    history = delivered.isEmpty() ? new LinkedHashMap<>() : null;
  }

  /** Runs until {@link #stop}. */
  @Override
  public void run() {
    try (consumer) {
      Instant chores = Instant.now();
      while (!ending) {
        ConsumerRecords<byte[], byte[]> records = consumer.poll(POLL);
        records.forEach(this::take);
        endHistory(records.isEmpty());
        // A receiver that is slow leaves heartbeats unread, which must not look like a silence.
        if (records.count() < ConsumerConfig.DEFAULT_MAX_POLL_RECORDS) {
          job.check(Instant.now())
              .ifPresent(news -> queue.add(new DeliveryQueue.Queued(news, null, 0)));
        }
        queue.deliver(this::complete);
        if (Instant.now().isAfter(chores)) {
          chores = Instant.now().plus(CHORES_EVERY);
          doChores();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  public void stop() {
    ending = true;
  }

  /** Incidents are read from their first, to know which are open. The others only from now. */
  private void assign() {
    List<TopicPartition> present = new ArrayList<>(partitionsOf(Topic.STATUS));
    present.addAll(withWaveforms ? partitionsOf(Topic.ALERTS) : List.of());
    List<TopicPartition> incidents = partitionsOf(Topic.INCIDENTS);
    Set<TopicPartition> known = Set.copyOf(consumer.assignment());
    consumer.assign(Stream.concat(present.stream(), incidents.stream()).toList());
    incidents.stream()
        .filter(one -> !known.contains(one))
        .forEach(one -> consumer.seekToBeginning(List.of(one)));
    present.stream()
        .filter(one -> !known.contains(one))
        .forEach(one -> consumer.seekToEnd(List.of(one)));
  }

  private List<TopicPartition> partitionsOf(Topic topic) {
    return consumer.partitionsFor(cluster.nameOf(topic)).stream()
        .map(info -> new TopicPartition(info.topic(), info.partition()))
        .toList();
  }

  private void take(ConsumerRecord<byte[], byte[]> record) {
    try {
      Topic topic =
          Topic.named(record.topic().substring(cluster.outputPrefix().length())).orElseThrow();
      SpecificRecord value =
          SingleObject.decode(
              framing.toSingleObject(topic, requireNonNullElse(record.value(), new byte[0])),
              SpecificRecord.class);
      if (value instanceof IncidentRecord incident) {
        takeIncident(incident, record);
      } else if (value instanceof StatusRecord status) {
        job.health().add(status, Math.min(record.timestamp(), System.currentTimeMillis()));
      } else if (value instanceof AlertRecord alert && alert.getState().equals("RAISED")) {
        remember(alerts, alert.getAlertId(), alert, MOST_WAVEFORMS);
      }
    } catch (BadRecordException e) {
      notes.accept(
          "skipped offset %d of %s-%d: %s"
              .formatted(record.offset(), record.topic(), record.partition(), e.detail()));
    }
  }

  private void takeIncident(IncidentRecord incident, ConsumerRecord<byte[], byte[]> record) {
    TopicPartition partition = new TopicPartition(record.topic(), record.partition());
    read.put(partition, record.offset() + 1);
    boolean repeat = incident.getSequence() <= sequences.getOrDefault(incident.getIncidentId(), 0);
    if (repeat || !(wanted.test(incident) || sequences.containsKey(incident.getIncidentId()))) {
      return;
    }
    remember(sequences, incident.getIncidentId(), incident.getSequence(), MOST_REMEMBERED);
    DeliveryQueue.Queued queued =
        new DeliveryQueue.Queued(Notification.of(incident), partition, record.offset());
    if (record.offset() < delivered.getOrDefault(partition, 0L)) {
      receiver.recall(queued.notification());
    } else if (history != null && record.timestamp() < started.toEpochMilli()) {
      history.compute(
          incident.getIncidentId(),
          (id, before) -> incident.getState().equals("CLOSED") ? null : queued);
    } else {
      DeliveryQueue.Queued before =
          history == null ? null : history.remove(incident.getIncidentId());
      Stream.ofNullable(before).forEach(queue::add);
      lastIncidentMillis = System.currentTimeMillis();
      queue.add(queued);
    }
  }

  /** A new receiver is told only of those earlier incidents that are still open. */
  private void endHistory(boolean idle) {
    if (history != null
        && (partitionsOf(Topic.INCIDENTS).stream()
                .allMatch(one -> consumer.currentLag(one).orElse(1) == 0)
            || (idle && Instant.now().isAfter(started.plusSeconds(10))))) {
      history.values().forEach(queue::add);
      history = null;
    }
  }

  /** Adds the alert's waveforms if they are asked for. Returns false while they may yet come. */
  private boolean complete(Notification notification) {
    if (!withWaveforms || !notification.data().hasNonNull("alert_id")) {
      return true;
    }
    AlertRecord alert = alerts.get(notification.data().get("alert_id").asText());
    if (alert != null) {
      notification.data().set("alert", RecordJson.of(alert));
    }
    return alert != null || System.currentTimeMillis() > lastIncidentMillis + WAVEFORM_WAIT_MILLIS;
  }

  private void doChores() throws InterruptedException {
    assign();
    List<TopicPartition> incidents = partitionsOf(Topic.INCIDENTS);
    if (queue.size() > MOST_QUEUED) {
      consumer.pause(incidents);
    } else {
      consumer.resume(incidents);
    }
    if (history != null) {
      return;
    }
    Map<TopicPartition, Long> oldest = queue.oldestOffsets();
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    for (TopicPartition one : incidents) {
      offsets.put(
          one,
          new OffsetAndMetadata(
              Math.max(
                  delivered.getOrDefault(one, 0L),
                  oldest.getOrDefault(one, read.getOrDefault(one, 0L)))));
    }
    consumer.commitAsync(offsets, (done, error) -> {});
    try {
      // What was firing when the last run ended may have been resolved since.
      if (incidents.stream().allMatch(one -> consumer.currentLag(one).orElse(0) == 0)) {
        receiver.keepUp();
      }
    } catch (IOException e) {
      notes.accept(receiver + " did not take the renewal of its alerts (" + e + ")");
    }
  }

  private static <V> void remember(Map<String, V> latest, String key, V value, int most) {
    latest.remove(key);
    latest.put(key, value);
    if (latest.size() > most) {
      latest.remove(latest.keySet().iterator().next());
    }
  }
}
