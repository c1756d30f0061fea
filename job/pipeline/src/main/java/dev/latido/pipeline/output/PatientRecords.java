package dev.latido.pipeline.output;

import static dev.latido.pipeline.output.Fields.list;
import static dev.latido.pipeline.output.Fields.number;
import static dev.latido.pipeline.output.Fields.reason;
import static dev.latido.pipeline.output.Fields.reasonIfNaN;
import static dev.latido.pipeline.output.Fields.share;

import dev.latido.connectors.message.OutputMessage;
import dev.latido.dsp.alarm.Alert;
import dev.latido.dsp.alarm.Evidence;
import dev.latido.dsp.ecg.EcgFrame;
import dev.latido.dsp.hrv.Hrv;
import dev.latido.dsp.pairing.Pair;
import dev.latido.dsp.ppg.PpgFrame;
import dev.latido.dsp.rhythm.RhythmVerdict;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.vitals.Vitals;
import dev.latido.dsp.vitals.VitalsReport;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.ChannelQuality;
import dev.latido.schema.HrvRecord;
import dev.latido.schema.Modality;
import dev.latido.schema.PairRecord;
import dev.latido.schema.RhythmRecord;
import dev.latido.schema.Topic;
import dev.latido.schema.VitalsRecord;
import dev.latido.schema.Waveform;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Builds the records of the results that combine a patient's streams. */
public record PatientRecords(String patientId, Stamps stamps) {
  public OutputMessage of(Result result) {
    if (result instanceof Pair pair) {
      return OutputMessage.of(Topic.PAIRS, patientId, pair(pair));
    } else if (result instanceof Hrv hrv) {
      return OutputMessage.of(Topic.HRV, patientId, hrv(hrv));
    }
    throw new IllegalArgumentException("no topic takes a " + result.getClass().getSimpleName());
  }

  public VitalsRecord vitals(VitalsReport report) {
    Vitals vitals = report.vitals();
    EcgFrame ecg = report.ecg();
    PpgFrame ppg = report.ppg();
    return new VitalsRecord(
        patientId,
        time(vitals.timeSeconds()),
        number(vitals.heartRateBpm().value()),
        reason(vitals.heartRateBpm().reason()),
        number(vitals.ecgRateBpm().value()),
        reason(vitals.ecgRateBpm().reason()),
        number(vitals.pulseRateBpm().value()),
        reason(vitals.pulseRateBpm().reason()),
        number(vitals.spo2Percent().value()),
        reason(vitals.spo2Percent().reason()),
        number(vitals.breathsPerMin().value()),
        reason(vitals.breathsPerMin().reason()),
        share(vitals.heartRateBpm().quality()),
        share(vitals.pulseRateBpm().quality()),
        number(vitals.spo2Ratio()),
        number(vitals.perfusionIndexPercent()),
        number(vitals.activityG()),
        (ecg == null ? SignalStatus.MISSING : ecg.status()).name(),
        (ppg == null ? SignalStatus.MISSING : ppg.status()).name(),
        ecg == null ? List.of() : qualities(Modality.ECG, ecg.leadQualities()),
        ppg == null ? List.of() : qualities(Modality.PPG, ppg.channelQualities()));
  }

  public AlertRecord alert(Alert alert) {
    Evidence evidence = alert.evidence();
    Instant raised = Fields.time(stamps.originMicros(), alert.raisedSeconds());
    String episode = alert.name() + " " + raised + " " + patientId;
    return new AlertRecord(
        patientId,
        time(alert.timeSeconds()),
        UUID.nameUUIDFromBytes(episode.getBytes(StandardCharsets.UTF_8)).toString(),
        alert.name(),
        alert.state().name(),
        alert.priority().name(),
        time(alert.onsetSeconds()),
        alert.kind().name(),
        stamps.isDelayed(),
        number(evidence.value()),
        number(evidence.limit()),
        evidence.unit().isEmpty() ? null : evidence.unit(),
        number(evidence.quality()),
        waveform(evidence.ecg()),
        waveform(evidence.ppg()));
  }

