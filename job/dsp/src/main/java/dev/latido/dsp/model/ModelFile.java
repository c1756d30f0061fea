package dev.latido.dsp.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;

/**
 * A model's weights as text. After the comments comes a line with the features' names, and then
 * blocks of rows of numbers, each after an empty line.
 */
@API(status = API.Status.INTERNAL)
public record ModelFile(List<String> featureNames, List<List<float[]>> blocks) {
  /** Reads the resource that lies beside this class. */
  public static ModelFile read(String name) {
    InputStream bytes =
        requireNonNull(ModelFile.class.getResourceAsStream(name), "the jar lacks " + name);
    try (BufferedReader text = new BufferedReader(new InputStreamReader(bytes, UTF_8))) {
      List<String> lines = text.lines().filter(line -> !line.startsWith("#")).toList();
      List<List<float[]>> blocks = new ArrayList<>();
      for (String line : lines.subList(1, lines.size())) {
        if (line.isEmpty()) {
          blocks.add(new ArrayList<>());
        } else {
          blocks.get(blocks.size() - 1).add(numbers(line));
        }
      }
      return new ModelFile(List.of(lines.get(0).split(" ", -1)), blocks);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + name, e);
    }
  }

  private static float[] numbers(String line) {
    String[] words = line.split(" ", -1);
    float[] numbers = new float[words.length];
    for (int i = 0; i < words.length; i++) {
      numbers[i] = Float.parseFloat(words[i]);
    }
    return numbers;
  }
}
