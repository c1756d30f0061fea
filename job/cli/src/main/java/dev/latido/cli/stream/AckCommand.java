package dev.latido.cli.stream;

import dev.latido.cli.BrokerOptions;
import dev.latido.cli.UsageException;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.Publisher;
import dev.latido.connectors.kafka.TopicAdmin;
import dev.latido.schema.Acknowledgement;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.ChunkLimits;
import dev.latido.schema.SingleObject;
import dev.latido.schema.Topic;
import java.util.List;
import java.util.concurrent.Callable;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code latido ack}. */
@API(status = API.Status.INTERNAL)
@Command(name = "ack", description = "Acknowledges an incident.")
public final class AckCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private BrokerOptions broker;

  @Parameters(index = "0", paramLabel = "PATIENT")
  private String patientId;

  @Parameters(index = "1", paramLabel = "INCIDENT")
  private String incidentId;

  @Option(names = "--by", required = true, paramLabel = "NAME", description = "Who takes it on.")
  private String by;

  @Option(names = "--note", paramLabel = "TEXT", description = "What was found or done.")
  private @Nullable String note;

  @Override
  public Integer call() {
    Acknowledgement given = new Acknowledgement(patientId, incidentId, by, note);
    try {
      ChunkLimits.check(given);
    } catch (BadRecordException e) {
      throw new UsageException(e.detail());
    }
    KafkaCluster cluster = broker.settings().kafka().cluster();
    try (TopicAdmin admin = new TopicAdmin(cluster);
        Publisher publisher = new Publisher(cluster)) {
      admin.require(List.of(Topic.ACKNOWLEDGEMENTS));
      publisher.send(Topic.ACKNOWLEDGEMENTS, patientId, SingleObject.encode(given));
      publisher.flush();
    }
    spec.commandLine()
        .getErr()
        .println("latido: sent; if the incident is unknown, the rejected topic says so");
    return 0;
  }
}
