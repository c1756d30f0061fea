package dev.latido.dsp.patient;

import dev.latido.dsp.ecg.Beat;
import dev.latido.dsp.ecg.EcgAnalysis;
import dev.latido.dsp.latepotential.LatePotentialAnalysis;
import dev.latido.dsp.latepotential.LatePotentialSettings;
import dev.latido.dsp.qrs.QrsDetector;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StageFailure;
import dev.latido.dsp.signal.StreamAnalysis;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.dsp.state.StateIo;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds an ECG's beats, and averages them for late potentials if it has the leads for that. When
 * the averaging fails, it starts afresh and the beats go on.
 */
final class EcgChain implements StreamAnalysis {
  private static final String LATE_POTENTIALS = "LATE_POTENTIALS";

  private final LatePotentialSettings studies;
  private final StreamFormat format;
  private final EcgAnalysis beats;
  private @Nullable LatePotentialAnalysis latePotentials;

  /** The stream's sample that was the averaging's first. */
  private long firstAveraged;

  EcgChain(AnalysisSettings settings, StreamFormat format, @Nullable QrsDetector detector) {
    this.studies = settings.latePotentials();
    this.format = format;
    beats = new EcgAnalysis(settings.ecg(), format, detector);
    latePotentials = LatePotentialAnalysis.of(studies, format);
  }

  @Override
  public void accept(float[][] channels, int from, int to, Timebase time, Consumer<Result> out) {
    if (latePotentials == null) {
      beats.accept(channels, from, to, time, out);
      return;
    }
    List<Beat> found = new ArrayList<>();
    beats.accept(channels, from, to, time, keepingBeats(found, out));
    average(
        time,
        out,
        (average, own) -> {
          average.accept(channels, from, to, own, out);
          found.forEach(beat -> average.onBeat(beat, own, out));
        });
  }

  @Override
  public void finish(Timebase time, Consumer<Result> out) {
    List<Beat> found = new ArrayList<>();
    beats.finish(time, keepingBeats(found, out));
    average(
        time,
        out,
        (average, own) -> {
          found.forEach(beat -> average.onBeat(beat, own, out));
          average.finish(own, out);
        });
  }

  private static Consumer<Result> keepingBeats(List<Beat> found, Consumer<Result> out) {
    return result -> {
      out.accept(result);
      if (result instanceof Beat beat) {
        found.add(beat);
      }
    };
  }

  private void average(
      Timebase time, Consumer<Result> out, BiConsumer<LatePotentialAnalysis, Timebase> step) {
    try {
      if (latePotentials != null) {
        step.accept(latePotentials, time.from(firstAveraged));
      }
    } catch (Throwable e) {
      restartAveraging();
      out.accept(StageFailure.of(time.secondsAt((double) firstAveraged), LATE_POTENTIALS, e));
    }
  }

  private void restartAveraging() {
    latePotentials = LatePotentialAnalysis.of(studies, format);
    firstAveraged = beats.samplesTaken();
  }

  @Override
  public void transfer(StateIo io) {
    beats.transfer(io);
    if (io.version() == 1) {
      transferAveraging(io);
      return;
    }
    firstAveraged = io.i64(firstAveraged);
    if (!io.section(studies.layout(), this::transferAveraging)) {
      restartAveraging();
    }
  }

  private void transferAveraging(StateIo io) {
    if (latePotentials != null) {
      io.versioned(latePotentials);
    }
  }
}
