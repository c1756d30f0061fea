package dev.latido.cli.health;

import dev.latido.schema.StatusRecord;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apiguardian.api.API;

/** Judges the job by its heartbeats. Thread-safe. */
@API(status = API.Status.INTERNAL)
public final class JobHealth {
  /** The names reach the dashboard's page. */
  public enum State {
    WELL,
    /** Some patients' signal or alerts cannot get through Kafka. */
    PARTLY_BLIND,
    /** Every alert is late. */
    STALLED,
    /** A subtask, or the whole job, is not heard. */
    SILENT
  }

  /** The state, and a sentence on its cause. */
  public record Verdict(State state, String cause) {}

  private record Beat(StatusRecord status, long publishedMillis) {}

  /** Heartbeats come each second, but those in a partition that is away do not. */
  public static final Duration SILENT_AFTER = Duration.ofSeconds(10);

  private static final long LATE_MILLIS = 5000;

  private final Map<Integer, Beat> latest = new TreeMap<>();
  private final long sinceMillis;

  /** It listens from {@code since} on. */
  public JobHealth(Instant since) {
    sinceMillis = since.toEpochMilli();
  }

  /** Takes a heartbeat, with its Kafka timestamp. They may come out of order. */
  public synchronized void add(StatusRecord status, long timestampMillis) {
    latest.merge(
        status.getSubtask(),
        new Beat(status, timestampMillis),
        (old, next) -> next.publishedMillis >= old.publishedMillis ? next : old);
  }

  public synchronized Verdict judge(Instant now) {
    long freshMillis = now.minus(SILENT_AFTER).toEpochMilli();
    Optional<Beat> newest =
        latest.values().stream().max(Comparator.comparingLong(Beat::publishedMillis));
    if (newest.isEmpty() || newest.get().publishedMillis < freshMillis) {
      boolean listening = newest.isEmpty() && sinceMillis > freshMillis;
      return listening
          ? new Verdict(State.WELL, "")
          : new Verdict(State.SILENT, "The job sends no heartbeat.");
    }
    int parallelism = newest.get().status.getParallelism();
    List<StatusRecord> fresh =
        latest.values().stream()
            .filter(
                beat ->
                    beat.publishedMillis >= freshMillis && beat.status.getSubtask() < parallelism)
            .map(Beat::status)
            .toList();
    if (fresh.size() < parallelism && sinceMillis <= freshMillis) {
      return new Verdict(
          State.SILENT,
          "%d of its %d subtasks send no heartbeat."
              .formatted(parallelism - fresh.size(), parallelism));
    }
    long delayMillis = fresh.stream().mapToLong(StatusRecord::getDelayMs).max().orElse(0);
    if (delayMillis > LATE_MILLIS) {
      boolean defers = fresh.stream().anyMatch(status -> !status.getDeferred().isEmpty());
      return new Verdict(
          State.STALLED,
          "The job is %d s behind%s."
              .formatted(delayMillis / 1000, defers ? ", and puts back-fill off" : ""));
    }
    List<String> unreachable =
        fresh.stream()
            .flatMap(status -> status.getUnreachablePartitions().stream())
            .distinct()
            .sorted()
            .toList();
    if (!unreachable.isEmpty()) {
      return new Verdict(
          State.PARTLY_BLIND,
          "The job cannot read %.300s.".formatted(String.join(", ", unreachable)));
    }
    long unsentMillis = fresh.stream().mapToLong(StatusRecord::getUnsentAlertsMs).max().orElse(0);
    return unsentMillis > LATE_MILLIS
        ? new Verdict(
            State.PARTLY_BLIND, "Kafka has not taken an alert for " + unsentMillis / 1000 + " s.")
        : new Verdict(State.WELL, "");
  }
}
