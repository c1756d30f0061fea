package dev.latido.dsp.ppg;

import dev.latido.dsp.signal.Result;
import dev.latido.dsp.state.StateIo;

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
  public static final Pulse BLANK = new Pulse(0, 0, 0, 0);

  /** A pulse of unknown shape on a level baseline. */
  public Pulse(double timeSeconds, double ppSeconds, float quality, float amplitude) {
    this(timeSeconds, ppSeconds, quality, amplitude, 0, PulseShape.UNKNOWN);
  }

  public Pulse transfer(StateIo io) {
    return new Pulse(
        io.f64(timeSeconds),
        io.f64(ppSeconds),
        io.f32(quality),
        io.f32(amplitude),
        io.f32(level),
        shape.transfer(io));
  }
}
