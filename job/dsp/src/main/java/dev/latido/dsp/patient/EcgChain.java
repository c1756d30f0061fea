package dev.latido.dsp.patient;

import dev.latido.dsp.ecg.Beat;
import dev.latido.dsp.ecg.EcgAnalysis;
import dev.latido.dsp.latepotential.LatePotentialAnalysis;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StreamAnalysis;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.dsp.state.StateIo;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds an ECG's beats, and averages them for late potentials if it has the leads for that. */
final class EcgChain implements StreamAnalysis {
  private final EcgAnalysis beats;
  private final @Nullable LatePotentialAnalysis latePotentials;

  EcgChain(AnalysisSettings settings, StreamFormat format) {
    beats = new EcgAnalysis(settings.ecg(), format);
    latePotentials = LatePotentialAnalysis.of(settings.latePotentials(), format);
  }

  @Override
  public void accept(float[][] channels, int from, int to, Timebase time, Consumer<Result> out) {
    if (latePotentials != null) {
      latePotentials.accept(channels, from, to, time, out);
    }
    beats.accept(channels, from, to, time, alsoAveraged(time, out));
  }

  @Override
  public void finish(Timebase time, Consumer<Result> out) {
    beats.finish(time, alsoAveraged(time, out));
    if (latePotentials != null) {
      latePotentials.finish(time, out);
    }
  }

  private Consumer<Result> alsoAveraged(Timebase time, Consumer<Result> out) {
    LatePotentialAnalysis average = latePotentials;
    if (average == null) {
      return out;
    }
    return result -> {
      out.accept(result);
      if (result instanceof Beat beat) {
        average.onBeat(beat, time, out);
      }
    };
  }

  @Override
  public void transfer(StateIo io) {
    beats.transfer(io);
    if (latePotentials != null) {
      latePotentials.transfer(io);
    }
  }
}
