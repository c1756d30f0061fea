package dev.latido.cli.motion;

import static dev.latido.cli.motion.Trial.RATE_HZ;

import dev.latido.dsp.filter.Biquad;
import dev.latido.dsp.filter.Butterworth;
import dev.latido.dsp.motion.AccelerometerAnalysis;
import dev.latido.dsp.motion.Canceller;
import dev.latido.dsp.motion.FilterKind;
import dev.latido.dsp.motion.MotionSettings;
import dev.latido.dsp.motion.MotionStage;
import dev.latido.dsp.settings.SettingValues;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** Cleans a trial's PPG in each of the ways that are compared. */
final class ComparedFilters {
  /** The moving PPG as it is. */
  static final String NONE = "none";

  /** The job's whole motion stage, with the filter that the settings choose. */
  static final String STREAM = "stream";

  private ComparedFilters() {}

  /** Each filter runs alone and adapts throughout; a published one takes {@code axis}. */
  static Map<String, double[]> run(Trial trial, int axis, MotionSettings settings) {
    Biquad[] highPass = Butterworth.highPass(1, Canceller.LEVEL_HZ, RATE_HZ);
    double[] wave = Waves.filtered(trial.moving(), highPass);
    double[][] axes = new double[trial.axes().length][];
    Arrays.setAll(axes, a -> Waves.filtered(trial.axes()[a], highPass));

    Map<String, double[]> outputs = new LinkedHashMap<>();
    outputs.put(NONE, trial.moving());
    for (FilterKind kind : FilterKind.values()) {
      Canceller canceller = Canceller.of(kind, settings, RATE_HZ, 1);
      canceller.prefer(axis);
      double[] artefact = artefact(canceller, axes, wave);
      double[] cleaned = new double[wave.length];
      Arrays.setAll(cleaned, i -> trial.moving()[i] - artefact[i]);
      outputs.put(SettingValues.spelling(kind), cleaned);
    }
    outputs.put(STREAM, stream(trial, settings));
    return outputs;
  }

  private static double[] artefact(Canceller canceller, double[][] axes, double[] wave) {
    int ahead = (int) Math.round(Canceller.LOOK_AHEAD_SECONDS * RATE_HZ);
    double[] acceleration = new double[3];
    double[] sample = new double[1];
    double[] estimate = new double[1];
    double[] artefact = new double[wave.length];
    for (int i = 0; i < wave.length; i++) {
      for (int axis = 0; axis < axes.length; axis++) {
        acceleration[axis] = axes[axis][Math.min(wave.length - 1, i + ahead)];
      }
      sample[0] = wave[i];
      canceller.next(acceleration, sample, true, estimate);
      artefact[i] = estimate[0];
    }
    return artefact;
  }

  private static double[] stream(Trial trial, MotionSettings settings) {
    int length = trial.moving().length;
    float[][] axes = new float[trial.axes().length][length];
    for (int axis = 0; axis < axes.length; axis++) {
      for (int i = 0; i < length; i++) {
        axes[axis][i] = (float) trial.axes()[axis][i];
      }
    }
    AccelerometerAnalysis accelerometer = new AccelerometerAnalysis(settings);
    accelerometer.start(new StreamFormat(RATE_HZ, trial.axisLabels()));
    MotionStage stage = new MotionStage(settings, accelerometer, RATE_HZ, 1);
    Timebase time = Timebase.steady(RATE_HZ);
    int lead = (int) Math.ceil(AccelerometerAnalysis.LEAD_SECONDS * RATE_HZ) + 1;
    double[] cleaned = new double[length];
    double[] sample = new double[1];
    int fed = 0;
    for (int i = 0; i < length; i++) {
      int due = Math.min(length, i + lead);
      accelerometer.accept(axes, fed, due, time, frame -> {});
      fed = due;
      sample[0] = trial.moving()[i];
      stage.next(time.secondsAt(i), sample);
      cleaned[i] = sample[0];
    }
    return cleaned;
  }
}
