package dev.latido.pipeline.aggregate;

import dev.latido.connectors.message.OutputMessage;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.schema.AggregateRecord;
import dev.latido.schema.Topic;
import java.time.Instant;

/** A cohort's minute or hour: the whole of it in state, or a change to it on its way there. */
public final class CohortWindow implements Stateful {
  private final MinuteSums tally = new MinuteSums();
  private String cohort;
  private long startSecond;
  private int seconds;
  private int nextRevision;
  private boolean unpublished;

  /** The window of this length that holds {@code epochSecond}. */
  CohortWindow(String cohort, long epochSecond, int seconds) {
    this.cohort = cohort;
    this.startSecond = Math.floorDiv(epochSecond, seconds) * seconds;
    this.seconds = seconds;
  }

  /** The Kafka key, which every revision shares. */
  public String key() {
    return "cohort/" + seconds + "/" + Instant.ofEpochSecond(startSecond) + "/" + cohort;
  }

  /** Tells windows apart as the key does, and takes no time to make. */
  record Identity(String cohort, long startSecond, int seconds) {}

  Identity identity() {
    return new Identity(cohort, startSecond, seconds);
  }

  MinuteSums tally() {
    return tally;
  }

  CohortWindow emptyCopy() {
    return new CohortWindow(cohort, startSecond, seconds);
  }

  long endMillis() {
    return (startSecond + seconds) * 1000;
  }

  void merge(CohortWindow change) {
    tally.merge(change.tally);
    unpublished = true;
  }

  /** Whether it has changed since it was last published. */
  boolean isUnpublished() {
    return unpublished;
  }

  OutputMessage publish() {
    AggregateRecord record = new AggregateRecord();
    record.setCohort(cohort);
    record.setWindowStart(Instant.ofEpochSecond(startSecond));
    record.setWindowS(seconds);
    record.setRevision(nextRevision++);
    tally.describe(record);
    unpublished = false;
    return OutputMessage.of(Topic.AGGREGATES, key(), record);
  }

  @Override
  public void transfer(StateIo io) {
    cohort = io.text(cohort);
    startSecond = io.i64(startSecond);
    seconds = io.i32(seconds);
    nextRevision = io.i32(nextRevision);
    unpublished = io.bool(unpublished);
    tally.transfer(io);
  }
}
