package dev.latido.activity;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;

/**
 * Tells a fall from another {@link Impact}, with one layer of rectified units. training/train.py
 * writes the weights.
 *
 * @param units each has its weight in the sum, its bias, and a weight for each feature
 */
record FallModel(double[][] units) {
  private static final String WEIGHTS = "fall-model.txt";

  static FallModel read() {
    try (InputStream in = requireNonNull(FallModel.class.getResourceAsStream(WEIGHTS), WEIGHTS)) {
      return new FallModel(
          new String(in.readAllBytes(), UTF_8)
              .lines()
              .filter(line -> !line.startsWith("#"))
              .map(
                  line -> Arrays.stream(line.split(" ")).mapToDouble(Double::parseDouble).toArray())
              .toArray(double[][]::new));
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + WEIGHTS, e);
    }
  }

  boolean isFall(double[] features) {
    if (features.length != units[0].length - 2) {
      throw new IllegalStateException(WEIGHTS + " is for other features; train it again");
    }
    double sum = 0;
    for (double[] unit : units) {
      double level = unit[1];
      for (int i = 0; i < features.length; i++) {
        level += unit[2 + i] * features[i];
      }
      sum += unit[0] * Math.max(0, level);
    }
    return sum > 0;
  }
}
