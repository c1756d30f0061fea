package dev.latido.dsp.history;

import dev.latido.dsp.ppg.Pulse;

/** The latest {@link Pulse}s. */
public final class Pulses extends Events<Pulse> {
  private static final int AMPLITUDE = 2;
  private static final int LEVEL = 3;
  private static final int CREST = 4;

  Pulses() {
    super(CREST + 1);
  }

  @Override
  void keep(Pulse pulse, double[] row, int at) {
    row[at + INTERVAL] = pulse.ppSeconds();
    row[at + QUALITY] = pulse.quality();
    row[at + AMPLITUDE] = pulse.amplitude();
    row[at + LEVEL] = pulse.level();
    row[at + CREST] = pulse.shape().crestSeconds();
  }

  public float amplitude(int index) {
    return (float) column(index, AMPLITUDE);
  }

  public float level(int index) {
    return (float) column(index, LEVEL);
  }

  public float crestSeconds(int index) {
    return (float) column(index, CREST);
  }
}
