package dev.latido.pipeline.patient;

import dev.latido.connectors.fhir.Observations;
import dev.latido.connectors.message.OutputMessage;
import dev.latido.dsp.alarm.Alert;
import dev.latido.dsp.alarm.PatientAlarms;
import dev.latido.dsp.patient.Failure;
import dev.latido.dsp.patient.Track;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.dsp.vitals.VitalsReport;
import dev.latido.pipeline.aggregate.PatientMinutes;
import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.order.ReceivedChunk;
import dev.latido.pipeline.output.FhirSettings;
import dev.latido.pipeline.output.PatientRecords;
import dev.latido.pipeline.output.Stamps;
import dev.latido.pipeline.output.StreamRecords;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.RejectReason;
import dev.latido.schema.Topic;
import dev.latido.schema.VitalsRecord;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sends each of a patient's results to its topic, and into the patient's minute. */
final class ResultPublisher implements Stateful {
  private final String patientId;
  private final FhirSettings fhir;
  private final PatientRecords records;
  private final PatientAlarms alarms;
  private final PatientMinutes minutes;

  ResultPublisher(String patientId, SessionSettings settings, Stamps stamps, PatientAlarms alarms) {
    this.patientId = patientId;
    this.fhir = settings.fhir();
    this.records = new PatientRecords(patientId, stamps);
    this.alarms = alarms;
    this.minutes = new PatientMinutes(patientId, settings.aggregates(), settings.live());
  }

  void joinCohorts(List<String> cohorts) {
    minutes.joinCohorts(cohorts);
  }

  /** Publishes what one stream found in {@code chunk}, by that stream's own clock. */
  void ofStream(
      Result result,
      long epochMicros,
      @Nullable ReceivedChunk chunk,
      long nowMillis,
      PatientOutput out) {
    if (result instanceof Failure failure) {
      report(failure, chunk, nowMillis, out);
    } else if (!Track.isFrame(result)) {
      out.result(new StreamRecords(patientId, epochMicros).of(result));
    }
  }

  /** Publishes what a tick found. */
  void ofPatient(Result result, long nowMillis, PatientOutput out) {
    if (result instanceof VitalsReport report) {
      VitalsRecord vitals = records.vitals(report);
      out.result(OutputMessage.of(Topic.VITALS, patientId, vitals));
      minutes.open(vitals.getTime(), nowMillis, out::result, out::cohort);
      minutes.add(vitals, alarms.spo2LimitPercent());
      if (fhir.isDueAt(vitals.getTime())) {
        for (byte[] json : Observations.of(vitals, fhir.patientSystem())) {
          out.result(new OutputMessage(Topic.FHIR, patientId, json));
        }
      }
    } else if (result instanceof Alert alert) {
      AlertRecord record = records.alert(alert);
      out.alert(alert, OutputMessage.of(Topic.ALERTS, patientId, record));
      if (alert.state() == Alert.State.RAISED) {
        minutes.open(record.getTime(), nowMillis, out::result, out::cohort);
        minutes.addAlert();
      }
    } else if (result instanceof Failure failure) {
      report(failure, null, nowMillis, out);
    } else {
      out.result(records.of(result));
    }
  }

  void closeMinute(long nowMillis, PatientOutput out) {
    minutes.close(nowMillis, out::result, out::cohort);
  }

  private void report(
      Failure failure, @Nullable ReceivedChunk chunk, long nowMillis, PatientOutput out) {
    Delivery behind =
        chunk != null
            ? chunk.delivery()
            : new Delivery(patientId, Topic.VITALS, -1, -1, nowMillis, new byte[0]);
    out.failed(failure.cause());
    out.rejected(
        behind,
        RejectReason.ANALYSIS_FAILED,
        "the analysis failed, and has started afresh: " + failure.cause());
  }

  @Override
  public void transfer(StateIo io) {
    minutes.transfer(io);
  }
}
