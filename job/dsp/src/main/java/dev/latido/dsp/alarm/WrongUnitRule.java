package dev.latido.dsp.alarm;

import dev.latido.dsp.ecg.EcgFrame;
import dev.latido.dsp.history.Beats;
import dev.latido.dsp.history.History;

/** The ECG is too small or too large to be in millivolts, as when it is sent in V or µV. */
final class WrongUnitRule implements Rule {
  /** The noise of electrodes on skin is larger than this, and a QRS in volts is smaller. */
  private static final double LEAST_SWING_MILLIVOLTS = 0.006;

  /** No heart makes this, and the smallest QRS in microvolts is larger. */
  private static final double MOST_QRS_MILLIVOLTS = 50;

  /** It holds a beat at any rate, and not the filters' answer to a stream's first sample. */
  private static final double SWING_SECONDS = 4;

  @Override
  public Finding judge(RuleContext context, boolean open) {
    History history = context.history();
    EcgFrame frame = history.current(history.ecg());
    if (frame == null) {
      return Finding.UNKNOWN;
    }
    if (!context.ecg().isLive() || context.hasArrest()) {
      return Finding.ABSENT;
    }
    Beats beats = history.beats();
    float qrs = beats.size() == 0 ? 0 : beats.amplitudeMillivolts(beats.size() - 1);
    if (qrs > MOST_QRS_MILLIVOLTS) {
      return Finding.present(context.now(), qrs, MOST_QRS_MILLIVOLTS, "mV", Double.NaN);
    }
    if (frame.onHeart()) {
      return Finding.ABSENT;
    }
    float swing = HeartSignal.swing(history.ecg().wave(SWING_SECONDS));
    return swing < LEAST_SWING_MILLIVOLTS
        ? Finding.present(context.now(), swing, LEAST_SWING_MILLIVOLTS, "mV", Double.NaN)
        : Finding.ABSENT;
  }
}
