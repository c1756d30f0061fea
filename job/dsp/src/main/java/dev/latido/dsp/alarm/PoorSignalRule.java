package dev.latido.dsp.alarm;

import dev.latido.dsp.ppg.PpgFrame;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.state.StateIo;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * A signal has hidden the heart for most of the last while: it is noisy, keeps dropping out, or
 * shows no beats although no arrest has been called. Each good second pays off a poor one, so a
 * signal that flickers is reported too.
 */
final class PoorSignalRule implements Rule {
  private final Function<Bedside, Witness> signal;
  private final Predicate<Bedside> isPoor;
  private final AlertType sensorOff;
  private double poorSeconds;

  private PoorSignalRule(
      Function<Bedside, Witness> signal, Predicate<Bedside> isPoor, AlertType sensorOff) {
    this.signal = signal;
    this.isPoor = isPoor;
    this.sensorOff = sensorOff;
  }

  static PoorSignalRule ofEcg() {
    return new PoorSignalRule(
        Bedside::ecg, bedside -> hidesBeats(bedside.ecg(), bedside), AlertType.ECG_SENSOR_OFF);
  }

  static PoorSignalRule ofPpg() {
    return new PoorSignalRule(Bedside::ppg, PoorSignalRule::isPpgPoor, AlertType.PPG_SENSOR_OFF);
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
        isPoor.test(bedside)
            && !bedside.hasArrest()
            && !bedside.open().test(AlertType.VENTRICULAR_TACHYCARDIA);
    double limit = bedside.settings().poorSignalSeconds();
    poorSeconds =
        Math.max(0, Math.min(limit, poorSeconds + (poor ? Frame.SECONDS : -Frame.SECONDS)));
    return poorSeconds >= limit || (open && poorSeconds > limit / 2)
        ? Finding.present(bedside.now() - limit, poorSeconds, limit, "s", witness.quality())
        : Finding.ABSENT;
  }

  private static boolean hidesBeats(Witness witness, Bedside bedside) {
    return !witness.isLive()
        || witness.status() == SignalStatus.NOISY
        || witness.quietSeconds() > bedside.settings().asystoleSeconds();
  }

  /** A PPG that has lost its saturation is poor too; one whose rate is tracked in motion is not. */
  private static boolean isPpgPoor(Bedside bedside) {
    PpgFrame frame = bedside.history().ppg().last();
    if (frame == null
        || (frame.pulseRateBpm().quality() > Witness.DOUBTFUL_QUALITY && bedside.movedWithin(1))) {
      return false;
    }
    Reading.Reason reason = frame.saturation().percent().reason();
    return hidesBeats(bedside.ppg(), bedside)
        || reason == Reading.Reason.LOW_PERFUSION
        || reason == Reading.Reason.CLIPPING
        || reason == Reading.Reason.POOR_SIGNAL;
  }

  @Override
  public void transfer(StateIo io) {
    poorSeconds = io.f64(poorSeconds);
  }
}
