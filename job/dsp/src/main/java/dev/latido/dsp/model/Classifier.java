package dev.latido.dsp.model;

import org.apiguardian.api.API;

/** Tells classes apart by features. The training program passes one that records them. */
@API(status = API.Status.INTERNAL)
@FunctionalInterface
public interface Classifier {
  /** The probability of each class. */
  float[] probabilities(FeatureRow features);

  /** The index of the largest. */
  static int likeliest(float[] probabilities) {
    int best = 0;
    for (int i = 1; i < probabilities.length; i++) {
      best = probabilities[i] > probabilities[best] ? i : best;
    }
    return best;
  }

  /** Turns logits into probabilities, in place. */
  static float[] softmax(float[] logits) {
    float top = logits[likeliest(logits)];
    float sum = 0;
    for (int i = 0; i < logits.length; i++) {
      logits[i] = (float) StrictMath.exp(logits[i] - top);
      sum += logits[i];
    }
    for (int i = 0; i < logits.length; i++) {
      logits[i] /= sum;
    }
    return logits;
  }
}
