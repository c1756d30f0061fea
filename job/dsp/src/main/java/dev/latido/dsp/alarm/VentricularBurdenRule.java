package dev.latido.dsp.alarm;

import dev.latido.dsp.history.Beats;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.state.StateIo;

/** A high share of ventricular beats in the last ten whole minutes of usable ECG. */
final class VentricularBurdenRule implements Rule {
  private static final int MINUTES = 10;
  private static final int TICKS_A_MINUTE = (int) (60 / Frame.SECONDS);

  /** It clears under this share of the limit. */
  private static final double CLEARS = 0.7;

  /** The counts of each minute, the oldest first, and last those of the one that is under way. */
  private final short[] beats = new short[MINUTES + 1];

  private final short[] ventricular = new short[MINUTES + 1];
  private int ticks;
  private float percent = Float.NaN;

  @Override
  public Finding judge(RuleContext context, boolean open) {
    if (context.ecg().status() != SignalStatus.USABLE || !context.ecg().isOnHeart()) {
      return Finding.UNKNOWN;
    }
    Beats all = context.history().beats();
    for (int i = all.firstNew(); i < all.size(); i++) {
      beats[MINUTES]++;
      if (all.isVentricular(i) && all.quality(i) > HeartSignal.FAIR_QUALITY) {
        ventricular[MINUTES]++;
      }
    }
    if (++ticks == TICKS_A_MINUTE) {
      ticks = 0;
      float share = 100f * closeMinute(ventricular) / closeMinute(beats);
      percent = beats[0] > 0 ? share : Float.NaN;
    }
    if (Float.isNaN(percent)) {
      return Finding.UNKNOWN;
    }
    double limit = context.settings().ventricularBurdenPercent();
    return percent > (open ? CLEARS : 1) * limit
        ? Finding.present(
            context.now() - 60 * MINUTES, percent, limit, "%", context.ecg().quality())
        : Finding.ABSENT;
  }

  /** Returns the sum of the whole minutes. */
  private static int closeMinute(short[] counts) {
    System.arraycopy(counts, 1, counts, 0, MINUTES);
    counts[MINUTES] = 0;
    int sum = 0;
    for (short count : counts) {
      sum += count;
    }
    return sum;
  }

  @Override
  public void transfer(StateIo io) {
    io.shorts(beats);
    io.shorts(ventricular);
    ticks = io.i32(ticks);
    percent = io.f32(percent);
  }
}
