package dev.latido.dsp.signal;

/**
 * Something that a stage found. Times are seconds on the patient's timeline. A number that cannot
 * be trusted is NaN here, and null once published.
 */
public interface Result {
  double timeSeconds();
}
