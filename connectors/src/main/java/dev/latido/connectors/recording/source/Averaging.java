package dev.latido.connectors.recording.source;

import java.util.Arrays;
import java.util.Collections;
import java.util.function.UnaryOperator;

/**
 * Lowers a rate that the job does not take by averaging groups of samples. A body's signals have
 * nothing but noise so high, so no steeper filter is needed.
 */
public final class Averaging implements UnaryOperator<Block> {
  private final int group;
  private double[] sums = {};
  private int summed;
  private double previousEndSeconds = Double.NaN;

  public Averaging(int group) {
    this.group = group;
  }

  @Override
  public Block apply(Block block) {
    if (!(Math.abs(block.startSeconds() - previousEndSeconds) * block.rateHz() < 0.5)) {
      sums = new double[block.raw().length];
      summed = 0;
    }
    previousEndSeconds = block.secondsAt(block.length());
    double middleSeconds = block.secondsAt(-summed) + (group - 1) / 2.0 / block.rateHz();
    double[][] means = new double[sums.length][(summed + block.length()) / group];
    for (int i = 0, done = 0; i < block.length(); i++) {
      for (int channel = 0; channel < sums.length; channel++) {
        sums[channel] += block.calibrations().get(channel).apply(block.raw()[channel][i]);
      }
      if (++summed == group) {
        for (int channel = 0; channel < sums.length; channel++) {
          means[channel][done] = sums[channel] / group;
        }
        Arrays.fill(sums, 0);
        summed = 0;
        done++;
      }
    }
    return new Block(
        middleSeconds,
        block.rateHz() / group,
        means,
        Collections.nCopies(sums.length, Calibration.IDENTITY));
  }
}
