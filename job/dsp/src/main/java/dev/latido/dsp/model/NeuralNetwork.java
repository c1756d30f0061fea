package dev.latido.dsp.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.latido.dsp.kernel.FloatKernels;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apiguardian.api.API;

/**
 * A perceptron with rectified hidden layers, as {@code training/rhythm} writes it. It is immutable,
 * so all patients share one.
 */
@API(status = API.Status.INTERNAL)
public final class NeuralNetwork implements Classifier {
  /** A feature counts up to this many standard deviations from its mean in the training data. */
  private static final float MOST_DEVIATIONS = 4;

  private record Input(String name, float mean, float deviation) {}

  /** {@code weights} has a row for each input, as long as {@code biases}, which is padded. */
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

  private final List<Input> inputs = new ArrayList<>();
  private final List<Layer> layers = new ArrayList<>();
  private int classes;

  private NeuralNetwork(BufferedReader text) throws IOException {
    int width = 0;
    for (String line; (line = text.readLine()) != null; ) {
      String[] words = line.split(" ", -1);
      if (words[0].equals("feature")) {
        inputs.add(new Input(words[1], Float.parseFloat(words[2]), Float.parseFloat(words[3])));
        width = inputs.size();
      } else if (words[0].equals("layer")) {
        classes = Integer.parseInt(words[1]);
        float[] biases = readRows(text, 1, FloatKernels.padded(classes));
        layers.add(new Layer(biases, readRows(text, width, biases.length)));
        width = biases.length;
      }
    }
  }

  /** Loads the weights that lie beside this class. */
  public static NeuralNetwork load(String name) {
    InputStream bytes =
        requireNonNull(NeuralNetwork.class.getResourceAsStream(name), "the jar lacks " + name);
    try (BufferedReader text = new BufferedReader(new InputStreamReader(bytes, UTF_8))) {
      return new NeuralNetwork(text);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + name, e);
    }
  }

  private static float[] readRows(BufferedReader text, int rows, int width) throws IOException {
    float[] values = new float[rows * width];
    for (int row = 0; row < rows; row++) {
      String[] words = requireNonNull(text.readLine()).split(" ", -1);
      for (int i = 0; i < words.length; i++) {
        values[row * width + i] = Float.parseFloat(words[i]);
      }
    }
    return values;
  }

  /** The features that it was trained on, in order. */
  public List<String> featureNames() {
    return inputs.stream().map(Input::name).toList();
  }

  @Override
  public float[] probabilities(FeatureRow features) {
    float[] values = new float[inputs.size()];
    for (int i = 0; i < values.length; i++) {
      float score = (features.value(i) - inputs.get(i).mean) / inputs.get(i).deviation;
      values[i] =
          Float.isNaN(score) ? 0 : Math.max(-MOST_DEVIATIONS, Math.min(MOST_DEVIATIONS, score));
    }
    for (int i = 0; i < layers.size(); i++) {
      values = layers.get(i).apply(values, i < layers.size() - 1 ? 0 : Float.NEGATIVE_INFINITY);
    }
    return softmax(Arrays.copyOf(values, classes));
  }

  private static float[] softmax(float[] values) {
    float top = values[likeliest(values)];
    float sum = 0;
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) StrictMath.exp(values[i] - top);
      sum += values[i];
    }
    for (int i = 0; i < values.length; i++) {
      values[i] /= sum;
    }
    return values;
  }

  /** The index of the largest. */
  public static int likeliest(float[] probabilities) {
    int best = 0;
    for (int i = 1; i < probabilities.length; i++) {
      best = probabilities[i] > probabilities[best] ? i : best;
    }
    return best;
  }
}
