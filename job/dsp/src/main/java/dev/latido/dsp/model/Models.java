package dev.latido.dsp.model;

import dev.latido.dsp.signal.Shared;
import org.apiguardian.api.API;

/** The trained models, each loaded at its first use. {@code docs/rhythm.md} describes them. */
@API(status = API.Status.INTERNAL)
public final class Models {
  private static final Shared<String, NeuralNetwork> LOADED = new Shared<>(NeuralNetwork::load);

  public static final Classifier BEAT = named("beat.txt");
  public static final Classifier ECG_RHYTHM = named("ecg-rhythm.txt");
  public static final Classifier PPG_RHYTHM = named("ppg-rhythm.txt");

  private Models() {}

  private static Classifier named(String name) {
    return features -> LOADED.get(name).probabilities(features);
  }
}
