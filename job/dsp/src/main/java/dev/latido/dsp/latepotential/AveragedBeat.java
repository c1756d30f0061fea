package dev.latido.dsp.latepotential;

/**
 * The average of a study's beats, one sample a millisecond, limited to 250 Hz.
 *
 * @param leadsMicrovolts X, Y and Z, not yet high-passed
 * @param centre the index of the centre of the QRS
 * @param variance between beats, after Simson's filter, summed over the leads, in µV²
 * @param stepMicrovolts the resolution of the coarsest lead
 * @param mainsHz NaN if no hum stood out
 */
public record AveragedBeat(
    double[][] leadsMicrovolts,
    int centre,
    double[] variance,
    int beats,
    int rejectedBeats,
    double stepMicrovolts,
    double mainsHz) {
  public static final double RATE_HZ = 1000;
  static final int LEADS = 3;
}
