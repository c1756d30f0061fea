package dev.latido.dsp.ppg;

import dev.latido.dsp.signal.Result;
import dev.latido.dsp.state.StateIo;

/**
 * One pulse in the PPG.
 *
 * @param timeSeconds the systolic peak
 * @param ppSeconds since the pulse before; NaN for the first, and across missing or dead signal
 * @param quality from 0 to 1: how sure it is that this is a pulse
 * @param amplitude from foot to peak, in the stream's unit
 */
public record Pulse(double timeSeconds, double ppSeconds, float quality, float amplitude)
    implements Result {
  public static final Pulse BLANK = new Pulse(0, 0, 0, 0);

  public Pulse transfer(StateIo io) {
    return new Pulse(io.f64(timeSeconds), io.f64(ppSeconds), io.f32(quality), io.f32(amplitude));
  }
}
