package dev.latido.simulator;

/** Samples being made, and where they lie in time. */
final class SampleWindow {
  private final long first;
  private final double rateHz;
  private final double stepSeconds;
  private final float[][] channels;

  SampleWindow(long first, double rateHz, float[][] channels) {
    this.first = first;
    this.rateHz = rateHz;
    this.stepSeconds = 1 / rateHz;
    this.channels = channels;
  }

  float[][] channels() {
    return channels;
  }

  int length() {
    return channels[0].length;
  }

  /** The index in the whole signal. */
  long index(int sample) {
    return first + sample;
  }

  double seconds(int sample) {
    return (first + sample) * stepSeconds;
  }

  /** The first sample at or after a time, kept from 0 to the length. */
  int sampleAt(double seconds) {
    return (int) Math.max(0, Math.min(length(), Math.ceil(seconds * rateHz) - first));
  }

  /** Adds a bell whose two sides have their own standard deviations. */
  void addBell(int channel, double height, double peakSeconds, double rise, double fall) {
    int end = sampleAt(peakSeconds + Curves.BELL_REACH * fall);
    float[] samples = channels[channel];
    double perRise = 1 / rise;
    double perFall = 1 / fall;
    for (int i = sampleAt(peakSeconds - Curves.BELL_REACH * rise); i < end; i++) {
      double lag = seconds(i) - peakSeconds;
      samples[i] += (float) (height * Curves.bell(lag * (lag < 0 ? perRise : perFall)));
    }
  }
}
