package dev.latido.pipeline.output;

import static dev.latido.pipeline.output.Fields.list;
import static dev.latido.pipeline.output.Fields.number;
import static dev.latido.pipeline.output.Fields.reasonIfNaN;
import static dev.latido.pipeline.output.Fields.rounded;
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
import dev.latido.schema.CleanedPpgRecord;
import dev.latido.schema.CoherenceRecord;
import dev.latido.schema.FieldWriter;
import dev.latido.schema.LatePotentialRecord;
import dev.latido.schema.Topic;

/** Builds the records of what one stream found, stamped by that stream's clock. */
public record StreamRecords(String patientId, long epochMicros) {
  public OutputMessage of(Result result) {
    if (result instanceof Beat beat) {
      return new OutputMessage(Topic.BEATS, patientId, beat(beat));
    } else if (result instanceof Pulse pulse) {
      return new OutputMessage(Topic.PULSES, patientId, pulse(pulse));
    } else if (result instanceof CoherenceWindow window) {
      return OutputMessage.of(Topic.COHERENCE, patientId, coherence(window));
    } else if (result instanceof CleanedWave wave) {
      return OutputMessage.of(Topic.CLEANED_PPG, patientId, wave(wave));
    } else if (result instanceof LatePotentialStudy study) {
      return OutputMessage.of(Topic.LATE_POTENTIALS, patientId, study(study));
    }
    throw new IllegalArgumentException("no topic takes a " + result.getClass().getSimpleName());
  }

  private byte[] beat(Beat beat) {
    return FieldWriter.start(Topic.BEATS)
        .text(patientId)
        .time(epochMicros, beat.timeSeconds())
        .number(rounded(1e3 * beat.rrSeconds()))
        .text(reasonIfNaN(beat.rrSeconds(), "NO_PREVIOUS_BEAT"))
        .text(beat.label().name())
        .single(share(beat.quality()))
        .single(beat.amplitudeMillivolts())
        .finish();
  }

  private byte[] pulse(Pulse pulse) {
    double peak = pulse.timeSeconds();
    PulseShape shape = pulse.shape();
    return FieldWriter.start(Topic.PULSES)
        .text(patientId)
        .time(epochMicros, peak)
        .number(rounded(1e3 * pulse.ppSeconds()))
        .text(reasonIfNaN(pulse.ppSeconds(), "NO_PREVIOUS_PULSE"))
        .single(share(pulse.quality()))
        .single(pulse.amplitude())
        .time(epochMicros, peak - shape.crestSeconds())
        .time(epochMicros, peak + shape.notchSeconds())
        .time(epochMicros, peak + shape.diastolicSeconds())
        .single(1e3 * shape.crestSeconds())
        .single(shape.reflectionIndex())
        .text(
            Float.isNaN(shape.crestSeconds())
                ? "NO_FOOT"
                : reasonIfNaN(shape.notchSeconds() + shape.diastolicSeconds(), "NO_NOTCH"))
        .finish();
  }

  private CoherenceRecord coherence(CoherenceWindow window) {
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

  private LatePotentialRecord study(LatePotentialStudy study) {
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

  private CleanedPpgRecord wave(CleanedWave wave) {
    return new CleanedPpgRecord(
        patientId, time(epochMicros, wave.timeSeconds()), wave.rateHz(), list(wave.values()));
  }
}
