package dev.latido.cli.analyze;

import static java.util.Objects.requireNonNull;

import dev.latido.cli.local.LocalFlink;
import dev.latido.connectors.message.IteratedSource;
import dev.latido.connectors.message.OutputMessage;
import dev.latido.pipeline.FlinkOptions;
import dev.latido.pipeline.LatidoGraph;
import dev.latido.pipeline.input.InputSerializer;
import dev.latido.pipeline.settings.LatidoSettings;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Runs the job's graph in this process, from recordings to result files. */
record FileJob(RecordingMessages input, ResultFiles output) {
  /** Flink serializes a source and a sink, so they find the open files by a key. */
  private static final Map<UUID, FileJob> RUNNING = new ConcurrentHashMap<>();

  private static final Duration PROGRESS_INTERVAL = Duration.ofMillis(250);

  /** Returns when every recording is analysed, and calls {@code progress} until then. */
  void run(LatidoSettings settings, Runnable progress) {
    UUID id = UUID.randomUUID();
    Map<String, String> options = new HashMap<>(settings.flink());
    options.put("restart-strategy.type", "none");
    RUNNING.put(id, this);
    try (LocalFlink flink = LocalFlink.start(options, env -> build(env, settings, id))) {
      while (!flink.awaitEnd(PROGRESS_INTERVAL)) {
        progress.run();
      }
    } finally {
      RUNNING.remove(id);
    }
  }

  private static void build(StreamExecutionEnvironment env, LatidoSettings settings, UUID id) {
    FlinkOptions.apply(env, settings);
    env.getCheckpointConfig().disableCheckpointing();
    IteratedSource source = new IteratedSource(() -> requireNonNull(RUNNING.get(id)).input);
    LatidoGraph.build(
        env.fromSource(
                source, WatermarkStrategy.noWatermarks(), "input", new InputSerializer().type())
            .uid("input"),
        settings,
        false,
        new LatidoGraph.Sinks(branch -> new FileSink(id), new FileSink(id)));
  }

  private record FileSink(UUID id) implements Sink<OutputMessage> {
    @Override
    public SinkWriter<OutputMessage> createWriter(WriterInitContext context) {
      ResultFiles files = requireNonNull(RUNNING.get(id)).output;
      return new SinkWriter<>() {
        @Override
        public void write(OutputMessage message, Context ignored) throws IOException {
          files.write(message);
        }

        @Override
        public void flush(boolean endOfInput) {}

        @Override
        public void close() {}
      };
    }
  }
}