  public PairRecord pair(Pair pair) {
    long ecgEpoch = stamps.epochMicros(Modality.ECG);
    long ppgEpoch = stamps.epochMicros(Modality.PPG);
    double arrival = pair.pulseSeconds() - pair.beatSeconds();
    if (ecgEpoch != ppgEpoch || arrival <= 0 || arrival > Pair.LONGEST_ARRIVAL_SECONDS) {
      arrival = Double.NaN;
    }
    return new PairRecord(
        patientId,
        Fields.time(ecgEpoch, pair.beatSeconds()),
        Fields.time(ppgEpoch, pair.pulseSeconds()),
        number(1e3 * arrival),
        reasonIfNaN(arrival, "CLOCKS_DIFFER"),
        number(1e3 * pair.rrSeconds()),
        number(1e3 * pair.ppSeconds()),
        number(pair.errorPercent()),
        reasonIfNaN(pair.rrSeconds(), "NO_PREVIOUS_PAIR"));
  }

  public HrvRecord hrv(Hrv hrv) {
    return new HrvRecord(
        patientId,
        time(hrv.timeSeconds()),
        hrv.source().name(),
        Math.rint(1e3 * hrv.coverage()) / 10,
        hrv.intervals(),
        number(hrv.meanNnMs()),
        number(hrv.sdnnMs()),
        number(hrv.rmssdMs()),
        number(hrv.pnn50Percent()),
        number(hrv.vlfMs2()),
        number(hrv.lfMs2()),
        number(hrv.hfMs2()),
        number(hrv.lfHfRatio()),
        reason(hrv.reason()));
  }

  public RhythmRecord rhythm(RhythmVerdict verdict) {
    RhythmRecord record = new RhythmRecord();
    record.setPatientId(patientId);
    record.setTime(time(verdict.timeSeconds()));
    record.setWindowS(verdict.windowSeconds());
    record.setSource(verdict.source().name());
    record.setRhythm(verdict.rhythm().name());
    record.setConfidence(share(verdict.confidence()));
    record.setReason(reason(verdict.reason()));
    RhythmVerdict.Counts counts = verdict.counts();
    if (counts != null) {
      record.setBeats(counts.beats());
      record.setPauses(counts.pauses());
      record.setLongestPauseS(number(counts.longestPauseSeconds()));
    }
    if (counts != null && verdict.source() == RhythmVerdict.Origin.ECG) {
      record.setVentricularBeats(counts.ventricular().beats());
      record.setVentricularCouplets(counts.ventricular().couplets());
      record.setVentricularRuns(counts.ventricular().runs());
      record.setSupraventricularBeats(counts.supraventricular().beats());
      record.setSupraventricularCouplets(counts.supraventricular().couplets());
      record.setSupraventricularRuns(counts.supraventricular().runs());
      record.setBigeminyBeats(counts.bigeminyBeats());
    }
    return record;
  }

  private List<ChannelQuality> qualities(Modality modality, float[] values) {
    List<String> labels = stamps.labels(modality);
    List<ChannelQuality> qualities = new ArrayList<>(values.length);
    // The frame is from the stream before when the channels have only just changed.
    for (int c = 0; c < values.length && values.length == labels.size(); c++) {
      qualities.add(new ChannelQuality(labels.get(c), share(values[c])));
    }
    return qualities;
  }

  private @Nullable Waveform waveform(Evidence.Waveform wave) {
    return wave.isEmpty()
        ? null
        : new Waveform(time(wave.endSeconds()), wave.rateHz(), list(wave.samples()));
  }

  /** A moment of the timeline, by the clock that stamps vitals and alerts. */
  public Instant time(double seconds) {
    return Fields.time(stamps.epochMicros(), seconds);
  }
}
