package dev.latido.pipeline.aggregate;

import static dev.latido.pipeline.output.Fields.rounded;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.schema.AggregateRecord;
import dev.latido.schema.Spread;
import dev.latido.schema.VitalsRecord;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** One patient's vitals and alerts in one minute of device time. */
final class Minute implements Stateful {
  static final int SECONDS = 60;

  private static final int SECONDS_A_READING = 2;

  private final int[] counts = new int[Vital.ALL.size()];
  private final double[] sums = new double[Vital.ALL.size()];
  private final double[] lowest = new double[Vital.ALL.size()];
  private final double[] highest = new double[Vital.ALL.size()];
  private final List<String> cohorts = new ArrayList<>();
  private long index;
  private int revision;

  /** A bit for each even second that has been added. */
  private int readings;

  private int underLimit;
  private int activityCount;
  private double activitySum;
  private int alerts;
  private boolean inCohorts;

  /** {@code index} counts minutes since 1970. */
  Minute(long index, List<String> cohorts) {
    this.index = index;
    this.cohorts.addAll(cohorts);
  }

  static Minute blank() {
    return new Minute(0, List.of());
  }

  /** A copy to go on with, once this one has been published. */
  Minute nextRevision() {
    Minute next = StateIo.restore(StateIo.save(this), blank());
    next.revision++;
    return next;
  }

  void add(VitalsRecord vitals, double spo2LimitPercent) {
    int bit = 1 << (Math.floorMod(vitals.getTime().getEpochSecond(), SECONDS) / SECONDS_A_READING);
    if ((readings & bit) != 0) {
      return;
    }
    readings |= bit;
    for (Vital vital : Vital.ALL) {
      Double value = vital.in(vitals);
      if (value != null) {
        int i = vital.ordinal();
        lowest[i] = counts[i] == 0 ? value : Math.min(lowest[i], value);
        highest[i] = counts[i] == 0 ? value : Math.max(highest[i], value);
        sums[i] += value;
        counts[i]++;
        underLimit += vital == Vital.SPO2 && value < spo2LimitPercent ? 1 : 0;
      }
    }
    if (vitals.getActivityG() != null) {
      activitySum += vitals.getActivityG();
      activityCount++;
    }
  }

  void addAlert() {
    alerts++;
  }

  /** Whether its cohorts' windows have counted it. */
  boolean isInCohorts() {
    return inCohorts;
  }

  void markInCohorts() {
    inCohorts = true;
  }

  long index() {
    return index;
  }

  List<String> cohorts() {
    return cohorts;
  }

  boolean isComplete() {
    return reportedSeconds() == SECONDS;
  }

  int reportedSeconds() {
    return SECONDS_A_READING * Integer.bitCount(readings);
  }

  int coveredSeconds() {
    return SECONDS_A_READING * counts[Vital.HEART_RATE.ordinal()];
  }

  int underLimitSeconds() {
    return SECONDS_A_READING * underLimit;
  }

  int alerts() {
    return alerts;
  }

  /** As it is published; NaN without a reading. */
  double mean(Vital vital) {
    return rounded(sums[vital.ordinal()] / counts[vital.ordinal()]);
  }

  double activityG() {
    return rounded(activitySum / activityCount);
  }

  PartialNews2 news2() {
    return PartialNews2.of(mean(Vital.HEART_RATE), mean(Vital.BREATHING), mean(Vital.SPO2));
  }

  AggregateRecord toRecord(String patientId) {
    AggregateRecord record = new AggregateRecord();
    record.setPatientId(patientId);
    record.setWindowStart(Instant.ofEpochSecond(index * SECONDS));
    record.setWindowS(SECONDS);
    record.setRevision(revision);
    for (Vital vital : Vital.ALL) {
      int i = vital.ordinal();
      if (counts[i] > 0) {
        record.put(
            vital.field(),
            new Spread(lowest[i], mean(vital), highest[i], null, null, null, null, null));
      }
    }
    record.setReportedS(reportedSeconds());
    record.setCoveragePercent(rounded(100.0 * coveredSeconds() / SECONDS));
    record.setSpo2UnderLimitS(underLimitSeconds());
    record.setActivityG(activityCount == 0 ? null : activityG());
    record.setAlerts(alerts);
    PartialNews2 news2 = news2();
    record.setPartialNews2Inputs(news2.inputs());
    if (news2.inputs() > 0) {
      record.setPartialNews2(news2.points());
      record.setPartialNews2Band(news2.band().name());
    }
    return record;
  }

  @Override
  public void transfer(StateIo io) {
    index = io.i64(index);
    revision = io.i32(revision);
    io.items(cohorts, "", (cohort, to) -> to.text(cohort));
    io.ints(counts);
    io.doubles(sums);
    io.doubles(lowest);
    io.doubles(highest);
    readings = io.i32(readings);
    underLimit = io.i32(underLimit);
    activityCount = io.i32(activityCount);
    activitySum = io.f64(activitySum);
    alerts = io.i32(alerts);
    inCohorts = io.bool(inCohorts);
  }
}
