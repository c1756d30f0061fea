package dev.latido.dsp.model;

import dev.latido.dsp.kernel.FloatKernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A perceptron with rectified hidden layers, as {@code training/rhythm} writes it: a block with the
 * features' means and deviations, and for each layer one with its biases and a row for each input.
 */
final class NeuralNetwork implements Classifier {
  /** A feature counts up to this many standard deviations from its mean in the training data. */
  private static final float MOST_DEVIATIONS = 4;

  /** Its rows are padded for the vectors. */
  private record Layer(float[] biases, float[] weights) {
    float[] apply(float[] inputs, float least) {
      float[] sums = new float[biases.length];
      FloatKernels.FASTEST.sumRows(sums, inputs, weights, biases.length);
      for (int i = 0; i < sums.length; i++) {
        sums[i] = Math.max(least, sums[i] + biases[i]);
      }
      return sums;
    }
  }

  private final float[] means;
  private final float[] deviations;
  private final List<Layer> layers = new ArrayList<>();
  private final int classes;

  NeuralNetwork(ModelFile file) {
    List<List<float[]>> blocks = file.blocks();
    means = blocks.get(0).get(0);
    deviations = blocks.get(0).get(1);
    classes = blocks.get(blocks.size() - 1).get(0).length;
    for (List<float[]> rows : blocks.subList(1, blocks.size())) {
      int width = FloatKernels.padded(rows.get(0).length);
      float[] weights = new float[FloatKernels.padded(rows.size() - 1) * width];
      for (int row = 1; row < rows.size(); row++) {
        System.arraycopy(rows.get(row), 0, weights, (row - 1) * width, rows.get(row).length);
      }
      layers.add(new Layer(Arrays.copyOf(rows.get(0), width), weights));
    }
  }

  @Override
  public float[] probabilities(FeatureRow features) {
    float[] values = new float[means.length];
    for (int i = 0; i < values.length; i++) {
      float score = (features.value(i) - means[i]) / deviations[i];
      values[i] =
          Float.isNaN(score) ? 0 : Math.max(-MOST_DEVIATIONS, Math.min(MOST_DEVIATIONS, score));
    }
    for (int i = 0; i < layers.size(); i++) {
      values = layers.get(i).apply(values, i < layers.size() - 1 ? 0 : Float.NEGATIVE_INFINITY);
    }
    return Classifier.softmax(Arrays.copyOf(values, classes));
  }
}
