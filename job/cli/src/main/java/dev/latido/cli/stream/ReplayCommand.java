package dev.latido.cli.stream;

import dev.latido.cli.BrokerOptions;
import dev.latido.cli.recording.Opened;
import dev.latido.cli.recording.RecordingOptions;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.Publisher;
import dev.latido.connectors.kafka.TopicAdmin;
import dev.latido.connectors.recording.Chunks;
import dev.latido.connectors.recording.Recording;
import dev.latido.connectors.recording.RecordingException;
import dev.latido.schema.Micros;
import dev.latido.schema.SampleChunk;
import dev.latido.schema.Samples;
import dev.latido.schema.Topic;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code latido replay}. */
@Command(name = "replay", description = "Publishes recordings side by side, as devices would.")
public final class ReplayCommand implements Callable<Integer> {
  /** A recording's next chunk, and the rest of it. */
  private record Playing(SampleChunk chunk, Chunks rest) {
    double endSeconds() {
      return Chunks.startSeconds(chunk) + Samples.count(chunk) / chunk.getSampleRateHz();
    }
  }

  @Spec private CommandSpec spec;
  @Mixin private BrokerOptions broker;
  @Mixin private RecordingOptions reading;

  @Parameters(paramLabel = "FILE", arity = "1..*", description = "Recordings, or folders of them.")
  private List<Path> files;

  @Option(
      names = "--speed",
      paramLabel = "N",
      description = "Times real time; 0 is as fast as possible (default: 1).")
  private double speed = 1;

  @Option(
      names = "--packed",
      description = "Pack the samples, which takes about a third of the bytes.")
  private boolean packed;

  private final PriorityQueue<Playing> playing =
      new PriorityQueue<>(Comparator.comparingDouble(Playing::endSeconds));
  private boolean broken;

  @Override
  public Integer call() {
    PrintWriter err = spec.commandLine().getErr();
    KafkaCluster cluster = broker.settings().kafka().cluster();
    Opened opened = reading.openAll(files, err);
    double seconds =
        opened.recordings().stream().mapToDouble(Recording::durationSeconds).max().orElse(0);
    Pacer.check(speed);
    try (TopicAdmin admin = new TopicAdmin(cluster)) {
      admin.require(Topic.inputs());
    }
    try (Publisher publisher = new Publisher(cluster)) {
      opened.recordings().forEach(recording -> queueNext(recording.chunks()));
      Pacer pacer = new Pacer(speed, seconds);
      err.printf("latido: publishing %.0f s of signal, dated from %s%n", seconds, pacer.start());
      long sent = 0;
      for (; !playing.isEmpty() && pacer.await(playing.element().endSeconds()); sent++) {
        Playing next = playing.remove();
        SampleChunk chunk = next.chunk();
        chunk.setStartTime(
            Micros.toInstant(Micros.of(pacer.start()) + Micros.of(chunk.getStartTime())));
        if (packed) {
          publisher.sendPacked(chunk);
        } else {
          publisher.send(chunk);
        }
        queueNext(next.rest());
      }
      publisher.flush();
      err.println("latido: published " + sent + " chunks");
    } finally {
      playing.forEach(unfinished -> unfinished.rest().close());
    }
    return broken ? ExitCode.USAGE : opened.exitCode();
  }

  private void queueNext(Chunks chunks) {
    try {
      if (chunks.hasNext()) {
        playing.add(new Playing(chunks.next(), chunks));
        return;
      }
    } catch (RecordingException e) {
      broken = true;
      spec.commandLine().getErr().println("latido: " + e.getMessage());
    }
    chunks.close();
  }
}
