package dev.latido.connectors.kafka;

import dev.latido.connectors.message.OutputMessage;
import dev.latido.schema.SingleObject;
import dev.latido.schema.StatusRecord;
import dev.latido.schema.Topic;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.flink.api.connector.sink2.CommittingSinkWriter;
import org.apache.flink.api.connector.sink2.StatefulSinkWriter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/**
 * One subtask of {@link AlertSink}. It adds to each heartbeat how long alerts have been waiting.
 */
final class AlertWriter
    implements StatefulSinkWriter<OutputMessage, OutputMessage>,
        CommittingSinkWriter<OutputMessage, OutputMessage> {
  private record Unsent(OutputMessage message, long sinceMillis) {}

  private static final String FOREVER_MILLIS = Integer.toString(Integer.MAX_VALUE);

  private final RecordRouter router;
  private final KafkaProducer<byte[], byte[]> producer;
  private final NavigableMap<Long, Unsent> unsent = new ConcurrentSkipListMap<>();
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
  private final int statusPartitions;
  private long sequence;

  AlertWriter(KafkaCluster cluster, OutputPlan plan, MetricGroup metrics) {
    router = new RecordRouter(cluster, plan);
    producer =
        new KafkaProducer<>(
            cluster.clientProperties(
                Map.of(
                    "linger.ms",
                    "0",
                    // When a leader hangs, an idempotent producer may hold up every partition until
                    // it
                    // answers. One request at a time keeps the order, and a retry may repeat an
                    // alert.
                    "enable.idempotence",
                    "false",
                    "max.in.flight.requests.per.connection",
                    "1",
                    "request.timeout.ms",
                    "4000",
                    "delivery.timeout.ms",
                    FOREVER_MILLIS,
                    "max.block.ms",
                    FOREVER_MILLIS,
                    "metadata.max.idle.ms",
                    FOREVER_MILLIS,
                    "retry.backoff.max.ms",
                    "250")),
            new ByteArraySerializer(),
            new ByteArraySerializer());
    // A first send would wait for its topic's metadata, perhaps from a broker that hangs by then.
    producer.partitionsFor(cluster.nameOf(Topic.ALERTS));
    producer.partitionsFor(cluster.nameOf(Topic.INCIDENTS));
    statusPartitions = producer.partitionsFor(cluster.nameOf(Topic.STATUS)).size();
    metrics.gauge("unsentAlertsMillis", this::oldestUnsentMillis);
  }

  @Override
  public void write(OutputMessage message, Context context) throws IOException {
    if (message.topicName().equals(Topic.STATUS.shortName())) {
      beat(message);
    } else {
      send(message);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback keeps the first failure.
  void send(OutputMessage message) throws IOException {
    requireNoFailure();
    long number = sequence++;
    unsent.put(number, new Unsent(message, System.currentTimeMillis()));
    producer.send(
        router.route(message),
        (written, error) -> {
          if (error == null) {
            unsent.remove(number);
          }
          failure.compareAndSet(null, error);
        });
  }

  /** Heartbeats take the partitions in turn, so one that is away does not silence them. */
  @SuppressWarnings("FutureReturnValueIgnored")
  private void beat(OutputMessage message) throws IOException {
    requireNoFailure();
    StatusRecord status = SingleObject.decodeOwn(message.value(), StatusRecord.class);
    status.setUnsentAlertsMs(oldestUnsentMillis());
    ProducerRecord<byte[], byte[]> record =
        router.route(OutputMessage.of(Topic.STATUS, message.key(), status));
    int partition = Math.floorMod(status.getTime().getEpochSecond(), statusPartitions);
    producer.send(
        new ProducerRecord<>(record.topic(), partition, record.key(), record.value()),
        (written, error) -> failure.compareAndSet(null, error));
  }

  private long oldestUnsentMillis() {
    Map.Entry<Long, Unsent> oldest = unsent.firstEntry();
    return oldest == null
        ? 0
        : Math.max(0, System.currentTimeMillis() - oldest.getValue().sinceMillis);
  }

  private void requireNoFailure() throws IOException {
    Exception first = failure.get();
    if (first != null) {
      throw new IOException("Kafka refuses an alert or a heartbeat", first);
    }
  }

  @Override
  public void flush(boolean endOfInput) throws IOException {
    if (endOfInput) {
      producer.flush();
    }
    requireNoFailure();
  }

  @Override
  public List<OutputMessage> snapshotState(long checkpointId) {
    return unsent.values().stream().map(Unsent::message).toList();
  }

  @Override
  public Collection<OutputMessage> prepareCommit() {
    return List.of();
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(2));
  }
}
