package dev.latido.pipeline.aggregate;

import static dev.latido.pipeline.output.Fields.rounded;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.schema.AggregateRecord;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Sums over patient-minutes. A minute that is revised is taken back, and added again. */
final class MinuteSums implements Stateful {
  /** What is summed. State stores positions, so new ones go last. */
  enum Sum {
    PATIENTS,
    REPORTED_SECONDS,
    COVERED_SECONDS,
    UNDER_LIMIT_SECONDS,
    ACTIVITY_MINUTES,
    ACTIVITY_THOUSANDTHS,
    ALERTS,
    UNPLACED_MINUTES
  }

  private final long[] sums = new long[Sum.values().length];
  private final long[] bands = new long[PartialNews2.Band.values().length];
  private final Histogram[] vitals = new Histogram[Vital.ALL.size()];

  MinuteSums() {
    Arrays.setAll(vitals, i -> new Histogram());
  }

  void add(Sum sum, long amount) {
    sums[sum.ordinal()] += amount;
  }

  /** Adds a minute, or with a weight of -1 takes it back. */
  void add(Minute minute, int weight) {
    add(Sum.REPORTED_SECONDS, (long) weight * minute.reportedSeconds());
    add(Sum.COVERED_SECONDS, (long) weight * minute.coveredSeconds());
    add(Sum.UNDER_LIMIT_SECONDS, (long) weight * minute.underLimitSeconds());
    add(Sum.ALERTS, (long) weight * minute.alerts());
    if (!Double.isNaN(minute.activityG())) {
      add(Sum.ACTIVITY_MINUTES, weight);
      add(Sum.ACTIVITY_THOUSANDTHS, weight * Math.round(1e3 * minute.activityG()));
    }
    for (Vital vital : Vital.ALL) {
      if (!Double.isNaN(minute.mean(vital))) {
        vitals[vital.ordinal()].add(minute.mean(vital), weight);
      }
    }
    PartialNews2 news2 = minute.news2();
    bands[news2.band().ordinal()] += news2.inputs() > 0 ? weight : 0;
  }

  void merge(MinuteSums other) {
    Arrays.setAll(sums, i -> sums[i] + other.sums[i]);
    Arrays.setAll(bands, i -> bands[i] + other.bands[i]);
    for (int i = 0; i < vitals.length; i++) {
      vitals[i].merge(other.vitals[i]);
    }
  }

  /** Fills in the figures of a record whose window is set. */
  void describe(AggregateRecord record) {
    for (Vital vital : Vital.ALL) {
      record.put(vital.field(), vitals[vital.ordinal()].spread());
    }
    record.setPatientsReporting(get(Sum.PATIENTS));
    record.setReportedS(get(Sum.REPORTED_SECONDS));
    record.setCoveragePercent(
        ratio(100.0 * get(Sum.COVERED_SECONDS), get(Sum.PATIENTS) * record.getWindowS()));
    record.setSpo2UnderLimitS(get(Sum.UNDER_LIMIT_SECONDS));
    record.setActivityG(ratio(get(Sum.ACTIVITY_THOUSANDTHS) / 1e3, get(Sum.ACTIVITY_MINUTES)));
    record.setAlerts(get(Sum.ALERTS));
    record.setAlertsPerPatientHour(ratio(3600.0 * get(Sum.ALERTS), get(Sum.REPORTED_SECONDS)));
    record.setPartialNews2LowPercent(percentIn(PartialNews2.Band.LOW));
    record.setPartialNews2LowMediumPercent(percentIn(PartialNews2.Band.LOW_MEDIUM));
    record.setPartialNews2MediumPercent(percentIn(PartialNews2.Band.MEDIUM));
    record.setPartialNews2HighPercent(percentIn(PartialNews2.Band.HIGH));
    record.setUnplacedMinutes(get(Sum.UNPLACED_MINUTES));
  }

  private @Nullable Double percentIn(PartialNews2.Band band) {
    return ratio(100.0 * bands[band.ordinal()], Arrays.stream(bands).sum());
  }

  private long get(Sum sum) {
    return sums[sum.ordinal()];
  }

  private static @Nullable Double ratio(double part, long whole) {
    return whole == 0 ? null : rounded(part / whole);
  }

  @Override
  public void transfer(StateIo io) {
    io.longs(sums);
    io.longs(bands);
    for (Histogram vital : vitals) {
      vital.transfer(io);
    }
  }
}
