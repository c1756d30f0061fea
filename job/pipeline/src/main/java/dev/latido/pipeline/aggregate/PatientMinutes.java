package dev.latido.pipeline.aggregate;

import dev.latido.connectors.message.OutputMessage;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.schema.AggregateRecord;
import dev.latido.schema.Topic;
import dev.latido.schema.VitalsRecord;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Sums up a patient minute by minute. A minute is published when the next begins or the patient
 * falls silent, and again with a higher revision if late signal adds to it.
 */
public final class PatientMinutes implements Stateful {
  private static final int HOUR_SECONDS = 3600;

  /** Late signal fills the minutes at a gap's two ends, and those of the alerts in between. */
  private static final int MOST_REVISABLE = 32;

  /** A device's clock may be this far ahead, and its minutes still count for a cohort. */
  private static final long AHEAD_MILLIS = 120_000;

  private final String patientId;
  private final AggregateSettings settings;
  private final boolean live;
  private final ReportedTimes reported = new ReportedTimes();

  /** Published minutes that may yet be added to, as they were published. */
  private final List<Minute> revisable = new ArrayList<>();

  private List<String> cohorts = List.of();
  private @Nullable Minute current;

  /** The current minute was published before, and can no longer be revised. */
  private boolean repeated;

  /** The minute that back-fill is adding to. It is published before anything is saved. */
  private transient @Nullable Minute filling;

  public PatientMinutes(String patientId, AggregateSettings settings, boolean live) {
    this.patientId = patientId;
    this.settings = settings;
    this.live = live;
  }

  /** Sets the cohorts for the minutes that begin from now on. They are not saved. */
  public void joinCohorts(List<String> newCohorts) {
    cohorts = newCohorts;
  }

  /** Makes the minute of {@code time} the current one. */
  public void open(
      Instant time, long nowMillis, Consumer<OutputMessage> out, Consumer<CohortWindow> changes) {
    long index = Math.floorDiv(time.getEpochSecond(), Minute.SECONDS);
    if (current != null && current.index() == index) {
      return;
    }
    close(nowMillis, out, changes);
    Minute published = published(index);
    repeated = !reported.addMinute(index) && published == null;
    current = published == null ? new Minute(index, cohorts) : published.nextRevision();
  }

  public void add(VitalsRecord vitals, double spo2LimitPercent) {
    if (current != null) {
      current.add(vitals, spo2LimitPercent);
    }
  }

  public void addAlert() {
    if (current != null) {
      current.addAlert();
    }
  }

  /** Publishes the current minute, if there is one. */
  public void close(long nowMillis, Consumer<OutputMessage> out, Consumer<CohortWindow> changes) {
    Minute minute = current;
    if (minute == null) {
      return;
    }
    current = null;
    publish(minute, repeated, nowMillis, out, changes);
    if (!repeated) {
      // A complete minute is kept only while it is the latest, for an alert at its very end.
      revisable.removeIf(Minute::isComplete);
      keep(minute);
    }
  }

  /** Adds vitals from back-fill, and leaves the current minute open. */
  public void fill(
      VitalsRecord vitals,
      double spo2LimitPercent,
      long nowMillis,
      Consumer<OutputMessage> out,
      Consumer<CohortWindow> changes) {
    minuteToFill(vitals.getTime(), nowMillis, out, changes)
        .ifPresent(minute -> minute.add(vitals, spo2LimitPercent));
  }

  /** Adds an alert from back-fill. */
  public void fillAlert(
      Instant time, long nowMillis, Consumer<OutputMessage> out, Consumer<CohortWindow> changes) {
    minuteToFill(time, nowMillis, out, changes).ifPresent(Minute::addAlert);
  }

  /** Publishes the minute that back-fill has added to last. */
  public void endFill(long nowMillis, Consumer<OutputMessage> out, Consumer<CohortWindow> changes) {
    Minute minute = filling;
    filling = null;
    if (minute != null) {
      publish(minute, false, nowMillis, out, changes);
      keep(minute);
      revisable.removeIf(kept -> kept == minute && minute.isComplete());
    }
  }

