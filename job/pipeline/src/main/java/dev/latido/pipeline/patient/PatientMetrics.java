package dev.latido.pipeline.patient;

import dev.latido.dsp.alarm.Alert;
import dev.latido.dsp.alarm.RuleSet;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;

/** The metrics of one subtask's patients. None of them names a patient. */
final class PatientMetrics {
  private static final long MINUTE_MILLIS = 60_000;

  private final Counter gaps;
  private final Counter duplicates;
  private final MetricGroup group;
  private final Map<String, Counter> raised = new HashMap<>();
  private final long openedMillis = System.currentTimeMillis();
  private long failures;
  private long watermarkMillis = Long.MIN_VALUE;

  // Each session remembers the minute in which it was last counted, so no set of ids is needed.
  private long minute = Long.MIN_VALUE;
  private long activeThisMinute;
  private long activeLastMinute;

  PatientMetrics(MetricGroup group, RuleSet rules) {
    this.group = group;
    gaps = group.counter("gaps");
    duplicates = group.counter("duplicates");
    rules.names().forEach(this::raised);
    group.gauge("activePatients", () -> Math.max(activeThisMinute, activeLastMinute));
    group.gauge("delayMillis", this::delayMillis);
  }

  /** Until the first watermark it counts from the start, so a job that cannot begin shows. */
  long delayMillis() {
    return Math.max(
        0, System.currentTimeMillis() - (watermarkMillis < 0 ? openedMillis : watermarkMillis));
  }

  void received(long arrivalMillis, PatientSession session) {
    moveTo(arrivalMillis);
    if (session.countIn(minute)) {
      activeThisMinute++;
    }
  }

  void advanced(long watermark) {
    watermarkMillis = watermark;
    moveTo(watermark);
  }

  void alert(Alert alert) {
    if (alert.state() == Alert.State.RAISED) {
      raised(alert.name()).inc();
    }
  }

  private Counter raised(String type) {
    return raised.computeIfAbsent(type, any -> group.addGroup("type", type).counter("alerts"));
  }

  void gap() {
    gaps.inc();
  }

  void duplicate() {
    duplicates.inc();
  }

  /** True for the 1st, 2nd, 4th and so on, so that a fleet-wide failure cannot fill the log. */
  boolean isFailureWorthLogging() {
    return Long.bitCount(++failures) == 1;
  }

  private void moveTo(long millis) {
    long now = Math.floorDiv(millis, MINUTE_MILLIS);
    if (now > minute) {
      activeLastMinute = now == minute + 1 ? activeThisMinute : 0;
      activeThisMinute = 0;
      minute = now;
    }
  }
}
