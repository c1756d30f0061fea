package dev.latido.dsp.alarm;

import java.util.function.Function;

/**
 * Samples arrive, but every channel is flat, missing or at the converter's limit. A PPG that is
 * flat because the ECG shows an arrest is not off.
 */
record SensorOffRule(Function<Bedside, Witness> signal) implements Rule {
  @Override
  public Finding judge(Bedside bedside, boolean open) {
    Witness witness = signal.apply(bedside);
    if (!witness.isFlowing()) {
      return Finding.UNKNOWN;
    }
    if (witness == bedside.ppg() && bedside.ecg().isLive() && bedside.hasArrest()) {
      return Finding.UNKNOWN;
    }
    return witness.isLive() ? Finding.ABSENT : new Finding.Present(bedside.now(), Evidence.NONE);
  }
}
