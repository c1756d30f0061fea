package dev.latido.dsp.model;

import dev.latido.dsp.signal.Shared;
import java.util.function.Function;
import org.apiguardian.api.API;

/**
 * The trained models, which {@code docs/rhythm.md} describes. Each is read at its first use, and
 * all patients share it.
 */
@API(status = API.Status.INTERNAL)
public final class Models {
  public static final Classifier BEAT = stored("beat.txt", NeuralNetwork::new);
  public static final Classifier ECG_RHYTHM = stored("ecg-rhythm.txt", BoostedTrees::new);
  public static final Classifier PPG_RHYTHM = stored("ppg-rhythm.txt", BoostedTrees::new);

  private Models() {}

  private static Classifier stored(String name, Function<ModelFile, Classifier> build) {
    Shared<String, Classifier> read = new Shared<>(file -> build.apply(ModelFile.read(file)));
    return features -> read.get(name).probabilities(features);
  }
}
