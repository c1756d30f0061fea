package dev.latido.dsp.history;

import dev.latido.dsp.state.StateIo;
import org.apiguardian.api.API;

/**
 * What the rhythm models last made of atrial fibrillation.
 *
 * @param judgedSeconds when the rhythm was last readable
 * @param onsetSeconds when the episode began that goes on; NaN if there is none
 * @param probability that the last 30 s are fibrillation
 * @param suspected whether the last seconds look like it, be it for too short a time so far
 */
@API(status = API.Status.INTERNAL)
public record Fibrillation(
    double judgedSeconds, double onsetSeconds, float probability, boolean suspected) {
  public static final Fibrillation UNKNOWN =
      new Fibrillation(Double.NEGATIVE_INFINITY, Double.NaN, 0, false);

  /** The probability at which an episode is recognised. */
  public static final double LIKELY = 0.6;

  public boolean isPresent() {
    return !Double.isNaN(onsetSeconds);
  }

  public Fibrillation transfer(StateIo io) {
    return new Fibrillation(
        io.f64(judgedSeconds), io.f64(onsetSeconds), io.f32(probability), io.bool(suspected));
  }
}
