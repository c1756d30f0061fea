package dev.latido.benchmarks;

import dev.latido.dsp.motion.AccelerometerAnalysis;
import dev.latido.dsp.motion.MotionSettings;
import dev.latido.dsp.motion.MotionStage;
import dev.latido.dsp.settings.Settings;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.SimulatedPatient;
import java.util.Map;
import java.util.function.Consumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.Blackhole;

/** The time for one patient-second of the whole motion stage: three axes and two channels. */
public class MotionStageBenchmark extends Timed {
  private static final int RATE_HZ = 50;
  private static final int LOOP_SAMPLES = 60 * RATE_HZ;
  private static final Timebase TIME = Timebase.steady(RATE_HZ);

  /** A filter that cleans a runner's PPG, or "rest" for a patient who lies still. */
  @Param({"rest", "rls", "convex", "nlms", "apa"})
  String load;

  private final double[] samples = new double[2];
  private AccelerometerAnalysis accelerometer;
  private MotionStage stage;
  private float[][] acceleration;
  private float[][] ppg;
  private long index;

  @Setup
  public void build() {
    boolean rests = load.equals("rest");
    Scenario still = Scenario.seeded(1).ppgRate(RATE_HZ);
    SimulatedPatient patient =
        (rests ? still : still.with(Episode.running(0, Episode.FOREVER, 160))).start();
    acceleration = patient.accelerometer().next(LOOP_SAMPLES);
    ppg = patient.ppg().next(LOOP_SAMPLES);
    MotionSettings settings =
        Settings.of(MotionSettings.class, rests ? Map.of() : Map.of("filter", load));
    accelerometer = new AccelerometerAnalysis(settings);
    accelerometer.start(StreamFormat.of(RATE_HZ, "X", "Y", "Z"));
    accelerometer.accept(acceleration, 0, RATE_HZ, TIME, frame -> {});
    stage = new MotionStage(settings, accelerometer, RATE_HZ, samples.length);
  }

  @Benchmark
  public double latido(Blackhole results) {
    Consumer<Result> out = results::consume;
    int ahead = (int) ((index + RATE_HZ) % LOOP_SAMPLES);
    accelerometer.accept(acceleration, ahead, ahead + RATE_HZ, TIME, out);
    int from = (int) (index % LOOP_SAMPLES);
    for (int i = from; i < from + RATE_HZ; i++, index++) {
      samples[0] = ppg[0][i];
      samples[1] = ppg[1][i];
      results.consume(stage.next(TIME.secondsAt((double) index), samples));
    }
    return samples[0];
  }
}
