package dev.latido.dsp.patient;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.dsp.alarm.Alert;
import dev.latido.dsp.alarm.AlertType;
import dev.latido.dsp.ecg.Beat;
import dev.latido.dsp.motion.AccelerometerAnalysis;
import dev.latido.dsp.settings.Settings;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.vitals.Vitals;
import dev.latido.dsp.vitals.VitalsReport;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.SimulatedPatient;
import dev.latido.simulator.SimulatedSignal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;

/** A simulated patient whose signals a test may alter, and all that the analysis makes of them. */
final class MonitoredPatient {
  /** The sensors, in the order in which they are fed. */
  enum Sensor {
    ACCELEROMETER,
    ECG,
    PPG
  }

  private final Map<Sensor, StreamFormat> formats = new EnumMap<>(Sensor.class);
  private final Map<Sensor, float[][]> samples = new EnumMap<>(Sensor.class);
  private final List<Result> results = new ArrayList<>();
  private final double seconds;
  private AnalysisSettings settings = Settings.defaults(AnalysisSettings.class);
  private boolean restoring;

  MonitoredPatient(Scenario scenario, double seconds, Sensor... worn) {
    this.seconds = seconds;
    SimulatedPatient patient = scenario.start();
    for (Sensor sensor : worn) {
      SimulatedSignal signal =
          switch (sensor) {
            case ACCELEROMETER -> patient.accelerometer();
            case ECG -> patient.ecg();
            case PPG -> patient.ppg();
          };
      formats.put(sensor, new StreamFormat(signal.rateHz(), signal.labels()));
      samples.put(sensor, signal.until(seconds + 1));
    }
  }

  /** A bell of height 1 at each of some times. */
  static double bells(double seconds, double[] times, double sigmaSeconds) {
    double sum = 0;
    for (double time : times) {
      double sigmas = (seconds - time) / sigmaSeconds;
      sum += Math.abs(sigmas) < 6 ? Math.exp(-sigmas * sigmas / 2) : 0;
    }
    return sum;
  }

  /** Replaces each sample of every channel by a function of its time and value. */
  MonitoredPatient alter(Sensor sensor, DoubleBinaryOperator change) {
    for (float[] channel : samples.get(sensor)) {
      for (int i = 0; i < channel.length; i++) {
        channel[i] = (float) change.applyAsDouble(i / formats.get(sensor).rateHz(), channel[i]);
      }
    }
    return this;
  }

  /** Keeps the first channel of a sensor alone, under another label. */
  MonitoredPatient relabel(Sensor sensor, String label) {
    formats.put(sensor, StreamFormat.of(formats.get(sensor).rateHz(), label));
    samples.put(sensor, new float[][] {samples.get(sensor)[0]});
    return this;
  }

  /** Gives a sensor's first two channels each other's samples. */
  MonitoredPatient swap(Sensor sensor) {
    Collections.swap(Arrays.asList(samples.get(sensor)), 0, 1);
    return this;
  }

  MonitoredPatient with(String setting, String value) {
    settings = Settings.of(AnalysisSettings.class, Map.of(setting, value));
    return this;
  }

  MonitoredPatient run() {
    return run(Frame.SECONDS);
  }

  /** Runs with all state saved and restored after each of many short slices. */
  MonitoredPatient runWithRestores() {
    restoring = true;
    return run(0.037);
  }

  private MonitoredPatient run(double sliceSeconds) {
    Tracks tracks = new Tracks(settings);
    Fusion fusion = new Fusion(settings);
    for (Sensor sensor : formats.keySet()) {
      track(tracks, sensor).start(formats.get(sensor), 0);
    }
    for (int slice = 1; slice * sliceSeconds <= seconds; slice++) {
      double settled = Double.POSITIVE_INFINITY;
      for (Sensor sensor : formats.keySet()) {
        feed(track(tracks, sensor), sensor, slice * sliceSeconds, fusion);
        settled = Math.min(settled, track(tracks, sensor).settledSeconds());
      }
      while (fusion.nextTickSeconds() <= settled) {
        fusion.judge(fusion.combine(false, results::add), results::add);
      }
      if (restoring) {
        tracks = StateIo.restore(StateIo.save(tracks), new Tracks(settings));
        fusion = StateIo.restore(StateIo.save(fusion), new Fusion(settings));
      }
    }
    return this;
  }

  private void feed(Track track, Sensor sensor, double untilSeconds, Fusion fusion) {
    double rateHz = formats.get(sensor).rateHz();
    double lead = sensor == Sensor.ACCELEROMETER ? AccelerometerAnalysis.LEAD_SECONDS + 0.02 : 0;
    int from = (int) track.nextIndex();
    int to = (int) Math.ceil((untilSeconds + lead) * rateHz);
    float[][] slice =
        Arrays.stream(samples.get(sensor))
            .map(channel -> Arrays.copyOfRange(channel, from, to))
            .toArray(float[][]::new);
    track.take(
        slice, to - from, Timebase.steady(rateHz), result -> fusion.take(result, results::add));
  }

  private static Track track(Tracks tracks, Sensor sensor) {
    return switch (sensor) {
      case ACCELEROMETER -> tracks.accelerometer();
      case ECG -> tracks.ecg();
      case PPG -> tracks.ppg();
    };
  }

  <T> List<T> all(Class<T> type) {
    return results.stream().filter(type::isInstance).map(type::cast).toList();
  }

  List<Vitals> vitalsFrom(double fromSeconds) {
    List<Vitals> vitals =
        all(VitalsReport.class).stream()
            .map(VitalsReport::vitals)
            .filter(v -> v.timeSeconds() >= fromSeconds)
            .toList();
    assertThat(vitals).isNotEmpty();
    return vitals;
  }

  /** NaN where one is withheld. */
  List<Double> heartRatesFrom(double fromSeconds) {
    return vitalsFrom(fromSeconds).stream().map(v -> v.heartRateBpm().value()).toList();
  }

  List<Alert> alerts() {
    return all(Alert.class).stream().filter(alert -> alert.state() == Alert.State.RAISED).toList();
  }

  List<AlertType> raised() {
    return alerts().stream().map(Alert::type).toList();
  }

  List<AlertType> physiological() {
    return raised().stream().filter(type -> type.kind() == AlertType.Kind.PHYSIOLOGICAL).toList();
  }

  /** When an alert was first raised; NaN if never. */
  double raisedAt(AlertType type) {
    return alerts().stream()
        .filter(alert -> alert.type() == type)
        .mapToDouble(Alert::timeSeconds)
        .findFirst()
        .orElse(Double.NaN);
  }

  /** The beats, heart rates and alerts up to a time, for comparing two runs. */
  List<String> log(double untilSeconds) {
    Stream<String> beats =
        all(Beat.class).stream().filter(b -> b.timeSeconds() < untilSeconds).map(Beat::toString);
    Stream<String> vitals =
        vitalsFrom(0).stream().filter(v -> v.timeSeconds() < untilSeconds).map(Vitals::toString);
    Stream<String> alerts =
        alerts().stream()
            .filter(a -> a.timeSeconds() < untilSeconds)
            .map(a -> a.type() + " " + a.timeSeconds());
    return Stream.of(beats, vitals, alerts).flatMap(lines -> lines).toList();
  }
}
