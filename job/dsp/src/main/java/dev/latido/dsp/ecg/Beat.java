package dev.latido.dsp.ecg;

import dev.latido.dsp.signal.Result;
import dev.latido.dsp.state.StateIo;

/**
 * One heartbeat in the ECG.
 *
 * @param timeSeconds the R peak
 * @param rrSeconds since the beat before; NaN for the first, and across missing or dead signal
 * @param quality from 0 to 1: how sure it is that this is a beat
 * @param amplitudeMillivolts the size of the QRS, measured alike from beat to beat
 */
public record Beat(
    double timeSeconds, double rrSeconds, float quality, Label label, float amplitudeMillivolts)
    implements Result {
  public static final Beat BLANK = new Beat(0, 0, 0, Label.NORMAL, 0);

  /** Where a beat began, by its shape. */
  public enum Label {
    NORMAL,
    VENTRICULAR
  }

  public Beat transfer(StateIo io) {
    return new Beat(
        io.f64(timeSeconds),
        io.f64(rrSeconds),
        io.f32(quality),
        io.choice(label),
        io.f32(amplitudeMillivolts));
  }
}
