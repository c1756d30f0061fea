package dev.latido.dsp.alarm;

import dev.latido.dsp.ecg.EcgAnalysis;
import dev.latido.dsp.history.History;
import dev.latido.dsp.motion.AccelerometerAnalysis;
import dev.latido.dsp.patient.AnalysisSettings;
import dev.latido.dsp.ppg.PpgAnalysis;
import dev.latido.dsp.rhythm.RhythmAnalysis;
import dev.latido.dsp.settings.Settings;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StreamAnalysis;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.vitals.Vitals;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.SimulatedPatient;
import dev.latido.simulator.SimulatedSignal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;

/** Ticks a patient's alarms through the results of simulated streams, and keeps the alerts. */
final class AlarmRun {
  static final AnalysisSettings SETTINGS = Settings.defaults(AnalysisSettings.class);

  /** The sensors that the patient wears. The accelerometer goes with the PPG. */
  enum Worn {
    ECG,
    PPG,
    BOTH
  }

  final List<Alert> alerts = new ArrayList<>();
  PatientAlarms alarms = new PatientAlarms(SETTINGS.alarms());

  private final List<Result> results = new ArrayList<>();
  private final History history = new History();
  private final RhythmAnalysis rhythm = new RhythmAnalysis();
  private DoubleFunction<Vitals> vitals = seconds -> null;
  private int next;

  static AlarmRun of(Scenario scenario, Worn worn, double seconds) {
    AlarmRun monitor = new AlarmRun();
    SimulatedPatient patient = scenario.start();
    EcgAnalysis ecg = new EcgAnalysis(SETTINGS.ecg(), format(patient.ecg()));
    AccelerometerAnalysis motion = new AccelerometerAnalysis(SETTINGS.motion());
    motion.start(format(patient.accelerometer()));
    PpgAnalysis ppg =
        new PpgAnalysis(
            SETTINGS.ppg(), SETTINGS.motion(), SETTINGS.spo2(), format(patient.ppg()), motion);
    for (double now = 0; now <= seconds + 2; now += Frame.SECONDS) {
      if (worn != Worn.PPG) {
        monitor.feed(patient.ecg(), ecg, now);
      }
      if (worn != Worn.ECG) {
        monitor.feed(patient.accelerometer(), motion, now + AccelerometerAnalysis.LEAD_SECONDS);
        monitor.feed(patient.ppg(), ppg, now);
      }
    }
    monitor.results.sort(Comparator.comparingDouble(Result::timeSeconds));
    return monitor;
  }

  private static StreamFormat format(SimulatedSignal signal) {
    return new StreamFormat(signal.rateHz(), signal.labels());
  }

  private void feed(SimulatedSignal signal, StreamAnalysis analysis, double untilSeconds) {
    float[][] samples = signal.until(untilSeconds);
    analysis.accept(samples, 0, samples[0].length, Timebase.steady(signal.rateHz()), results::add);
  }

  AlarmRun without(Predicate<Result> lost) {
    results.removeIf(lost);
    return this;
  }

  AlarmRun withVitals(DoubleFunction<Vitals> atSeconds) {
    vitals = atSeconds;
    return this;
  }

  AlarmRun runUntil(double seconds) {
    while (history.nowSeconds() < seconds) {
      double now = history.nowSeconds() + Frame.SECONDS;
      while (next < results.size() && results.get(next).timeSeconds() <= now + 1) {
        history.add(results.get(next++));
      }
      history.advanceTo(now);
      rhythm.tick(history, verdict -> {});
      alarms.tick(history, now % Vitals.PERIOD_SECONDS == 0 ? vitals.apply(now) : null, this::take);
    }
    return this;
  }

  void take(Result alert) {
    alerts.add((Alert) alert);
  }

  void restore() {
    alarms = StateIo.restore(StateIo.save(alarms), new PatientAlarms(SETTINGS.alarms()));
  }

  List<Alert> of(AlertType type) {
    return alerts.stream().filter(alert -> alert.type() == type).toList();
  }

  List<AlertType> raised() {
    return alerts.stream()
        .filter(alert -> alert.state() == Alert.State.RAISED)
        .map(Alert::type)
        .toList();
  }

  /** Such as {@code SPO2_LOW RAISED 26.0}. */
  List<String> log() {
    return alerts.stream()
        .map(alert -> alert.type() + " " + alert.state() + " " + alert.timeSeconds())
        .toList();
  }
}
