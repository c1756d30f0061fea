package dev.latido.dsp.alarm;

import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.state.StateIo;
import java.util.function.Function;

/**
 * A signal has hidden the heart for most of the last while: it is noisy, keeps dropping out, or
 * shows no beats while the other signal does. Good moments pay off poor ones, so a signal that
 * flickers is reported too.
 */
final class PoorSignalRule implements Rule {
  /** A good second makes up for this many poor ones. */
  private static final double RECOVERY = 1;

  private final Function<Bedside, Witness> signal;
  private final AlertType sensorOff;
  private double poorSeconds;

  PoorSignalRule(Function<Bedside, Witness> signal, AlertType sensorOff) {
    this.signal = signal;
    this.sensorOff = sensorOff;
  }

  @Override
  public Finding judge(Bedside bedside, boolean open) {
    Witness witness = signal.apply(bedside);
    if (!witness.isFlowing()) {
      return Finding.UNKNOWN;
    }
    if (bedside.open().test(sensorOff)) {
      poorSeconds = 0;
      return Finding.ABSENT;
    }
    boolean poor =
        !witness.isLive()
            || witness.status() == SignalStatus.NOISY
            || witness.quietSeconds() > bedside.settings().asystoleSeconds();
    boolean explained =
        bedside.hasArrest() || bedside.open().test(AlertType.VENTRICULAR_TACHYCARDIA);
    double limit = bedside.settings().poorSignalSeconds();
    poorSeconds += poor && !explained ? Frame.SECONDS : -RECOVERY * Frame.SECONDS;
    poorSeconds = Math.max(0, Math.min(limit, poorSeconds));
    return poorSeconds >= limit || (open && poorSeconds > limit / 2)
        ? Finding.present(bedside.now() - limit, poorSeconds, limit, "s", witness.quality())
        : Finding.ABSENT;
  }

  @Override
  public void transfer(StateIo io) {
    poorSeconds = io.f64(poorSeconds);
  }
}
