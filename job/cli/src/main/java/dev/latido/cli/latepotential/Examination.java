package dev.latido.cli.latepotential;

import dev.latido.connectors.recording.Waveform;
import dev.latido.dsp.ecg.Beat;
import dev.latido.dsp.ecg.EcgAnalysis;
import dev.latido.dsp.ecg.EcgSettings;
import dev.latido.dsp.latepotential.AveragedBeat;
import dev.latido.dsp.latepotential.LatePotentialAnalysis;
import dev.latido.dsp.latepotential.LatePotentialSettings;
import dev.latido.dsp.latepotential.LatePotentialStudy;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Runs the job's beat detector and late-potential stage over a whole ECG, without Flink. */
record Examination(EcgSettings ecg, LatePotentialSettings latePotentials) {
  /** Empty if the ECG has no samples, or lacks X, Y or Z. */
  Optional<Subject> of(String patientId, Waveform wave) {
    StreamFormat format = new StreamFormat(wave.rateHz(), wave.labels());
    ArrayDeque<AveragedBeat> averages = new ArrayDeque<>();
    LatePotentialAnalysis analysis =
        LatePotentialAnalysis.of(latePotentials, format, averages::add);
    if (analysis == null || wave.length() == 0) {
      return Optional.empty();
    }
    EcgAnalysis detector = new EcgAnalysis(ecg, format);
    Timebase time = Timebase.steady(wave.rateHz());
    List<LatePotentialStudy> rows = new ArrayList<>();
    Consumer<Result> studies = result -> rows.add((LatePotentialStudy) result);
    Consumer<Result> beats =
        result -> {
          if (result instanceof Beat beat) {
            analysis.onBeat(beat, time, studies);
          }
        };
    int second = (int) wave.rateHz();
    for (int from = 0; from < wave.length(); from += second) {
      int to = Math.min(wave.length(), from + second);
      analysis.accept(wave.samples(), from, to, time, studies);
      detector.accept(wave.samples(), from, to, time, beats);
    }
    detector.finish(time, beats);
    analysis.finish(time, studies);
    return Optional.of(new Subject(patientId, rows, averages.peekLast()));
  }
}
