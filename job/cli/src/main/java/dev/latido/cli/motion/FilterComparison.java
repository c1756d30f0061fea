package dev.latido.cli.motion;

import static dev.latido.cli.motion.Trial.RATE_HZ;
import static java.util.Objects.requireNonNull;

import dev.latido.dsp.filter.Butterworth;
import dev.latido.dsp.filter.Window;
import dev.latido.dsp.motion.MotionSettings;
import dev.latido.dsp.spectral.MotionBands;
import dev.latido.dsp.spectral.SegmentSpectra;
import dev.latido.dsp.spectral.Welch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Every contender on one trial, judged as Vázquez and others (2025) judge them.
 *
 * @param axis the one most coherent with the moving PPG
 */
record FilterComparison(
    Trial trial,
    int axis,
    MotionBands bands,
    Map<String, double[]> outputs,
    List<FilterScore> scores) {
  /** The paper names a Hamming window, but its figures come from a rectangular one. */
  static final Welch WELCH = new Welch(128, 64, 512, Window.RECTANGULAR, RATE_HZ);

  /** The correlation leaves out the time that a filter needs to learn, and the filter's edge. */
  static final int LEARNING_SAMPLES = (int) (10 * RATE_HZ);

  private static final int EDGE_SAMPLES = (int) RATE_HZ;

  /** The pulse reaches two sensors at different times. */
  private static final int MOST_LAG_SAMPLES = (int) (0.25 * RATE_HZ);

  /** Compares in {@code given} bands, or in those that the motion's spectrum shows. */
  static FilterComparison of(Trial trial, @Nullable MotionBands given, MotionSettings settings) {
    SegmentSpectra moving = WELCH.of(trial.moving());
    int axis = mostCoherentAxis(moving, trial.axes());
    SegmentSpectra motion = WELCH.of(trial.axes()[axis]);
    MotionBands bands = given != null ? given : MotionBands.find(motion.power(), WELCH.binHz());
    double[] restingWave = trial.resting();
    SegmentSpectra resting = restingWave == null ? null : WELCH.of(restingWave);

    Map<String, double[]> outputs = ComparedFilters.run(trial, axis, settings);
    double movingEnergy = energy(trial.moving());
    List<FilterScore> scores = new ArrayList<>();
    outputs.forEach(
        (filter, output) -> {
          SegmentSpectra cleaned = WELCH.of(output);
          Map<FilterMetric, Double> values = new EnumMap<>(FilterMetric.class);
          double[] left = bandScores(bands, cleaned, motion);
          double[] before = bandScores(bands, moving, motion);
          values.put(FilterMetric.RESIDUAL_1, percent(left[0], before[0]));
          values.put(FilterMetric.RESIDUAL_2, percent(left[1], before[1]));
          values.put(FilterMetric.POWER_LEFT, percent(energy(output), movingEnergy));
          if (resting != null && restingWave != null) {
            double[] ideal = bandScores(bands, resting, moving);
            double[] kept = bandScores(bands, cleaned, moving);
            double[] direct = bandScores(bands, cleaned, resting);
            values.put(FilterMetric.SIMILARITY_1, percent(ideal[0], kept[0]));
            values.put(FilterMetric.SIMILARITY_2, percent(ideal[1], kept[1]));
            values.put(FilterMetric.RESTING_1, direct[0]);
            values.put(FilterMetric.RESTING_2, direct[1]);
            values.put(FilterMetric.CORRELATION, correlation(output, restingWave));
          }
          scores.add(new FilterScore(filter, values));
        });
    return new FilterComparison(trial, axis, bands, outputs, scores);
  }

  double[] output(String filter) {
    return requireNonNull(outputs.get(filter));
  }

  String axisLabel() {
    return trial.axisLabels().get(axis);
  }

  /** What lies between the lowest pulse rate and the highest harmonic, with its phase unchanged. */
  static double[] pulseBand(double[] wave) {
    return Waves.zeroPhase(
        wave, Butterworth.bandPass(2, MotionBands.LOWEST_HZ, MotionBands.HIGHEST_HZ, RATE_HZ));
  }

  private static int mostCoherentAxis(SegmentSpectra moving, double[][] axes) {
    double[] power = moving.power();
    int best = 0;
    double most = 0;
    for (int axis = 0; axis < axes.length; axis++) {
      double[] coherence = moving.coherence(WELCH.of(axes[axis]));
      double share = MotionBands.explainedShare(coherence, power, WELCH.binHz());
      if (share > most) {
        most = share;
        best = axis;
      }
    }
    return best;
  }

  private static double[] bandScores(MotionBands bands, SegmentSpectra x, SegmentSpectra y) {
    double[] coherence = x.coherence(y);
    return new double[] {
      bands.band1Score(coherence, WELCH.binHz()), bands.band2Score(coherence, WELCH.binHz())
    };
  }

  private static double percent(double part, double whole) {
    return whole > 0 ? 100 * part / whole : Double.NaN;
  }

  private static double energy(double[] wave) {
    return Arrays.stream(scored(wave)).map(value -> value * value).sum();
  }

  private static double correlation(double[] cleaned, double[] resting) {
    return Waves.bestCorrelation(scored(cleaned), scored(resting), MOST_LAG_SAMPLES);
  }

  private static double[] scored(double[] wave) {
    return Waves.centred(
        Arrays.copyOfRange(pulseBand(wave), LEARNING_SAMPLES, wave.length - EDGE_SAMPLES));
  }
}
