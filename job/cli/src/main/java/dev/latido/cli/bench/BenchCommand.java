package dev.latido.cli.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.latido.cli.CommonOptions;
import dev.latido.cli.UsageException;
import dev.latido.cli.local.Logs;
import dev.latido.cli.local.TemporaryFolder;
import dev.latido.pipeline.KafkaJob;
import dev.latido.pipeline.settings.LatidoSettings;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code latido bench}. */
@Command(name = "bench", description = "Measures the job's cost, state and alert delay.")
public final class BenchCommand implements Callable<Integer> {
  /** A standard patient's input and results take about this much disk for each second. */
  private static final long BYTES_A_PATIENT_SECOND = 2000;

  @Spec private CommandSpec spec;
  @Mixin private CommonOptions common;

  @Option(names = "--patients", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private int patients = 10_000;

  @Option(names = "--warm-up", paramLabel = "TIME", description = "Signal before measuring (330s).")
  private Duration warmUp = Duration.ofSeconds(330);

  @Option(names = "--measure", paramLabel = "TIME", description = "Signal that is measured (60s).")
  private Duration measured = Duration.ofSeconds(60);

  @Option(names = "--no-live", description = "Leave out the runs in real time, and their delays.")
  private boolean noLive;

  @Option(names = "--json", description = "Print the figures as one JSON object.")
  private boolean json;

  private final Map<String, Number> figures = new LinkedHashMap<>();

  @Override
  public Integer call() throws IOException {
    common.settings();
    if (patients < 10 || warmUp.toSeconds() < 10 || measured.toSeconds() < 20) {
      throw new UsageException("give at least 10 patients, 10s of warm-up and 20s to measure");
    }
    try (TemporaryFolder temporary = TemporaryFolder.create()) {
      Path folder = temporary.path();
      long needed =
          BYTES_A_PATIENT_SECOND
              * patients
              * (warmUp.plus(measured).toSeconds() + Backlog.RUN_OUT_SECONDS);
      if (Files.getFileStore(folder).getUsableSpace() < needed) {
        throw new UsageException(
            "this needs " + needed / 1_000_000 + " MB free in " + folder.getParent());
      }
      Logs.sendTo(folder.resolve("latido.log"));
      try (LatidoProcess broker = LatidoProcess.broker(folder.resolve("broker"))) {
        measure(broker.bootstrapServers(), folder);
      }
    }
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      out.println(new ObjectMapper().writeValueAsString(figures));
    } else {
      figures.forEach((name, value) -> out.printf("%-56s %s%n", name, value));
    }
    return 0;
  }

  private void measure(String servers, Path folder) throws IOException {
    LatidoSettings settings = common.settings(Map.of("kafka.bootstrap-servers", servers));
    Map<String, String> flink = new HashMap<>(settings.flink());
    flink.put("execution.checkpointing.dir", "file://" + folder.resolve("checkpoints"));

    progress("publishing " + patients + " standard patients");
    Backlog backlog =
        new Backlog(
            settings.kafka(), patients, (int) warmUp.toSeconds(), (int) measured.toSeconds());
    progress("running the job");
    Backlog.Cost job = backlog.measure(flink, env -> KafkaJob.build(env, settings, note -> {}));
    progress("running the passthrough");
    System.gc();
    Backlog.Cost passthrough = backlog.measure(flink, env -> Passthrough.build(env, settings));

    double cost = job.cpuSecondsPerPatientSecond();
    figures.put("patients", patients);
    figures.put("patients_per_core", Math.round(1 / cost));
    figures.put("cpu_us_per_patient_second", rounded(1e6 * cost));
    figures.put(
        "passthrough_cpu_us_per_patient_second",
        rounded(1e6 * passthrough.cpuSecondsPerPatientSecond()));
    figures.put("passthrough_ratio", rounded(cost / passthrough.cpuSecondsPerPatientSecond()));
    figures.put("state_bytes_per_patient", job.checkpointBytes() / patients);
    figures.put("checkpoint_ms", job.checkpointMillis());
    figures.put("input_bytes_per_patient_second", Math.round(backlog.inputBytesPerPatientSecond()));
    figures.put("output_bytes_per_patient_second", Math.round(job.outputBytesPerPatientSecond()));
    if (!noLive) {
      int half = (int) Math.max(10, 0.5 / cost);
      progress("running " + half + " patients in real time for " + LiveRun.SECONDS + " s");
      LatidoSettings live =
          common.settings(
              Map.of("kafka.bootstrap-servers", servers, "kafka.topic-prefix", "live."));
      report(half, LiveRun.run(live, half, flink));
      progress("killing and restarting a job with as many, for " + RestartRun.SECONDS + " s");
      restart(servers, folder, half);
    }
  }

  private void restart(String servers, Path folder, int livePatients) throws IOException {
    String interval = "flink.execution.checkpointing.interval";
    Map<String, String> own =
        Map.of(
            "kafka.bootstrap-servers",
            servers,
            "kafka.topic-prefix",
            "restart.",
            interval,
            common
                .settings()
                .flink()
                .getOrDefault(
                    interval.substring("flink.".length()), Backlog.CHECKPOINT_SECONDS + "s"));
    List<String> arguments = new ArrayList<>(common.arguments());
    own.forEach((key, value) -> arguments.add("--set=" + key + "=" + value));
    arguments.add("--data-dir=" + folder.resolve("restarted"));
    RestartRun.Delays after = RestartRun.run(common.settings(own), livePatients, arguments);
    figures.put("restart_down_ms", Math.round(1e3 * after.downSeconds()));
    figures.put("restart_alerts_timed", after.delays().size());
    figures.put("restart_alerts_missed", after.missed());
    percentiles("restart_alert_delay", after.delays());
  }

  private void report(int livePatients, LiveRun.Outcome live) {
    List<Double> delays = live.afterDeciding();
    figures.put("live_patients", livePatients);
    figures.put("live_patients_per_core", Math.round(1 / live.cpuSecondsPerPatientSecond()));
    figures.put("alerts_timed", delays.size());
    figures.put("alerts_missed", live.missed());
    percentiles("alert_delay", delays);
    figures.put("webhooks_timed", live.toWebhook().size());
    percentiles("webhook_delay", live.toWebhook());
    live.longestAfterDefinition()
        .forEach(
            (type, seconds) ->
                figures.put(
                    type.name().toLowerCase(Locale.ROOT) + "_after_definition_max_ms",
                    Math.round(1e3 * seconds)));
  }

  private void percentiles(String name, List<Double> rising) {
    if (!rising.isEmpty()) {
      figures.put(name + "_p50_ms", Math.round(1e3 * rising.get((rising.size() - 1) / 2)));
      figures.put(
          name + "_p99_ms", Math.round(1e3 * rising.get((99 * rising.size() + 99) / 100 - 1)));
    }
  }

  private static double rounded(double value) {
    return Math.rint(100 * value) / 100;
  }

  private void progress(String what) {
    spec.commandLine().getErr().println("latido: " + what);
  }
}
