package dev.latido.cli.drill;

import dev.latido.cli.local.DataFolder;
import dev.latido.cli.local.Logs;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.apache.flink.util.FileUtils;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What {@code deploy/fault-drill} runs. It needs a checkout, so it is not listed. */
@Command(name = "fault-drill", hidden = true, description = "Breaks a local cluster on purpose.")
public final class FaultDrillCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(names = "--cluster-script", required = true, hidden = true)
  private Path script;

  @Override
  public Integer call() throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    Path folder = Files.createTempDirectory("latido-drill-");
    err.println("fault-drill: the logs are in " + folder + ", which stays if the drill fails");
    boolean passed;
    try (ClusterScript cluster = new ClusterScript(script, folder);
        DataFolder reference = DataFolder.open(folder.resolve("undisturbed"))) {
      Logs.sendTo(reference.log());
      passed = new Drill(cluster, out, err).run(reference);
    }
    out.println(passed ? "PASSED" : "FAILED");
    if (passed) {
      FileUtils.deleteDirectory(folder.toFile());
    }
    return passed ? 0 : 1;
  }
}
