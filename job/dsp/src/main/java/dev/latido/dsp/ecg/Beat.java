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
    double timeSeconds,
    double rrSeconds,
    float quality,
    Label label,
    float amplitudeMillivolts,
    Form form)
    implements Result {
  public static final Beat BLANK = new Beat(0, 0, 0, Label.NORMAL, 0);

  /** Where a beat began, by its shape. */
  public enum Label {
    NORMAL,
    VENTRICULAR
  }

  /**
   * What a beat looks like. Each likeness runs up to 1, and is NaN when it is not known.
   *
   * @param likeNormal the likeness of its QRS to the patient's normal one
   * @param likePrevious the likeness of its QRS to the one before; not measured for a normal beat
   * @param pWave the likeness of the stretch before its QRS to that of earlier normal beats
   */
  public record Form(float likeNormal, float likePrevious, float pWave) {
    public static final Form UNKNOWN = new Form(Float.NaN, Float.NaN, Float.NaN);

    /** Normal beats seldom correlate less with their average. */
    public static final double PLAINLY_NORMAL = 0.9;

    Form transfer(StateIo io) {
      return new Form(io.f32(likeNormal), io.f32(likePrevious), io.f32(pWave));
    }
  }

  public Beat(
      double timeSeconds, double rrSeconds, float quality, Label label, float amplitudeMillivolts) {
    this(timeSeconds, rrSeconds, quality, label, amplitudeMillivolts, Form.UNKNOWN);
  }

  public Beat transfer(StateIo io) {
    return new Beat(
        io.f64(timeSeconds),
        io.f64(rrSeconds),
        io.f32(quality),
        io.choice(label),
        io.f32(amplitudeMillivolts),
        form.transfer(io));
  }
}
