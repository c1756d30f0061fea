package dev.latido.pipeline.engine;

import static java.util.Objects.requireNonNull;

import dev.latido.connectors.fhir.Observations;
import dev.latido.connectors.message.OutputMessage;
import dev.latido.dsp.alarm.Alert;
import dev.latido.dsp.alarm.AlertType;
import dev.latido.dsp.alarm.PatientAlarms;
import dev.latido.dsp.ecg.Beat;
import dev.latido.dsp.ecg.EcgFrame;
import dev.latido.dsp.hrv.Hrv;
import dev.latido.dsp.latepotential.LatePotentialStudy;
import dev.latido.dsp.motion.CoherenceWindow;
import dev.latido.dsp.motion.MotionFrame;
import dev.latido.dsp.pairing.Pair;
import dev.latido.dsp.patient.Measurement;
import dev.latido.dsp.ppg.CleanedWave;
import dev.latido.dsp.ppg.PpgFrame;
import dev.latido.dsp.ppg.Pulse;
import dev.latido.dsp.rhythm.RhythmVerdict;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StageFailure;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.dsp.vitals.VitalsReport;
import dev.latido.pipeline.aggregate.PatientMinutes;
import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.order.ReceivedChunk;
import dev.latido.pipeline.output.MeasureRecords;
import dev.latido.pipeline.output.PatientRecords;
import dev.latido.pipeline.output.Stamps;
import dev.latido.pipeline.output.StreamRecords;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.RejectReason;
import dev.latido.schema.Topic;
import dev.latido.schema.TopicSpec;
import dev.latido.schema.VitalsRecord;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Sends each of a patient's results to its topic, and into the patient's minute. */
final class ResultPublisher implements Consumer<Result>, Stateful {
  private static final String PUBLISHING = "PUBLISHING";
  private static final String AGGREGATES = "AGGREGATES";

  /**
   * For this long after its partition's outage, an alert that is this late is marked as delayed.
   */
  private static final long AFTER_OUTAGE_MILLIS = 30_000;

  private static final long LATE_MILLIS = 5000;

  /** What becomes of each kind of result. A test holds that none is missing. */
  static final Map<Class<? extends Result>, BiConsumer<ResultPublisher, Result>> ROUTES =
      Map.ofEntries(
          route(Beat.class, (to, beat) -> to.send(Topic.BEATS, to.stream.beat(beat))),
          route(Pulse.class, (to, pulse) -> to.send(Topic.PULSES, to.stream.pulse(pulse))),
          route(
              CoherenceWindow.class,
              (to, one) -> to.send(Topic.COHERENCE, to.stream.coherence(one))),
          route(CleanedWave.class, (to, wave) -> to.send(Topic.CLEANED_PPG, to.stream.wave(wave))),
          route(
              LatePotentialStudy.class,
              (to, one) -> to.send(Topic.LATE_POTENTIALS, to.stream.study(one))),
          route(Pair.class, (to, pair) -> to.send(Topic.PAIRS, to.combined.pair(pair))),
          route(Hrv.class, (to, hrv) -> to.send(Topic.HRV, to.combined.hrv(hrv))),
          route(
              RhythmVerdict.class,
              (to, verdict) -> to.send(Topic.RHYTHM, to.combined.rhythm(verdict))),
          route(Measurement.class, ResultPublisher::sendMeasurement),
          route(VitalsReport.class, ResultPublisher::sendVitals),
          route(Alert.class, ResultPublisher::sendAlert),
          route(StageFailure.class, ResultPublisher::sendFailure),
          unpublished(EcgFrame.class),
          unpublished(PpgFrame.class),
          unpublished(MotionFrame.class));

  private final String patientId;
  private final EngineSettings settings;
  private final PatientRecords combined;
  private final PatientAlarms alarms;

  /** For back-fill, the publisher of the live signal, whose minutes it adds to. */
  private final @Nullable ResultPublisher live;

  private final RaisedAlerts raised = new RaisedAlerts();
  private PatientMinutes minutes;
  private List<String> cohorts = List.of();
  private long outageMillis = Long.MIN_VALUE;

  // These hold for the record or the deadline that is being dealt with.
  private transient @Nullable EngineOutput output;
  private transient long nowMillis;
  private transient StreamRecords stream;
  private transient @Nullable Delivery source;

  ResultPublisher(
      String patientId,
      EngineSettings settings,
      Stamps stamps,
      PatientAlarms alarms,
      @Nullable ResultPublisher live) {
    this.live = live;
    this.patientId = patientId;
    this.settings = settings;
    this.combined = new PatientRecords(patientId, stamps);
    this.alarms = alarms;
    this.minutes = new PatientMinutes(patientId, settings.aggregates(), settings.live());
    this.stream = new StreamRecords(patientId, 0);
  }

  private static <T extends Result>
      Map.Entry<Class<? extends Result>, BiConsumer<ResultPublisher, Result>> route(
          Class<T> type, BiConsumer<ResultPublisher, T> send) {
    return Map.entry(type, (to, result) -> send.accept(to, type.cast(result)));
  }

  private static Map.Entry<Class<? extends Result>, BiConsumer<ResultPublisher, Result>>
      unpublished(Class<? extends Result> type) {
    return route(type, (to, result) -> {});
  }

