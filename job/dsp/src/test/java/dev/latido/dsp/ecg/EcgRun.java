package dev.latido.dsp.ecg;

import dev.latido.dsp.settings.Settings;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.SimulatedSignal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;

/** A simulated ECG with its true beats, which a test may alter before it is analysed. */
record EcgRun(double rateHz, float[][] leads, double[] truth) {
  private static final double MATCH_SECONDS = 0.05;

  /** A QRS this near to the end is cut off. */
  private static final double EDGE_SECONDS = 0.15;

  static EcgRun of(Scenario scenario, double seconds) {
    SimulatedSignal ecg = scenario.start().ecg();
    return new EcgRun(ecg.rateHz(), ecg.until(seconds), scenario.start().beatTimes(0, seconds));
  }

  /** Replaces each sample of a lead by a function of its time and value. */
  EcgRun alter(int lead, DoubleBinaryOperator change) {
    for (int i = 0; i < leads[lead].length; i++) {
      leads[lead][i] = (float) change.applyAsDouble(i / rateHz, leads[lead][i]);
    }
    return this;
  }

  /** Adds a Gaussian wave at a fixed time after each true beat. */
  EcgRun withWave(double afterSeconds, double sigmaSeconds, double millivolts) {
    return alter(
        0,
        (t, x) ->
            x
                + millivolts
                    * Arrays.stream(truth)
                        .map(beat -> bell((t - beat - afterSeconds) / sigmaSeconds))
                        .sum());
  }

  static double bell(double sigmas) {
    return Math.abs(sigmas) > 6 ? 0 : Math.exp(-sigmas * sigmas / 2);
  }

  EcgAnalysis analysis(String detector) {
    return new EcgAnalysis(
        Settings.of(EcgSettings.class, Map.of("detector", detector)),
        new StreamFormat(rateHz, Collections.nCopies(leads.length, "ECG")));
  }

  List<Result> results(String detector) {
    List<Result> results = new ArrayList<>();
    EcgAnalysis analysis = analysis(detector);
    analysis.accept(leads, 0, leads[0].length, Timebase.steady(rateHz), results::add);
    analysis.finish(Timebase.steady(rateHz), results::add);
    return results;
  }

  List<Beat> beats() {
    return only(Beat.class, results("fusion"));
  }

  List<EcgFrame> frames() {
    return only(EcgFrame.class, results("fusion"));
  }

  List<String> mistakes() {
    return mistakes(beats());
  }

  /** Each true beat that was missed, and each beat that is not a true one. */
  List<String> mistakes(List<Beat> beats) {
    double[] found = beats.stream().mapToDouble(Beat::timeSeconds).toArray();
    List<String> mistakes = new ArrayList<>();
    for (double beat : truth) {
      if (beat < leads[0].length / rateHz - EDGE_SECONDS && !isNear(beat, found)) {
        mistakes.add("missed " + beat);
      }
    }
    for (double beat : found) {
      if (!isNear(beat, truth)) {
        mistakes.add("false " + beat);
      }
    }
    return mistakes;
  }

  EcgRun withoutBeatsBetween(double fromSeconds, double toSeconds) {
    return new EcgRun(
        rateHz,
        leads,
        Arrays.stream(truth).filter(t -> t < fromSeconds || t > toSeconds).toArray());
  }

  static <T> List<T> only(Class<T> type, List<Result> results) {
    return results.stream().filter(type::isInstance).map(type::cast).toList();
  }

  private static boolean isNear(double time, double[] times) {
    return Arrays.stream(times).anyMatch(other -> Math.abs(other - time) < MATCH_SECONDS);
  }
}
