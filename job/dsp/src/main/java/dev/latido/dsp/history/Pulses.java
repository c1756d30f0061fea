package dev.latido.dsp.history;

import dev.latido.dsp.ppg.Pulse;
import org.apiguardian.api.API;

/** The latest {@link Pulse}s. */
@API(status = API.Status.STABLE)
public final class Pulses extends Events<Pulse> {
  private static final int AMPLITUDE = OWN;
  private static final int LEVEL = OWN + 1;
  private static final int CREST = OWN + 2;

  Pulses() {
    super(CREST + 1);
  }

  @Override
  void keep(Pulse pulse, float[] row, int at) {
    keepShared(pulse.ppSeconds(), pulse.quality(), row, at);
    row[at + AMPLITUDE] = pulse.amplitude();
    row[at + LEVEL] = pulse.level();
    row[at + CREST] = pulse.shape().crestSeconds();
  }

  public float amplitude(int index) {
    return column(index, AMPLITUDE);
  }

  public float level(int index) {
    return column(index, LEVEL);
  }

  public float crestSeconds(int index) {
    return column(index, CREST);
  }
}
