package dev.latido.pipeline.output;

import static dev.latido.pipeline.output.Fields.list;
import static dev.latido.pipeline.output.Fields.number;
import static dev.latido.pipeline.output.Fields.reasonIfNaN;
import static dev.latido.pipeline.output.Fields.share;
import static dev.latido.pipeline.output.Fields.time;

import dev.latido.connectors.message.OutputMessage;
import dev.latido.dsp.ecg.Beat;
import dev.latido.dsp.latepotential.LatePotentialStudy;
import dev.latido.dsp.motion.CoherenceWindow;
import dev.latido.dsp.ppg.CleanedWave;
import dev.latido.dsp.ppg.Pulse;
import dev.latido.dsp.ppg.PulseShape;
import dev.latido.dsp.signal.Result;
import dev.latido.schema.BeatRecord;
import dev.latido.schema.CleanedPpgRecord;
import dev.latido.schema.CoherenceRecord;
import dev.latido.schema.LatePotentialRecord;
import dev.latido.schema.PulseRecord;
import dev.latido.schema.Topic;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Builds the records of what one stream found, stamped by that stream's clock. */
public record StreamRecords(String patientId, long epochMicros) {
  /** Throws for a result that is not found in one stream. */
  public OutputMessage of(Result result) {
    if (result instanceof Beat beat) {
      return OutputMessage.of(Topic.BEATS, patientId, beat(beat));
    } else if (result instanceof Pulse pulse) {
      return OutputMessage.of(Topic.PULSES, patientId, pulse(pulse));
    } else if (result instanceof CoherenceWindow window) {
      return OutputMessage.of(Topic.COHERENCE, patientId, coherence(window));
    } else if (result instanceof CleanedWave wave) {
      return OutputMessage.of(Topic.CLEANED_PPG, patientId, wave(wave));
    } else if (result instanceof LatePotentialStudy study) {
      return OutputMessage.of(Topic.LATE_POTENTIALS, patientId, study(study));
    }
    throw new IllegalArgumentException("no topic takes a " + result.getClass().getSimpleName());
  }

  public BeatRecord beat(Beat beat) {
    return new BeatRecord(
        patientId,
        time(epochMicros, beat.timeSeconds()),
        number(1e3 * beat.rrSeconds()),
        reasonIfNaN(beat.rrSeconds(), "NO_PREVIOUS_BEAT"),
        beat.label().name(),
        share(beat.quality()),
        single(beat.amplitudeMillivolts()));
  }

  public PulseRecord pulse(Pulse pulse) {
    double peak = pulse.timeSeconds();
    PulseShape shape = pulse.shape();
    return new PulseRecord(
        patientId,
        time(epochMicros, peak),
        number(1e3 * pulse.ppSeconds()),
        reasonIfNaN(pulse.ppSeconds(), "NO_PREVIOUS_PULSE"),
        share(pulse.quality()),
        single(pulse.amplitude()),
        timeIfKnown(peak - shape.crestSeconds()),
        timeIfKnown(peak + shape.notchSeconds()),
        timeIfKnown(peak + shape.diastolicSeconds()),
        single(1e3 * shape.crestSeconds()),
        single(shape.reflectionIndex()),
        Float.isNaN(shape.crestSeconds())
            ? "NO_FOOT"
            : reasonIfNaN(shape.notchSeconds() + shape.diastolicSeconds(), "NO_NOTCH"));
  }

  private @Nullable Instant timeIfKnown(double seconds) {
    return Double.isFinite(seconds) ? time(epochMicros, seconds) : null;
  }

  private static @Nullable Float single(double value) {
    return Float.isFinite((float) value) ? (float) value : null;
  }

  public CoherenceRecord coherence(CoherenceWindow window) {
    return new CoherenceRecord(
        patientId,
        time(epochMicros, window.timeSeconds()),
        window.windowSeconds(),
        window.axis(),
        window.motionLowHz(),
        window.motionHighHz(),
        share(window.band1Before()),
        share(window.band1After()),
        share(window.band2Before()),
        share(window.band2After()),
        share(window.residualMotion()));
  }

  public LatePotentialRecord study(LatePotentialStudy study) {
    boolean assessed = study.reason() == LatePotentialStudy.Reason.NONE;
    return new LatePotentialRecord(
        patientId,
        time(epochMicros, study.timeSeconds()),
        study.filter().name(),
        study.verdict().name(),
        assessed ? null : study.reason().name(),
        number(study.qrsdMs()),
        number(study.las40Ms()),
        number(study.rms40Microvolts()),
        number(study.noiseMicrovolts()),
        study.beats(),
        study.rejectedBeats(),
        assessed ? study.criteriaMet() : null,
        number(100 * study.lowBandShare()),
        number(study.unfilteredQrsMs()),
        study.wideQrs(),
        number(study.beatToBeatMicrovolts()),
        Double.isNaN(study.beatToBeatMicrovolts()) ? null : study.beatToBeatPositive(),
        number(study.mainsHz()),
        number(study.onsetMs()),
        number(study.offsetMs()),
        number(study.traceStartMs()),
        number(study.traceRateHz()),
        list(study.magnitudeMicrovolts()));
  }

  public CleanedPpgRecord wave(CleanedWave wave) {
    return new CleanedPpgRecord(
        patientId, time(epochMicros, wave.timeSeconds()), wave.rateHz(), list(wave.values()));
  }
}
