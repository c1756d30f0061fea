package dev.latido.connectors.kafka;

import dev.latido.schema.PackedChunk;
import dev.latido.schema.SampleChunk;
import dev.latido.schema.SingleObject;
import dev.latido.schema.Topic;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Publishes to the input topics, as a device's gateway does. */
@API(status = API.Status.STABLE)
public final class Publisher implements AutoCloseable {
  public static final String CLIENT_ID = "latido-publisher";

  private final KafkaCluster cluster;
  private final KafkaProducer<byte[], byte[]> producer;
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

  public Publisher(KafkaCluster cluster) {
    this.cluster = cluster;
    try {
      producer =
          new KafkaProducer<>(
              cluster.clientProperties(
                  Map.of("client.id", CLIENT_ID, "linger.ms", "10", "batch.size", "262144")),
              new ByteArraySerializer(),
              new ByteArraySerializer());
    } catch (KafkaException e) {
      throw BrokerException.of(cluster, "connect to", e);
    }
  }

  public void send(SampleChunk chunk) {
    send(Topic.of(chunk.getModality()), chunk.getPatientId(), SingleObject.encode(chunk));
  }

  /** Sends it in about a third of the bytes. A job of the first release cannot read that. */
  public void sendPacked(SampleChunk chunk) {
    send(Topic.of(chunk.getModality()), chunk.getPatientId(), new PackedChunk(chunk).encode());
  }

  /** Dates the chunk, for a topic that keeps its producers' timestamps. */
  public void send(SampleChunk chunk, long arrivalMillis) {
    send(
        Topic.of(chunk.getModality()),
        chunk.getPatientId(),
        SingleObject.encode(chunk),
        arrivalMillis);
  }

  /** A null value is a tombstone. */
  public void send(Topic topic, String key, byte @Nullable [] value) {
    send(topic, key, value, null);
  }

  /** The same with a date, for a topic that keeps its producers' timestamps. */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback keeps the first failure.
  public void send(Topic topic, String key, byte @Nullable [] value, @Nullable Long millis) {
    requireNoFailure();
    byte[] keyBytes = key.getBytes(StandardCharsets.UTF_8);
    producer.send(
        new ProducerRecord<>(cluster.nameOf(topic), null, millis, keyBytes, value),
        (written, error) -> failure.compareAndSet(null, error));
  }

  /** Returns once the broker has everything that was sent. */
  public void flush() {
    producer.flush();
    requireNoFailure();
  }

  private void requireNoFailure() {
    Exception first = failure.get();
    if (first != null) {
      throw BrokerException.of(cluster, "publish to", first);
    }
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(5));
  }
}
