package dev.latido.dsp.model;

import org.apiguardian.api.API;

/** Tells classes apart by features. The training program passes one that records them. */
@API(status = API.Status.INTERNAL)
@FunctionalInterface
public interface Classifier {
  /** The probability of each class. */
  float[] probabilities(FeatureRow features);
}
