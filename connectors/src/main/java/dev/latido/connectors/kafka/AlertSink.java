package dev.latido.connectors.kafka;

import dev.latido.connectors.message.OutputMessage;
import dev.latido.schema.Topic;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.CommitterInitContext;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.StatefulSinkWriter;
import org.apache.flink.api.connector.sink2.SupportsCommitter;
import org.apache.flink.api.connector.sink2.SupportsWriterState;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apiguardian.api.API;

/**
 * Sends each message at once, and never waits for Kafka: a checkpoint holds the alerts that are
 * still on their way, and a restore sends them again. So one partition that is away holds up no
 * alert of another. It has a committer with nothing to do, since earlier savepoints name one.
 */
@API(status = API.Status.INTERNAL)
public final class AlertSink
    implements Sink<OutputMessage>,
        SupportsWriterState<OutputMessage, OutputMessage>,
        SupportsCommitter<OutputMessage> {
  private static final long serialVersionUID = 1;

  private final KafkaCluster cluster;
  private final OutputPlan plan;

  public AlertSink(KafkaCluster cluster, OutputPlan plan) {
    this.cluster = cluster;
    this.plan = plan;
  }

  @Override
  public SinkWriter<OutputMessage> createWriter(WriterInitContext context) throws IOException {
    return restoreWriter(context, List.of());
  }

  @Override
  public StatefulSinkWriter<OutputMessage, OutputMessage> restoreWriter(
      WriterInitContext context, Collection<OutputMessage> unsent) throws IOException {
    AlertWriter writer = new AlertWriter(cluster, plan, context.metricGroup().addGroup("latido"));
    for (OutputMessage message : unsent) {
      if (message.value().length > 0) {
        writer.send(message);
      }
    }
    return writer;
  }

  @Override
  public SimpleVersionedSerializer<OutputMessage> getWriterStateSerializer() {
    return new UnsentSerializer();
  }

  @Override
  public SimpleVersionedSerializer<OutputMessage> getCommittableSerializer() {
    return new UnsentSerializer();
  }

  @Override
  public Committer<OutputMessage> createCommitter(CommitterInitContext context) {
    return new Committer<>() {
      @Override
      public void commit(Collection<CommitRequest<OutputMessage>> none) {}

      @Override
      public void close() {}
    };
  }

  private static final class UnsentSerializer implements SimpleVersionedSerializer<OutputMessage> {
    /** Lower versions are those of Flink's Kafka sink, whose state has nothing to send. */
    private static final int VERSION = 101;

    @Override
    public int getVersion() {
      return VERSION;
    }

    @Override
    public byte[] serialize(OutputMessage message) throws IOException {
      DataOutputSerializer out = new DataOutputSerializer(message.value().length + 64);
      out.writeUTF(message.topicName());
      out.writeUTF(message.key());
      out.write(message.value());
      return out.getCopyOfBuffer();
    }

    @Override
    public OutputMessage deserialize(int version, byte[] bytes) throws IOException {
      if (version > VERSION) {
        throw new IOException(
            "the unsent alerts have version "
                + version
                + ", but this release reads up to "
                + VERSION);
      }
      if (version < VERSION) {
        return new OutputMessage(Topic.ALERTS, "", new byte[0]);
      }
      DataInputDeserializer in = new DataInputDeserializer(bytes);
      return new OutputMessage(
          in.readUTF(), in.readUTF(), Arrays.copyOfRange(bytes, in.getPosition(), bytes.length));
    }
  }
}
