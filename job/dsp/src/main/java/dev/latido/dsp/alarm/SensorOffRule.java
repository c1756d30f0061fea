package dev.latido.dsp.alarm;

import java.util.function.Function;

/**
 * Samples arrive, but every channel is flat, missing or at the converter's limit. A PPG that is
 * flat because the ECG shows an arrest is not off.
 */
record SensorOffRule(Function<RuleContext, HeartSignal> source) implements Rule {
  @Override
  public Finding judge(RuleContext context, boolean open) {
    HeartSignal signal = source.apply(context);
    if (!signal.isFlowing()) {
      return Finding.UNKNOWN;
    }
    if (signal == context.ppg() && context.ecg().isLive() && context.hasArrest()) {
      return Finding.UNKNOWN;
    }
    return signal.isLive() ? Finding.ABSENT : new Finding.Present(context.now(), Evidence.NONE);
  }
}
