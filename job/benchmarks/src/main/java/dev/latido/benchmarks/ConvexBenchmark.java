package dev.latido.benchmarks;

import dev.latido.dsp.motion.Canceller;
import dev.latido.dsp.motion.FilterKind;
import dev.latido.dsp.motion.MotionSettings;
import dev.latido.dsp.settings.Settings;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;

/**
 * The time for one sample of a convex combination of NLMS and APA. Latido's also scales its input
 * and guards against divergence, which the textbook version does not.
 */
@OperationsPerInvocation(ConvexBenchmark.SAMPLES)
public class ConvexBenchmark extends Timed {
  static final int SAMPLES = 1000;

  /** At the rate of Vázquez and others each filter takes one step a sample. */
  private static final double RATE_HZ = 100;

  private static final double MIXING_STEP = 0.1;
  private static final double MOST_LOGIT = 4;

  private final MovingWrist wrist = MovingWrist.of(SAMPLES);
  private final Canceller latido =
      Canceller.of(
          FilterKind.CONVEX,
          Settings.of(MotionSettings.class, Map.of("convex.first", "nlms", "convex.second", "apa")),
          RATE_HZ,
          1);
  private final double[] axes = new double[3];
  private final double[] wave = new double[1];
  private final double[] artefact = new double[1];
  private final TextbookFilter first = new TextbookFilter(FilterKind.NLMS);
  private final TextbookFilter second = new TextbookFilter(FilterKind.APA);
  private double logit;

  @Benchmark
  public double latido() {
    double sum = 0;
    for (int i = 0; i < SAMPLES; i++) {
      axes[0] = wrist.reference()[i];
      wave[0] = wrist.ppg()[i];
      latido.next(axes, wave, true, artefact);
      sum += wave[0] - artefact[0];
    }
    return sum;
  }

  @Benchmark
  public double textbook() {
    double sum = 0;
    for (int i = 0; i < SAMPLES; i++) {
      double firstError = first.next(wrist.reference()[i], wrist.ppg()[i]);
      double secondError = second.next(wrist.reference()[i], wrist.ppg()[i]);
      double share = 1 / (1 + Math.exp(-logit));
      double error = share * firstError + (1 - share) * secondError;
      logit += MIXING_STEP * error * (secondError - firstError) * share * (1 - share);
      logit = Math.max(-MOST_LOGIT, Math.min(MOST_LOGIT, logit));
      sum += error;
    }
    return sum;
  }
}
