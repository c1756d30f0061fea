package dev.latido.cli.stream;

import dev.latido.cli.CommonOptions;
import dev.latido.cli.UsageException;
import dev.latido.schema.PackedChunk;
import dev.latido.schema.SampleChunk;
import java.util.concurrent.Callable;
import org.apache.avro.Schema;
import org.apiguardian.api.API;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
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

  @Option(names = "--packed", description = "The version of a chunk whose samples are packed.")
  private boolean packed;

  @Override
  public Integer call() {
    Schema schema = TopicNames.find(name, common.settings()).schema();
    if (schema == null) {
      throw new UsageException(
          name + " has no Avro schema; its values are FHIR R4 Observations in JSON");
    }
    if (packed && !schema.equals(SampleChunk.getClassSchema())) {
      throw new UsageException("only ecg, ppg and accelerometer can be packed");
    }
    spec.commandLine().getOut().println((packed ? PackedChunk.schema() : schema).toString(true));
    return 0;
  }
}
