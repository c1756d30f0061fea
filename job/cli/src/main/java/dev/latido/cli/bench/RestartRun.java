package dev.latido.cli.bench;

import dev.latido.cli.Stop;
import dev.latido.pipeline.settings.LatidoSettings;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The job in real time, in a process that is killed and started again at once. */
final class RestartRun {
  /**
   * The alerts that were due from the kill until a minute after the job ran again.
   *
   * @param delays in seconds and in rising order, each from the deciding chunk or, if that is
   *     later, from when the job ran again
   * @param missed those that had not come a minute after the run
   */
  record Delays(double downSeconds, List<Double> delays, int missed) {}

  static final int SECONDS = 120;

  /** Halfway between two checkpoints, with every stream learned. */
  private static final int KILLED_SECOND = 35;

  private static final int LAST_EMERGENCY_SECOND = 105;
  private static final Duration MINUTE = Duration.ofMinutes(1);

  private RestartRun() {}

  /** {@code arguments} are those of {@code latido run} with the same settings. */
  static Delays run(LatidoSettings settings, int patients, List<String> arguments)
      throws IOException {
    LiveFleet fleet =
        new LiveFleet(settings, patients, SECONDS, KILLED_SECOND - 5, LAST_EMERGENCY_SECOND);
    CompletableFuture<Void> running;
    try (LatidoProcess unused = LatidoProcess.job(arguments)) {
      running = fleet.start(MINUTE, second -> {});
      Stop.await(Duration.ofSeconds(KILLED_SECOND));
    }
    Instant killed = Instant.now();
    Instant again;
    try (LatidoProcess unused = LatidoProcess.job(arguments)) {
      again = Instant.now();
      running.join();
    }
    List<Double> delays = new ArrayList<>();
    int missed = 0;
    for (LiveFleet.Call call : fleet.calls()) {
      Instant read = call.read();
      if (call.deciding().isAfter(killed) && call.deciding().isBefore(again.plus(MINUTE))) {
        if (read == null) {
          missed++;
        } else {
          delays.add(
              LiveFleet.seconds(call.deciding().isAfter(again) ? call.deciding() : again, read));
        }
      }
    }
    delays.sort(null);
    return new Delays(LiveFleet.seconds(killed, again), delays, missed);
  }
}
