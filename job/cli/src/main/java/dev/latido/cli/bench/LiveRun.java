package dev.latido.cli.bench;

import dev.latido.cli.CommandException;
import dev.latido.cli.local.LocalFlink;
import dev.latido.dsp.alarm.AlertType;
import dev.latido.pipeline.KafkaJob;
import dev.latido.pipeline.settings.LatidoSettings;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** The job in real time: its cost, and how soon each alert can be read. */
final class LiveRun {
  /**
   * Delays in seconds. Each counts from the moment at which a chunk was due to be sent.
   *
   * @param afterDeciding from the chunk that made the job raise the alert, in rising order
   * @param longestAfterDefinition from the chunk that holds the end of the alert's definition
   * @param missed emergencies whose alert did not come
   * @param toWebhook from the deciding chunk to the incident at a webhook, in rising order
   */
  record Outcome(
      double cpuSecondsPerPatientSecond,
      List<Double> afterDeciding,
      Map<AlertType, Double> longestAfterDefinition,
      int missed,
      List<Double> toWebhook) {}

  /**
   * The cost is that of its last seconds. In the streams' first minute and at the first emergencies
   * Java meets new paths, and compiles much of the job again, which a lasting job does not pay.
   */
  static final int SECONDS = 110;

  private static final int MEASURED_SECONDS = 3 * Backlog.CHECKPOINT_SECONDS;
  private static final int FIRST_EMERGENCY_SECOND = 20;
  private static final int LAST_EMERGENCY_SECOND = 40;

  private LiveRun() {}

  static Outcome run(LatidoSettings settings, int patients, Map<String, String> flinkOptions) {
    LiveFleet fleet =
        new LiveFleet(settings, patients, SECONDS, FIRST_EMERGENCY_SECOND, LAST_EMERGENCY_SECOND);
    Map<String, Instant> posted = new ConcurrentHashMap<>();
    List<Double> cpuSeconds = new CopyOnWriteArrayList<>();
    try (LocalFlink job =
            LocalFlink.start(flinkOptions, env -> KafkaJob.build(env, settings, note -> {}));
        TimedWebhook unused = new TimedWebhook(settings.kafka().cluster(), posted)) {
      job.awaitRunning();
      fleet
          .start(
              Duration.ZERO,
              second -> {
                if (second == SECONDS + 1 - MEASURED_SECONDS || second == SECONDS + 1) {
                  cpuSeconds.add(Cpu.ofTheJob());
                }
              })
          .join();
      if (job.awaitEnd(Duration.ZERO)) {
        throw new CommandException("the job ended");
      }
    }
    List<Double> afterDeciding = new ArrayList<>();
    List<Double> toWebhook = new ArrayList<>();
    Map<AlertType, Double> afterDefinition = new EnumMap<>(AlertType.class);
    List<LiveFleet.Call> calls = fleet.calls();
    for (LiveFleet.Call call : calls) {
      Instant read = call.read();
      if (read != null) {
        afterDeciding.add(LiveFleet.seconds(call.deciding(), read));
        afterDefinition.merge(call.type(), LiveFleet.seconds(call.completing(), read), Math::max);
        Optional.ofNullable(posted.get(call.key()))
            .ifPresent(time -> toWebhook.add(LiveFleet.seconds(call.deciding(), time)));
      }
    }
    afterDeciding.sort(null);
    toWebhook.sort(null);
    return new Outcome(
        (cpuSeconds.get(1) - cpuSeconds.get(0)) / MEASURED_SECONDS / patients,
        afterDeciding,
        afterDefinition,
        calls.size() - afterDeciding.size(),
        toWebhook);
  }
}
