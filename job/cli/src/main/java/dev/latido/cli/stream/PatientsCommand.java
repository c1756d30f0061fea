package dev.latido.cli.stream;

import dev.latido.cli.BrokerOptions;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.Publisher;
import dev.latido.connectors.kafka.TopicAdmin;
import dev.latido.pipeline.input.ProfileFile;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.PatientProfile;
import dev.latido.schema.SingleObject;
import dev.latido.schema.Topic;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code latido patients}. */
@Command(
    name = "patients",
    description = "Manages patients' profiles.",
    subcommands = {PatientsCommand.Apply.class, PatientsCommand.Remove.class})
public final class PatientsCommand {
  @Command(name = "apply", description = "Checks every profile in a file, then publishes them all.")
  static final class Apply implements Callable<Integer> {
    @Spec private CommandSpec spec;
    @Mixin private BrokerOptions broker;

    @Parameters(paramLabel = "FILE", description = "A YAML or JSON list of profiles.")
    private Path file;

    @Override
    public Integer call() {
      LatidoSettings settings = broker.settings();
      List<PatientProfile> profiles =
          ProfileFile.read(file, settings.analysis().installed().rules(), Instant.now());
      publish(
          settings.kafka().cluster(),
          publisher -> {
            for (PatientProfile profile : profiles) {
              publisher.send(Topic.PATIENTS, profile.getPatientId(), SingleObject.encode(profile));
            }
          });
      spec.commandLine().getErr().println("latido: profiles published: " + profiles.size());
      return 0;
    }
  }

  @Command(name = "remove", description = "Removes profiles, so that the settings apply again.")
  static final class Remove implements Callable<Integer> {
    @Mixin private BrokerOptions broker;

    @Parameters(paramLabel = "PATIENT_ID", arity = "1..*")
    private List<String> ids;

    @Override
    public Integer call() {
      publish(
          broker.settings().kafka().cluster(),
          publisher -> ids.forEach(id -> publisher.send(Topic.PATIENTS, id, null)));
      return 0;
    }
  }

  private static void publish(KafkaCluster cluster, Consumer<Publisher> send) {
    try (TopicAdmin admin = new TopicAdmin(cluster)) {
      admin.require(List.of(Topic.PATIENTS));
    }
    try (Publisher publisher = new Publisher(cluster)) {
      send.accept(publisher);
      publisher.flush();
    }
  }
}
