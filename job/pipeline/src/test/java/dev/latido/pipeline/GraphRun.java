package dev.latido.pipeline;

import dev.latido.connectors.message.InputMessage;
import dev.latido.connectors.message.IteratedSource;
import dev.latido.connectors.message.OutputMessage;
import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.input.InputSerializer;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.SingleObject;
import dev.latido.schema.Topic;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** The real graph on a MiniCluster, between a list of messages and a list of results. */
public record GraphRun(List<OutputMessage> output) {
  private static final Queue<OutputMessage> COLLECTED = new ConcurrentLinkedQueue<>();
  private static volatile List<InputMessage> input = List.of();

  public static InputMessage message(Delivery delivery) {
    byte[] key = delivery.patientId().getBytes(StandardCharsets.UTF_8);
    return new InputMessage(
        delivery.topic(), 0, delivery.offset(), delivery.arrivalMillis(), key, delivery.value());
  }

  public static GraphRun of(
      List<InputMessage> messages, int parallelism, Map<String, String> values) throws Exception {
    input =
        messages.stream().sorted(Comparator.comparingLong(InputMessage::arrivalMillis)).toList();
    COLLECTED.clear();
    StreamExecutionEnvironment env = environment(values);
    env.setParallelism(parallelism).getCheckpointConfig().disableCheckpointing();
    env.execute();
    return new GraphRun(List.copyOf(COLLECTED));
  }

  static StreamExecutionEnvironment environment(Map<String, String> values) {
    Configuration loopback = new Configuration();
    for (String key :
        List.of(
            "rest.bind-address",
            "jobmanager.bind-host",
            "taskmanager.bind-host",
            "taskmanager.host")) {
      loopback.setString(key, "127.0.0.1");
    }
    StreamExecutionEnvironment env = StreamExecutionEnvironment.createLocalEnvironment(loopback);
    LatidoSettings settings = LatidoSettings.of(values);
    FlinkOptions.apply(env, settings);
    LatidoGraph.build(
        env.fromSource(
                new IteratedSource(() -> input.iterator()),
                WatermarkStrategy.noWatermarks(),
                "input",
                new InputSerializer().type())
            .uid("input"),
        settings,
        true,
        new LatidoGraph.Sinks(branch -> new Collecting(), new Collecting()));
    return env;
  }

  public <T extends SpecificRecord> List<T> records(Topic topic, Class<T> type)
      throws BadRecordException {
    List<T> records = new ArrayList<>();
    for (OutputMessage message : output) {
      if (message.topic() == topic) {
        records.add(SingleObject.decode(message.value(), type));
      }
    }
    return records;
  }

  private record Collecting() implements Sink<OutputMessage>, SinkWriter<OutputMessage> {
    @Override
    public SinkWriter<OutputMessage> createWriter(WriterInitContext context) {
      return this;
    }

    @Override
    public void write(OutputMessage message, Context context) {
      COLLECTED.add(message);
    }

    @Override
    public void flush(boolean endOfInput) {}

    @Override
    public void close() {}
  }
}
