package dev.latido.pipeline.archive;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.flink.api.common.state.CheckpointListener;
import org.apache.flink.metrics.Counter;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Passes rows on. After a checkpoint, a thread of its own merges and expires this subtask's share
 * of the partitions.
 */
final class Upkeep extends RichMapFunction<ArchiveRow, ArchiveRow> implements CheckpointListener {
  private static final long serialVersionUID = 1;
  private static final Logger LOG = LoggerFactory.getLogger(Upkeep.class);

  /** Between these rounds only the latest two dates are looked at. */
  private static final Duration WHOLE_ROUND = Duration.ofHours(1);

  /** A file system's clock may differ from ours by this much. */
  private static final Duration CLOCK_MARGIN = Duration.ofHours(1);

  private final ArchiveFolder archive;
  private final Duration retention;
  private transient Instant started;
  private transient Instant nextWholeRound;
  private transient Counter failures;
  private transient @Nullable Thread round;

  Upkeep(ArchiveFolder archive, Duration retention) {
    this.archive = archive;
    this.retention = retention;
  }

  @Override
  public void open(OpenContext context) {
    started = Instant.now();
    nextWholeRound = started;
    failures = getRuntimeContext().getMetricGroup().addGroup("latido").counter("upkeepFailures");
  }

  @Override
  public ArchiveRow map(ArchiveRow row) {
    return row;
  }

  @Override
  public void notifyCheckpointComplete(long checkpoint) {
    if (round != null && round.isAlive()) {
      return;
    }
    Instant now = Instant.now();
    boolean whole = !now.isBefore(nextWholeRound);
    if (whole) {
      nextWholeRound = now.plus(WHOLE_ROUND);
    }
    TaskInfo task = getRuntimeContext().getTaskInfo();
    Predicate<DatePartition> due =
        partition ->
            (whole || !partition.date().isBefore(ArchiveRow.dateOf(now).minusDays(1)))
                && Math.floorMod(
                        partition.table().hashCode() + partition.date().toEpochDay(),
                        task.getNumberOfParallelSubtasks())
                    == task.getIndexOfThisSubtask();
    round = new Thread(() -> tend(due, now), "latido-archive-upkeep");
    round.setDaemon(true);
    round.start();
  }

  private void tend(Predicate<DatePartition> due, Instant now) {
    try {
      for (String table : archive.tables()) {
        archive.partitions(table).stream()
            .filter(due)
            .takeWhile(any -> !Thread.currentThread().isInterrupted())
            .forEach(partition -> tend(partition, now));
      }
    } catch (IOException e) {
      failed(archive.location(), e);
    }
  }

  private void tend(DatePartition partition, Instant now) {
    try {
      // The restore has committed what earlier runs finished, so the rest of theirs is left over.
      partition.deleteLeftovers(Collections.min(List.of(started, now.minus(CLOCK_MARGIN))));
      if (partition.date().isBefore(ArchiveRow.dateOf(now.minus(retention)))) {
        partition.expire();
      } else {
        Compaction.run(partition, now);
      }
    } catch (IOException | RuntimeException e) {
      failed(partition.folder().toString(), e);
    }
  }

  private void failed(String folder, Exception cause) {
    failures.inc();
    LOG.warn("cannot merge or expire the files in {}; the next round tries again", folder, cause);
  }

  @Override
  public void close() {
    if (round != null) {
      round.interrupt();
    }
  }
}
