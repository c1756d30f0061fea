package dev.latido.cli.health;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.schema.StatusRecord;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class JobHealthTest {
  private static final Instant START = Instant.parse("2030-01-01T10:00:00Z");
  private final JobHealth health = new JobHealth(START);

  private void beat(
      int second,
      int subtask,
      int parallelism,
      long delayMillis,
      long unsentMillis,
      String... unreachable) {
    health.add(
        new StatusRecord(
            subtask,
            parallelism,
            START,
            delayMillis,
            List.of(unreachable),
            0L,
            unsentMillis,
            List.of()),
        START.plusSeconds(second).toEpochMilli());
  }

  private JobHealth.State at(int second) {
    return health.judge(START.plusSeconds(second)).state();
  }

  @Test
  void aJobOrASubtaskThatIsNotHeardIsSilentUntilItIsRescaledAway() {
    assertThat(List.of(at(5), at(11)))
        .containsExactly(JobHealth.State.WELL, JobHealth.State.SILENT);
    beat(12, 0, 2, 500, 0);
    beat(12, 1, 2, 500, 0);
    assertThat(at(13)).isEqualTo(JobHealth.State.WELL);
    beat(30, 0, 2, 500, 0);
    assertThat(health.judge(START.plusSeconds(30)).cause())
        .isEqualTo("1 of its 2 subtasks send no heartbeat.");
    beat(31, 0, 1, 500, 0);
    assertThat(at(31)).isEqualTo(JobHealth.State.WELL);
  }

  @Test
  void theNewestHeartbeatTellsOfAStallOrOfWhatCannotGetThrough() {
    beat(20, 0, 1, 9000, 0);
    beat(19, 0, 1, 500, 0);
    assertThat(at(20)).isEqualTo(JobHealth.State.STALLED);
    beat(21, 0, 1, 500, 0, "latido.ecg-3");
    assertThat(health.judge(START.plusSeconds(21)))
        .isEqualTo(
            new JobHealth.Verdict(
                JobHealth.State.PARTLY_BLIND, "The job cannot read latido.ecg-3."));
    beat(22, 0, 1, 500, 8000);
    assertThat(at(22)).isEqualTo(JobHealth.State.PARTLY_BLIND);
  }

  @Test
  void aStallSaysWhatIsPutOff() {
    health.add(
        new StatusRecord(0, 1, START, 9000L, List.of(), 0L, 0L, List.of("BACKFILL")),
        START.toEpochMilli());
    assertThat(health.judge(START).cause())
        .isEqualTo("The job is 9 s behind, and puts back-fill off.");
  }
}
