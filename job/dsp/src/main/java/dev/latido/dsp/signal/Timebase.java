package dev.latido.dsp.signal;

import org.apiguardian.api.API;

/**
 * Places a stream's samples on the patient's timeline. It follows the device's clock, so it may
 * change slightly between blocks, and its slope may differ from the stated rate by 2%.
 */
@FunctionalInterface
@API(status = API.Status.STABLE)
public interface Timebase {
  /** Returns the time of a sample, counted from the stream's first. Fractions are allowed. */
  double secondsAt(double sampleIndex);

  /** The timebase of the part of this stream that begins at a later sample. */
  default Timebase from(long firstIndex) {
    return firstIndex == 0 ? this : index -> secondsAt(index + firstIndex);
  }

  /** A stream that starts at zero and keeps its stated rate. */
  static Timebase steady(double rateHz) {
    return sampleIndex -> sampleIndex / rateHz;
  }
}