  /** Says where results go from now on, and what the arrival time is. */
  void sendTo(EngineOutput out, long arrivalMillis) {
    output = out;
    nowMillis = arrivalMillis;
  }

  EngineOutput out() {
    return requireNonNull(output);
  }

  void joinCohorts(List<String> newCohorts) {
    cohorts = newCohorts;
    minutes.joinCohorts(cohorts);
  }

  /** Says whose clock stamps a stream's results, and which chunk a failure is blamed on. */
  void readFrom(long epochMicros, @Nullable ReceivedChunk chunk) {
    stream = new StreamRecords(patientId, epochMicros);
    source = chunk == null ? null : chunk.delivery();
  }

  void endRead() {
    source = null;
  }

  /** A result that cannot be published is lost alone. */
  @Override
  public void accept(Result result) {
    try {
      requireNonNull(ROUTES.get(result.getClass()), () -> "no topic takes a " + result.getClass())
          .accept(this, result);
    } catch (RuntimeException e) {
      if (result instanceof StageFailure) {
        throw e;
      }
      failed(PUBLISHING, result.timeSeconds(), e);
    }
  }

  private void failed(String part, double seconds, RuntimeException cause) {
    alarms.failed(new StageFailure(seconds, part, cause), this);
  }

  private void send(Topic topic, SpecificRecord record) {
    send(OutputMessage.of(topic, patientId, record));
  }

  private void send(OutputMessage message) {
    out()
        .result(
            live == null
                ? message
                : new OutputMessage(
                    TopicSpec.BACKFILL + message.topicName(), patientId, message.value()));
  }

  private void sendMeasurement(Measurement measurement) {
    send(MeasureRecords.of(measurement, patientId, stream.epochMicros()));
  }

  private void sendVitals(VitalsReport report) {
    VitalsRecord vitals = combined.vitals(report);
    send(Topic.VITALS, vitals);
    double limit = alarms.spo2LimitPercent();
    if (live == null) {
      aggregate(
          report.timeSeconds(),
          () -> {
            minutes.open(vitals.getTime(), nowMillis, out()::result, out()::cohort);
            minutes.add(vitals, limit);
          });
    } else {
      live.minutes.fill(vitals, limit, live.nowMillis, out()::result, out()::cohort);
    }
    if (settings.fhir().isDueAt(vitals.getTime())) {
      for (byte[] json : Observations.of(vitals, settings.fhir().patientSystem())) {
        send(new OutputMessage(Topic.FHIR, patientId, json));
      }
    }
  }

  private void sendAlert(Alert alert) {
    // How a device fared in the past calls for nobody, unless the analysis itself failed.
    if (live != null
        && alert.kind() == AlertType.Kind.TECHNICAL
        && alert.type() != AlertType.OTHER) {
      return;
    }
    AlertRecord record = combined.alert(alert);
    if (nowMillis <= outageMillis + AFTER_OUTAGE_MILLIS
        && record.getTime().toEpochMilli() < nowMillis - LATE_MILLIS) {
      record.setDelayed(true);
    }
    if (live == null) {
      raised.add(record);
    } else if (live.raised.cover(alert.name(), combined.time(alert.raisedSeconds()))) {
      return;
    }
    out().alert(alert, OutputMessage.of(Topic.ALERTS, patientId, record));
    if (alert.state() == Alert.State.RAISED && live != null) {
      live.minutes.fillAlert(record.getTime(), live.nowMillis, out()::result, out()::cohort);
    } else if (alert.state() == Alert.State.RAISED) {
      aggregate(
          alert.timeSeconds(),
          () -> {
            minutes.open(record.getTime(), nowMillis, out()::result, out()::cohort);
            minutes.addAlert();
          });
    }
  }

  private void sendFailure(StageFailure failure) {
    Delivery behind =
        source != null
            ? source
            : new Delivery(patientId, Topic.VITALS, -1, -1, nowMillis, new byte[0]);
    out().failed(failure.cause());
    out()
        .rejected(
            behind,
            RejectReason.ANALYSIS_FAILED,
            "%s failed, and has started afresh: %.1000s"
                .formatted(failure.part(), failure.cause()));
  }

  /** Publishes the minute that back-fill has added to last. */
  void endFill(double seconds) {
    aggregate(seconds, () -> minutes.endFill(nowMillis, out()::result, out()::cohort));
  }

  /** Notes that some of the patient's signal is out of the job's reach now. */
  void noteOutage() {
    outageMillis = nowMillis;
  }

  long nowMillis() {
    return nowMillis;
  }

  void closeMinute(double seconds) {
    aggregate(seconds, () -> minutes.close(nowMillis, out()::result, out()::cohort));
  }

  private void aggregate(double seconds, Runnable step) {
    try {
      step.run();
    } catch (RuntimeException e) {
      minutes = new PatientMinutes(patientId, settings.aggregates(), settings.live());
      minutes.joinCohorts(cohorts);
      failed(AGGREGATES, seconds, e);
    }
  }

  @Override
  public void transfer(StateIo io) {
    minutes.transfer(io);
    if (io.version() > 1) {
      outageMillis = io.i64(outageMillis);
      raised.transfer(io);
    }
  }
}
