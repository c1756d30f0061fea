package dev.latido.cli.stream;

import dev.latido.cli.BrokerOptions;
import dev.latido.cli.UsageException;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.TopicAdmin;
import dev.latido.schema.Topic;
import dev.latido.simulator.Ward;
import dev.latido.simulator.device.HabitPlayer;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code latido simulate}. */
@Command(
    name = "simulate",
    description = "Publishes simulated patients. The first eight have scripted episodes.")
public final class SimulateCommand implements Callable<Integer> {
  private static final int MOST_PATIENTS = 100_000;

  @Spec private CommandSpec spec;
  @Mixin private BrokerOptions broker;

  @Option(names = "--patients", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private int patients = 10;

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      description = "How much signal to publish, such as 60s. Without it, until Ctrl-C.")
  private @Nullable Duration duration;

  @Option(
      names = "--speed",
      paramLabel = "N",
      description = "Times real time; 0 is as fast as possible (default: 1).")
  private double speed = 1;

  @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same signal.")
  private long seed = 1;

  @Option(
      names = "--habits",
      description = "Add a patient for each habit of real devices, such as late uploads.")
  private boolean habits;

  @Option(
      names = "--packed",
      description = "Pack the samples, which takes about a third of the bytes.")
  private boolean packed;

  @Override
  public Integer call() {
    if (patients < 1 || patients > MOST_PATIENTS) {
      throw new UsageException("--patients must be from 1 to " + MOST_PATIENTS);
    }
    Pacer.check(speed);
    if (duration == null && speed != 1) {
      throw new UsageException(
          "--speed needs --duration, so that the signal can end in the present");
    }
    KafkaCluster cluster = broker.settings().kafka().cluster();
    try (TopicAdmin admin = new TopicAdmin(cluster)) {
      admin.require(
          Topic.inputs().stream().filter(topic -> habits || topic.carriesChunks()).toList());
    }
    List<Ward.Bed> beds = IntStream.range(0, patients).mapToObj(i -> Ward.bed(seed, i)).toList();
    PrintWriter err = spec.commandLine().getErr();
    err.println("latido: publishing " + patients + " patients to " + cluster);
    long seconds = duration == null ? Integer.MAX_VALUE : duration.toSeconds();
    long sent =
        Fleet.publish(
            cluster,
            beds,
            start -> habits ? HabitPlayer.ofEach(seed, start) : List.of(),
            seconds,
            speed,
            packed);
    err.println("latido: published " + sent + " s of each");
    return 0;
  }
}
