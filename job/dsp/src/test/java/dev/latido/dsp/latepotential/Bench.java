package dev.latido.dsp.latepotential;

import dev.latido.dsp.ecg.Beat;
import dev.latido.dsp.settings.Settings;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.dsp.state.StateIo;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.SimulatedPatient;
import dev.latido.simulator.TrueBeat;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;

/**
 * Feeds a simulated ECG to the analysis. The true beats are announced late, up to 15 ms off, and
 * all called normal, as by a poor detector.
 */
final class Bench {
  private static final double ANNOUNCED_AFTER_SECONDS = 1.4;

  final float[][] leads;
  private final SimulatedPatient patient;
  private final StreamFormat format;
  private final double seconds;
  private final Map<String, String> settings = new HashMap<>();
  int blockSamples = 500;
  int restoreAtSample = -1;
  double startSeconds;
  int savedBytes;

  Bench(Scenario scenario, double seconds) {
    this.seconds = seconds;
    patient = scenario.start();
    format = new StreamFormat(patient.ecg().rateHz(), patient.ecg().labels());
    leads = patient.ecg().until(seconds);
  }

  Bench set(String key, Object value) {
    settings.put(key, value.toString());
    return this;
  }

  /** The last study's reading with Simson's filter. */
  LatePotentialStudy simson() {
    List<LatePotentialStudy> studies = run();
    return studies.get(studies.size() - 2);
  }

  List<LatePotentialStudy> run() {
    List<LatePotentialStudy> studies = new ArrayList<>();
    Consumer<Result> out = result -> studies.add((LatePotentialStudy) result);
    Timebase time = index -> startSeconds + index / format.rateHz();
    ArrayDeque<TrueBeat> coming = new ArrayDeque<>(patient.beats(0, seconds));
    Random errors = new Random(1);
    LatePotentialAnalysis analysis = fresh();
    for (int from = 0, length = leads[0].length; from < length; from += blockSamples) {
      int to = Math.min(length, from + blockSamples);
      if (from <= restoreAtSample && restoreAtSample < to) {
        analysis = StateIo.restore(StateIo.save(analysis), fresh());
      }
      analysis.accept(leads, from, to, time, out);
      double known = to == length ? seconds : to / format.rateHz() - ANNOUNCED_AFTER_SECONDS;
      while (!coming.isEmpty() && coming.getFirst().timeSeconds() < known) {
        TrueBeat beat = coming.removeFirst();
        double peak = startSeconds + beat.timeSeconds() + errors.nextDouble(-0.015, 0.015);
        analysis.onBeat(new Beat(peak, beat.rrSeconds(), 1, Beat.Label.NORMAL, 1), time, out);
      }
    }
    savedBytes = StateIo.save(analysis).length;
    analysis.finish(time, out);
    return studies;
  }

  private LatePotentialAnalysis fresh() {
    return LatePotentialAnalysis.of(Settings.of(LatePotentialSettings.class, settings), format);
  }
}
