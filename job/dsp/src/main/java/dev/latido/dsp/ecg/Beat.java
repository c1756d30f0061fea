package dev.latido.dsp.ecg;

import dev.latido.dsp.signal.Result;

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
  /** Where a beat began, by its shape and timing. */
  public enum Label {
    NORMAL,
    VENTRICULAR,
    /** Set off by a pacemaker's spike, whatever its shape. */
    PACED,
    /** Early, and from above the ventricles. */
    SUPRAVENTRICULAR
  }

  /**
   * What a beat looks like. Each likeness runs up to 1, and is NaN when it is not known.
   *
   * @param likeNormal the likeness of its QRS to the patient's normal one
   * @param likePrevious the likeness of its QRS to the one before; not measured for a normal beat
   * @param pWave the likeness of the stretch before its QRS to that of earlier normal beats
   * @param supraventricular the probability of that label
   * @param ventricular the probability of that label
   */
  public record Form(
      float likeNormal,
      float likePrevious,
      float pWave,
      float supraventricular,
      float ventricular) {
    public static final Form UNKNOWN = new Form(Float.NaN, Float.NaN, Float.NaN);

    /** Normal beats seldom correlate less with their average. */
    public static final double PLAINLY_NORMAL = 0.9;

    public Form(float likeNormal, float likePrevious, float pWave) {
      this(likeNormal, likePrevious, pWave, Float.NaN, Float.NaN);
    }
  }

  public Beat(
      double timeSeconds, double rrSeconds, float quality, Label label, float amplitudeMillivolts) {
    this(timeSeconds, rrSeconds, quality, label, amplitudeMillivolts, Form.UNKNOWN);
  }
}