  /** Empty for a minute that was published, and is no longer kept. */
  private Optional<Minute> minuteToFill(
      Instant time, long nowMillis, Consumer<OutputMessage> out, Consumer<CohortWindow> changes) {
    long index = Math.floorDiv(time.getEpochSecond(), Minute.SECONDS);
    if (current != null && current.index() == index) {
      return Optional.of(current);
    }
    if (filling == null || filling.index() != index) {
      endFill(nowMillis, out, changes);
      Minute published = published(index);
      filling =
          published != null
              ? published.nextRevision()
              : reported.addMinute(index) ? new Minute(index, cohorts) : null;
    }
    return Optional.ofNullable(filling);
  }

  private void publish(
      Minute minute,
      boolean repeated,
      long nowMillis,
      Consumer<OutputMessage> out,
      Consumer<CohortWindow> changes) {
    long endMillis = (minute.index() + 1) * Minute.SECONDS * 1000;
    boolean inTime =
        nowMillis - endMillis <= settings.revisableFor().toMillis()
            && endMillis - Minute.SECONDS * 1000 - nowMillis <= AHEAD_MILLIS;
    Minute before = published(minute.index());
    boolean counted = before != null && before.isInCohorts();
    for (String cohort : minute.cohorts()) {
      if (!repeated && (inTime || !live)) {
        change(cohort, minute, counted ? before : null, changes);
        minute.markInCohorts();
      } else if (before == null || counted) {
        countUnplaced(cohort, live ? nowMillis : endMillis - 1, changes);
      }
    }
    if (!repeated) {
      AggregateRecord record = minute.toRecord(patientId);
      String key = "patient/60/" + record.getWindowStart() + "/" + patientId;
      out.accept(OutputMessage.of(Topic.AGGREGATES, key, record));
    }
  }

  private void change(
      String cohort, Minute minute, @Nullable Minute before, Consumer<CohortWindow> changes) {
    long second = minute.index() * Minute.SECONDS;
    boolean joins =
        minute.reportedSeconds() > 0 && (before == null || before.reportedSeconds() == 0);
    long keptHours = settings.revisableFor().toHours() + 2;
    boolean joinsHour =
        joins && reported.addHour(cohort, Math.floorDiv(second, HOUR_SECONDS), keptHours);
    for (int seconds : List.of(Minute.SECONDS, HOUR_SECONDS)) {
      CohortWindow change = new CohortWindow(cohort, second, seconds);
      change.tally().add(minute, 1);
      if (before != null) {
        change.tally().add(before, -1);
      }
      change
          .tally()
          .add(MinuteSums.Sum.PATIENTS, (seconds == HOUR_SECONDS ? joinsHour : joins) ? 1 : 0);
      changes.accept(change);
    }
  }

  private static void countUnplaced(String cohort, long millis, Consumer<CohortWindow> changes) {
    for (int seconds : List.of(Minute.SECONDS, HOUR_SECONDS)) {
      CohortWindow change = new CohortWindow(cohort, Math.floorDiv(millis, 1000), seconds);
      change.tally().add(MinuteSums.Sum.UNPLACED_MINUTES, 1);
      changes.accept(change);
    }
  }

  private void keep(Minute minute) {
    revisable.removeIf(old -> old.index() == minute.index());
    revisable.add(minute);
    if (revisable.size() > MOST_REVISABLE) {
      revisable.remove(0);
    }
  }

  private @Nullable Minute published(long index) {
    for (Minute minute : revisable) {
      if (minute.index() == index) {
        return minute;
      }
    }
    return null;
  }

  @Override
  public void transfer(StateIo io) {
    reported.transfer(io);
    current = io.optional(current, Minute::blank);
    repeated = io.bool(repeated);
    int count = io.i32(revisable.size());
    for (int i = 0; i < count; i++) {
      if (io.isRestoring()) {
        revisable.add(Minute.blank());
      }
      revisable.get(i).transfer(io);
    }
  }
}
