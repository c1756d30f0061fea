package dev.latido.cli.drill;

import dev.latido.cli.UsageException;
import dev.latido.cli.local.DataFolder;
import dev.latido.cli.local.Logs;
import dev.latido.dsp.settings.SettingValues;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import org.apache.flink.util.FileUtils;
import org.jspecify.annotations.Nullable;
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

  @Option(
      names = "--random",
      paramLabel = "N",
      description = "Deal N faults of all kinds to a replicated cluster.")
  private int faults;

  @Option(names = "--seed", paramLabel = "N", description = "The same seed deals the same faults.")
  private long seed = 1;

  @Option(
      names = "--job-jar",
      paramLabel = "FILE",
      description = "With --random, the latido.jar of another build to run the job from.")
  private @Nullable Path jobJar;

  @Option(
      names = "--only",
      paramLabel = "KIND",
      description = "With --random, deal this kind alone, such as LEADER_LOST.")
  private @Nullable Fault only;

  @Override
  public Integer call() throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    if (faults < 0) {
      throw new UsageException("--random must be 1 or more");
    }
    Path folder = Files.createTempDirectory("latido-drill-");
    err.println("fault-drill: the logs are in " + folder + ", which stays if the drill fails");
    boolean passed = faults > 0 ? random(folder, out, err) : fixed(folder, out, err);
    out.println(passed ? "PASSED" : "FAILED");
    if (passed) {
      FileUtils.deleteDirectory(folder.toFile());
    }
    return passed ? 0 : 1;
  }

  private boolean fixed(Path folder, PrintWriter out, PrintWriter err) throws IOException {
    try (ClusterScript cluster = new ClusterScript(script, folder);
        DataFolder reference = DataFolder.open(folder.resolve("undisturbed"))) {
      Logs.sendTo(reference.log());
      return new Drill(cluster, out, err).run(reference);
    }
  }

  private boolean random(Path folder, PrintWriter out, PrintWriter err) throws IOException {
    Logs.sendTo(folder.resolve("drill.log"));
    Random random = new Random(seed);
    List<Fault> dealt =
        only == null ? Fault.deal(faults, random) : Collections.nCopies(faults, only);
    String classPath = jobJar == null ? System.getProperty("java.class.path") : jobJar.toString();
    DrillOutcome outcome =
        RandomDrill.run(
            folder,
            classPath,
            random,
            drill -> {
              for (int i = 0; i < faults; i++) {
                err.printf("fault-drill: %3d  %s%n", i + 1, SettingValues.spelling(dealt.get(i)));
                drill.dealForAWhile(dealt.get(i));
              }
            });
    outcome.print(out);
    return outcome.isWhole() && outcome.isOnTime();
  }
}
