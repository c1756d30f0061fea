package dev.latido.cli.stream;

import dev.latido.cli.BrokerOptions;
import dev.latido.cli.Stop;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.TopicReader;
import dev.latido.connectors.message.RecordJson;
import dev.latido.connectors.result.SafeText;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.TopicSpec;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code latido tail}. */
@Command(name = "tail", description = "Prints a topic's committed records as JSON lines.")
public final class TailCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private BrokerOptions broker;

  @Parameters(paramLabel = "NAME", description = "A topic, such as vitals or alerts.")
  private String name;

  @Option(names = "--from-start", description = "Print what the topic already holds, too.")
  private boolean fromStart;

  @Option(
      names = "--until-idle",
      paramLabel = "TIME",
      description = "End when no record has come for this long, such as 10s.")
  private @Nullable Duration untilIdle;

  @Override
  public Integer call() {
    LatidoSettings settings = broker.settings();
    KafkaCluster cluster = settings.kafka().cluster();
    Map<TopicSpec, Instant> start =
        Map.of(TopicNames.find(name, settings), fromStart ? Instant.EPOCH : Instant.MAX);
    PrintWriter out = spec.commandLine().getOut();
    try (TopicReader reader = TopicReader.of(cluster, start)) {
      long heardNanos = System.nanoTime();
      while (!Stop.isRequested() && !out.checkError()) {
        List<TopicReader.Item> items = reader.poll(Duration.ofMillis(200));
        items.forEach(item -> print(item, reader, out));
        if (!items.isEmpty()) {
          heardNanos = System.nanoTime();
        } else if (untilIdle != null && System.nanoTime() - heardNanos > untilIdle.toNanos()) {
          // This fails if the quiet is that of a broker that has gone.
          reader.lag(Duration.ofSeconds(10));
          break;
        }
      }
    }
    return 0;
  }

  private void print(TopicReader.Item item, TopicReader reader, PrintWriter out) {
    byte[] value = item.value();
    try {
      String json =
          item.spec().schema() == null && value != null
              ? new String(value, StandardCharsets.UTF_8)
              : RecordJson.of(reader.decode(item)).toString();
      out.print(RecordJson.inAscii(json) + "\n");
    } catch (BadRecordException e) {
      String key = SafeText.forTerminal(SafeText.quoted(item.key()));
      spec.commandLine().getErr().println("latido: skipped a record of " + key + ": " + e.detail());
    }
  }
}
