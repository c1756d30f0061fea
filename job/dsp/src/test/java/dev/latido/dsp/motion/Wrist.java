package dev.latido.dsp.motion;

import dev.latido.dsp.settings.Settings;
import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.dsp.state.StateIo;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;

/**
 * A wrist whose pulse and motion are formulas of time, wired to the two stages as the job does.
 * Motion is on the second axis, and reaches the PPG 60 ms later.
 */
final class Wrist {
  static final double RATE_HZ = 50;
  static final double LEVEL = 1000;

  DoubleUnaryOperator pulse = pulseAt(72);
  DoubleUnaryOperator motionG = seconds -> 0;
  DoubleUnaryOperator artefactPerG = seconds -> 6;

  /** Added to what the PPG reads, and to what the accelerometer reads. */
  DoubleUnaryOperator ppgFault = seconds -> 0;

  DoubleUnaryOperator sensorFault = seconds -> 0;
  double accelerometerRateHz = 50;
  double originSeconds;
  double clockRatio = 1;

  /** How far beyond the promised lead the accelerometer is fed, at most. */
  double mostExtraLeadSeconds;

  final List<double[]> inputs = new ArrayList<>();
  final List<double[]> outputs = new ArrayList<>();
  final List<Reading> rates = new ArrayList<>();
  final List<Result> frames = new ArrayList<>();
  final List<CoherenceWindow> windows = new ArrayList<>();
  AccelerometerAnalysis accelerometer;
  MotionStage stage;

  private final MotionSettings settings;
  private final Random noise = new Random(1);
  private final Random arrivals = new Random(2);
  private double streamStartSeconds = Double.NaN;
  private int fed;

  Wrist() {
    this(Map.of());
  }

  Wrist(Map<String, String> values) {
    settings = Settings.of(MotionSettings.class, values);
    accelerometer = new AccelerometerAnalysis(settings);
    stage = new MotionStage(settings, accelerometer, RATE_HZ, 2);
  }

  static DoubleUnaryOperator pulseAt(double bpm) {
    return seconds -> pulseShape(seconds * bpm / 60);
  }

  static double pulseShape(double beats) {
    double phase = 2 * Math.PI * beats;
    return Math.cos(phase) + 0.4 * Math.cos(2 * phase + 1) + 0.15 * Math.cos(3 * phase + 2);
  }

  static DoubleUnaryOperator steps(double perMinute, double fromSeconds, double toSeconds) {
    return t -> t < fromSeconds || t > toSeconds ? 0 : 0.5 * Math.sin(Math.PI * t * perMinute / 30);
  }

  double nowSeconds() {
    return outputs.size() / (RATE_HZ * clockRatio);
  }

  Wrist startAccelerometer() {
    accelerometer.start(StreamFormat.of(accelerometerRateHz, "X", "Y", "Z"));
    streamStartSeconds = nowSeconds() + (outputs.isEmpty() ? 0 : 2);
    fed = 0;
    return this;
  }

  Wrist stopAccelerometer() {
    accelerometer.finish(timebase(), frames::add);
    streamStartSeconds = Double.NaN;
    return this;
  }

  Wrist runUntil(double seconds) {
    while (nowSeconds() < seconds) {
      double t = nowSeconds();
      feedAccelerometer(t + AccelerometerAnalysis.LEAD_SECONDS);
      double wave =
          pulse.applyAsDouble(t)
              + artefactPerG.applyAsDouble(t) * motionG.applyAsDouble(t - 0.06)
              + 0.03 * noise.nextGaussian()
              + ppgFault.applyAsDouble(t);
      double[] samples = {LEVEL + wave, 2 * LEVEL + wave / 4};
      inputs.add(samples.clone());
      CoherenceWindow window = stage.next(originSeconds + t, samples);
      if (window != null) {
        windows.add(window);
      }
      outputs.add(samples);
      rates.add(stage.rate());
    }
    return this;
  }

  /** Goes on with new objects that are restored from the state of the old ones. */
  Wrist restore() {
    accelerometer =
        StateIo.restore(StateIo.save(accelerometer), new AccelerometerAnalysis(settings));
    stage =
        StateIo.restore(StateIo.save(stage), new MotionStage(settings, accelerometer, RATE_HZ, 2));
    return this;
  }

  /** The RMS of what the first channel holds besides its level and its pulse. */
  double errorRms(List<double[]> samples, double fromSeconds) {
    int from = (int) (fromSeconds * RATE_HZ);
    double sum = 0;
    for (int i = from; i < samples.size(); i++) {
      sum += Math.pow(samples.get(i)[0] - LEVEL - pulse.applyAsDouble(i / RATE_HZ), 2);
    }
    return Math.sqrt(sum / (samples.size() - from));
  }

  /** The amplitude of the first channel's line at a rate. */
  double amplitudeAt(List<double[]> samples, double perMinute, double fromSeconds) {
    int from = (int) (fromSeconds * RATE_HZ);
    double cos = 0;
    double sin = 0;
    for (int i = from; i < samples.size(); i++) {
      double phase = 2 * Math.PI * perMinute / 60 * i / RATE_HZ;
      cos += (samples.get(i)[0] - LEVEL) * Math.cos(phase);
      sin += (samples.get(i)[0] - LEVEL) * Math.sin(phase);
    }
    return 2 * Math.hypot(cos, sin) / (samples.size() - from);
  }

  Reading rateAt(double seconds) {
    return rates.get((int) (seconds * RATE_HZ));
  }

  private void feedAccelerometer(double promisedSeconds) {
    double due = (promisedSeconds - streamStartSeconds) * accelerometerRateHz;
    if (!(fed < due)) {
      return;
    }
    double extra = arrivals.nextDouble() * mostExtraLeadSeconds * accelerometerRateHz;
    float[][] block = new float[3][(int) Math.ceil(due + extra) - fed];
    for (int i = 0; i < block[0].length; i++, fed++) {
      double t = streamStartSeconds + fed / accelerometerRateHz;
      block[0][i] = (float) (0.002 * Math.sin(fed * 1.0 * fed));
      block[1][i] = (float) (0.6 + motionG.applyAsDouble(t) + sensorFault.applyAsDouble(t));
      block[2][i] = 0.8f;
    }
    accelerometer.accept(block, 0, block[0].length, timebase(), frames::add);
  }

  private Timebase timebase() {
    return index -> originSeconds + streamStartSeconds + index / accelerometerRateHz;
  }
}
