package dev.latido.activity;

import dev.latido.connectors.recording.ReadOptions;
import dev.latido.connectors.recording.Recordings;
import dev.latido.connectors.recording.Waveform;
import dev.latido.dsp.alarm.Cue;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.schema.Modality;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.SimulatedSignal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;

/** An accelerometer's samples in g, and what another sensor would have made of them. */
record Wave(double rateHz, float[][] axes) {
  static final FallModel MODEL = FallModel.read();

  static Wave read(Path header) {
    Waveform wave = Recordings.open(header, ReadOptions.NONE).load(Modality.ACCELEROMETER);
    return new Wave(wave.rateHz(), wave.samples());
  }

  static Wave of(Scenario scenario, double seconds) {
    SimulatedSignal signal = scenario.start().accelerometer();
    return new Wave(signal.rateHz(), signal.until(seconds));
  }

  StreamFormat format() {
    return new StreamFormat(rateHz, List.of("X", "Y", "Z").subList(0, axes.length));
  }

  List<Result> analyse(Predicate<double[]> isFall) {
    List<Result> results = new ArrayList<>();
    ActivityAnalysis analysis = new ActivityAnalysis(format(), isFall);
    analysis.accept(axes, 0, axes[0].length, Timebase.steady(rateHz), results::add);
    analysis.finish(Timebase.steady(rateHz), results::add);
    return results;
  }

  /** A sensor at 50 Hz that shows a function of time. */
  static Wave drawn(double seconds, DoubleFunction<double[]> g) {
    float[][] axes = new float[3][(int) (50 * seconds)];
    for (int i = 0; i < axes[0].length; i++) {
      double[] sample = g.apply(i / 50.0);
      for (int axis = 0; axis < 3; axis++) {
        axes[axis][i] = (float) sample[axis];
      }
    }
    return new Wave(50, axes);
  }

  List<Activity> minutes() {
    return analyse(features -> false).stream()
        .filter(Activity.class::isInstance)
        .map(Activity.class::cast)
        .toList();
  }

  int steps() {
    return minutes().stream().mapToInt(Activity::steps).sum();
  }

  List<Cue> falls() {
    return analyse(MODEL::isFall).stream()
        .filter(Cue.class::isInstance)
        .map(Cue.class::cast)
        .filter(cue -> cue.name().equals("activity.fall"))
        .toList();
  }

  double seconds() {
    return axes[0].length / rateHz;
  }

  Wave clipped(float mostG) {
    float[][] clipped = new float[3][axes[0].length];
    for (int axis = 0; axis < 3; axis++) {
      for (int i = 0; i < clipped[axis].length; i++) {
        clipped[axis][i] = Math.max(-mostG, Math.min(mostG, axes[axis][i]));
      }
    }
    return new Wave(rateHz, clipped);
  }

  /** Takes the nearest sample, with no filter against aliasing, as the cheapest sensors do. */
  Wave sampledAt(double newRateHz) {
    float[][] sampled = new float[3][(int) (seconds() * newRateHz)];
    for (int axis = 0; axis < 3; axis++) {
      for (int i = 0; i < sampled[axis].length; i++) {
        sampled[axis][i] = axes[axis][(int) (i * rateHz / newRateHz)];
      }
    }
    return new Wave(newRateHz, sampled);
  }

  /** By a random angle about each axis. */
  Wave turned(Random random) {
    float[][] turned = {axes[0].clone(), axes[1].clone(), axes[2].clone()};
    for (int axis = 0; axis < 3; axis++) {
      double angle = random.nextDouble(2 * Math.PI);
      for (int i = 0; i < turned[axis].length; i++) {
        turn(turned[axis], turned[(axis + 1) % 3], i, angle);
      }
    }
    return new Wave(rateHz, turned);
  }

  /** Turns one sample in the plane of two axes. */
  static void turn(float[] one, float[] other, int i, double radians) {
    double cosine = Math.cos(radians);
    double sine = Math.sin(radians);
    float first = one[i];
    one[i] = (float) (cosine * first - sine * other[i]);
    other[i] = (float) (sine * first + cosine * other[i]);
  }
}
