package dev.latido.cli.oximetry;

/**
 * An unbroken stretch of raw light. The arrays are equally long, with NaN for what is missing.
 *
 * @param seconds each sample's time, if the file gives one
 * @param reference the reference SpO2 in percent, at those samples that have one
 */
@SuppressWarnings("ArrayRecordComponent")
record Clip(double[] seconds, float[] red, float[] infrared, double[] reference) {
  int length() {
    return red.length;
  }
}
