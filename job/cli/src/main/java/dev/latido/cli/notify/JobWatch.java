package dev.latido.cli.notify;

import dev.latido.cli.health.JobHealth;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Turns the job's health into a notification when it has been bad for a while, and when it is over.
 */
final class JobWatch {
  private static final Duration FAILING_AFTER = Duration.ofSeconds(15);

  private final JobHealth health;
  private final Instant since;
  private Instant lastWell;

  /** Null until the first notification, which also ends whatever an earlier run has told. */
  private @Nullable Boolean toldFailing;

  JobWatch(Instant now) {
    health = new JobHealth(now);
    since = now;
    lastWell = now;
  }

  JobHealth health() {
    return health;
  }

  Optional<Notification> check(Instant now) {
    JobHealth.Verdict verdict = health.judge(now);
    boolean well = verdict.state() == JobHealth.State.WELL;
    lastWell = well ? now : lastWell;
    // A silence has lasted for a while before it counts as one.
    Duration bad =
        Duration.between(lastWell, now)
            .plus(
                verdict.state() == JobHealth.State.SILENT ? JobHealth.SILENT_AFTER : Duration.ZERO);
    boolean known =
        well
            ? now.isAfter(since.plus(JobHealth.SILENT_AFTER).plusSeconds(1))
            : bad.compareTo(FAILING_AFTER) >= 0;
    if (!known || Boolean.valueOf(!well).equals(toldFailing)) {
      return Optional.empty();
    }
    toldFailing = !well;
    return Optional.of(Notification.of(verdict, now));
  }
}
