package dev.latido.dsp.signal;

import org.apiguardian.api.API;

/**
 * Something that a stage found. Times are seconds on the patient's timeline. A number that cannot
 * be trusted is NaN here, and null once published.
 */
@API(status = API.Status.STABLE)
public interface Result {
  double timeSeconds();
}
