package dev.latido.dsp.latepotential;

import dev.latido.dsp.signal.Result;

/**
 * One filter's reading of an averaged beat. A number that could not be measured is NaN. Times in
 * milliseconds count from the centre of the QRS.
 *
 * @param timeSeconds when the study ended
 * @param noiseMicrovolts the RMS of the vector magnitude in its quietest 100 ms after the QRS
 * @param lowBandShare of the power around the end of the QRS, the share in 20-50 Hz, from 0 to 1
 * @param wideQrs whether the unfiltered QRS lasts 120 ms or more; the criteria were not made for it
 * @param beatToBeatMicrovolts the RMS of what varies from beat to beat at the end of the QRS, above
 *     the noise; the same for both filters
 * @param beatToBeatPositive whether that is large enough to be a late potential
 * @param mainsHz the hum that was found and cancelled
 * @param magnitudeMicrovolts the filtered vector magnitude; empty when there is no average
 */
public record LatePotentialStudy(
    double timeSeconds,
    Filter filter,
    Verdict verdict,
    Reason reason,
    double qrsdMs,
    double las40Ms,
    double rms40Microvolts,
    double noiseMicrovolts,
    int beats,
    int rejectedBeats,
    int criteriaMet,
    double lowBandShare,
    double unfilteredQrsMs,
    boolean wideQrs,
    double beatToBeatMicrovolts,
    boolean beatToBeatPositive,
    double mainsHz,
    double onsetMs,
    double offsetMs,
    double traceStartMs,
    double traceRateHz,
    float[] magnitudeMicrovolts)
    implements Result {

  /** The high-pass filter. */
  public enum Filter {
    SIMSON,
    FIR
  }

  /** Whether enough criteria are met. */
  public enum Verdict {
    POSITIVE,
    NEGATIVE,
    NOT_ASSESSABLE
  }

  /** Why a study is not assessable. */
  public enum Reason {
    NONE,
    LOW_RATE,
    LOW_RESOLUTION,
    TOO_FEW_BEATS,
    TOO_NOISY,
    NO_QRS
  }

  /** A study with nothing measured but, perhaps, its noise. */
  static LatePotentialStudy notAssessable(
      double timeSeconds, Filter filter, Reason reason, int beats, int rejected, double noise) {
    double none = Double.NaN;
    return new LatePotentialStudy(
        timeSeconds,
        filter,
        Verdict.NOT_ASSESSABLE,
        reason,
        none,
        none,
        none,
        noise,
        beats,
        rejected,
        0,
        none,
        none,
        false,
        none,
        false,
        none,
        none,
        none,
        none,
        AveragedBeat.RATE_HZ,
        new float[0]);
  }
}
