package dev.latido.dsp.ppg;

import dev.latido.dsp.signal.Result;

/**
 * One pulse in the PPG.
 *
 * @param timeSeconds the systolic peak
 * @param ppSeconds since the pulse before; NaN for the first, and across missing or dead signal
 * @param quality from 0 to 1: how much it looks like this patient's pulses, and not like noise
 * @param amplitude from foot to peak, in the stream's unit
 * @param level the mean of the wave since the pulse before, with systole up, in the stream's unit
 */
public record Pulse(
    double timeSeconds,
    double ppSeconds,
    float quality,
    float amplitude,
    float level,
    PulseShape shape)
    implements Result {
  /** A pulse of unknown shape on a level baseline. */
  public Pulse(double timeSeconds, double ppSeconds, float quality, float amplitude) {
    this(timeSeconds, ppSeconds, quality, amplitude, 0, PulseShape.UNKNOWN);
  }
}
