package dev.latido.dsp.ppg;

import dev.latido.dsp.motion.AccelerometerAnalysis;
import dev.latido.dsp.motion.MotionSettings;
import dev.latido.dsp.oximetry.OximetrySettings;
import dev.latido.dsp.settings.Settings;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.dsp.state.StateIo;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.SimulatedPatient;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A PPG analysis, and all that it has emitted. */
public final class PpgRun {
  /** Every setting that the analysis takes, under its published key. */
  public record AllSettings(PpgSettings ppg, MotionSettings motion, OximetrySettings spo2) {}

  private final AllSettings settings;
  private final StreamFormat format;
  private final AccelerometerAnalysis accelerometer;
  private final List<Result> results = new ArrayList<>();
  private PpgAnalysis analysis;

  public PpgRun(StreamFormat format, Map<String, String> settings) {
    this.settings = Settings.of(AllSettings.class, settings);
    this.format = format;
    accelerometer = new AccelerometerAnalysis(this.settings.motion());
    analysis = build();
  }

  public static PpgRun of(StreamFormat format, float[]... channels) {
    return new PpgRun(format, Map.of()).feed(channels, 0, channels[0].length).finish();
  }

  public static PpgRun of(Scenario scenario, double seconds) {
    return of(scenario, seconds, Map.of());
  }

  /** Feeds the light, with the accelerometer ahead of it. */
  public static PpgRun of(Scenario scenario, double seconds, Map<String, String> settings) {
    return of(scenario, seconds, settings, Integer.MAX_VALUE);
  }

  /** Feeds no more than {@code mostSamples} at a time. */
  static PpgRun of(
      Scenario scenario, double seconds, Map<String, String> settings, int mostSamples) {
    SimulatedPatient patient = scenario.start();
    PpgRun run =
        new PpgRun(new StreamFormat(patient.ppg().rateHz(), patient.ppg().labels()), settings);
    double rateHz = patient.accelerometer().rateHz();
    run.accelerometer.start(new StreamFormat(rateHz, patient.accelerometer().labels()));
    for (int second = 1; second <= seconds; second++) {
      float[][] axes = patient.accelerometer().until(second + AccelerometerAnalysis.LEAD_SECONDS);
      run.accelerometer.accept(axes, 0, axes[0].length, Timebase.steady(rateHz), frame -> {});
      float[][] light = patient.ppg().until(second);
      for (int from = 0, to; from < light[0].length; from = to) {
        to = from + Math.min(mostSamples, light[0].length - from);
        run.feed(light, from, to);
      }
    }
    return run.finish();
  }

  public PpgRun feed(float[][] channels, int from, int to) {
    analysis.accept(channels, from, to, Timebase.steady(format.rateHz()), results::add);
    return this;
  }

  public PpgRun finish() {
    analysis.finish(Timebase.steady(format.rateHz()), results::add);
    return this;
  }

  /** Goes on with a new analysis, restored from the old one's state. */
  public void restore() {
    analysis = StateIo.restore(StateIo.save(analysis), build());
  }

  public PpgAnalysis analysis() {
    return analysis;
  }

  public List<Result> results() {
    return results;
  }

  public <T> List<T> all(Class<T> type) {
    return results.stream().filter(type::isInstance).map(type::cast).toList();
  }

  public List<Pulse> pulses(double fromSeconds, double toSeconds) {
    return between(Pulse.class, fromSeconds, toSeconds);
  }

  public List<PpgFrame> frames(double fromSeconds, double toSeconds) {
    return between(PpgFrame.class, fromSeconds, toSeconds);
  }

  private <T extends Result> List<T> between(Class<T> type, double from, double to) {
    return all(type).stream()
        .filter(r -> r.timeSeconds() >= from && r.timeSeconds() <= to)
        .toList();
  }

  private PpgAnalysis build() {
    return new PpgAnalysis(
        settings.ppg(), settings.motion(), settings.spo2(), format, accelerometer);
  }
}
