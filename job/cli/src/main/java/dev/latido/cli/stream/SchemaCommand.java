package dev.latido.cli.stream;

import dev.latido.cli.CommonOptions;
import dev.latido.cli.UsageException;
import java.util.concurrent.Callable;
import org.apache.avro.Schema;
import org.apiguardian.api.API;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code latido schema}. */
@API(status = API.Status.INTERNAL)
@Command(name = "schema", description = "Prints a topic's Avro schema.")
public final class SchemaCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private CommonOptions common;

  @Parameters(paramLabel = "NAME", description = "A topic, such as ecg or alerts.")
  private String name;

  @Override
  public Integer call() {
    Schema schema = TopicNames.find(name, common.settings()).schema();
    if (schema == null) {
      throw new UsageException(
          name + " has no Avro schema; its values are FHIR R4 Observations in JSON");
    }
    spec.commandLine().getOut().println(schema.toString(true));
    return 0;
  }
}
