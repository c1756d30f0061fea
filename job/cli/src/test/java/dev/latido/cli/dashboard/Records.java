package dev.latido.cli.dashboard;

import dev.latido.dsp.alarm.AlertType;
import dev.latido.schema.AggregateRecord;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.ChannelQuality;
import dev.latido.schema.Spread;
import dev.latido.schema.VitalsRecord;
import java.time.Instant;
import java.util.List;

/** Records such as the job publishes. */
public final class Records {
  private Records() {}

  /** Of a patient with an ECG, whose PPG sensor is off. */
  public static VitalsRecord vitals(String patientId, Instant time, double heartRateBpm) {
    return VitalsRecord.newBuilder()
        .setPatientId(patientId)
        .setTime(time)
        .setHeartRateBpm(heartRateBpm)
        .setHeartRateQuality(1)
        .setPulseRateQuality(0)
        .setSpo2Reason("SENSOR_OFF")
        .setEcgStatus("USABLE")
        .setPpgStatus("FLAT")
        .setEcgQuality(List.of(new ChannelQuality("II", 1f)))
        .setPpgQuality(List.of())
        .build();
  }

  public static AlertRecord alert(String patientId, AlertType type, String id, String state) {
    return AlertRecord.newBuilder()
        .setPatientId(patientId)
        .setTime(Instant.parse("2026-03-01T10:00:04Z"))
        .setOnset(Instant.parse("2026-03-01T10:00:00Z"))
        .setAlertId(id)
        .setType(type.name())
        .setState(state)
        .setPriority(type.priority().name())
        .setKind(type.kind().name())
        .setDelayed(false)
        .build();
  }

  public static AggregateRecord minute(String cohort, Instant start, int revision, double bpm) {
    return AggregateRecord.newBuilder()
        .setCohort(cohort)
        .setWindowStart(start)
        .setWindowS(60)
        .setRevision(revision)
        .setHeartRateBpm(
            new Spread(bpm - 20, bpm, bpm + 20, bpm - 10, bpm - 5, bpm, bpm + 5, bpm + 10))
        .setReportedS(600)
        .setSpo2UnderLimitS(0)
        .setAlerts(0)
        .setPatientsReporting(10L)
        .build();
  }
}
