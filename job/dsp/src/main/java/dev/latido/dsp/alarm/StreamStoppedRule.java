package dev.latido.dsp.alarm;

import dev.latido.dsp.history.History;
import dev.latido.dsp.history.Recent;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.state.StateIo;
import java.util.function.Function;
import java.util.function.Predicate;

/** A stream that the patient has had is absent while another goes on, for longer than expected. */
final class StreamStoppedRule implements Rule {
  private final Predicate<History> isFlowing;
  private final Predicate<History> isExplained;
  private double lastSeconds = Double.NaN;

  private StreamStoppedRule(Predicate<History> isFlowing, Predicate<History> isExplained) {
    this.isFlowing = isFlowing;
    this.isExplained = isExplained;
  }

  static StreamStoppedRule of(Function<History, Recent<? extends Frame>> frames) {
    return new StreamStoppedRule(
        history -> history.isFlowing(frames.apply(history)), history -> false);
  }

  /** The PPG that gave SpO2 has stopped, and one that cannot goes on. */
  static StreamStoppedRule ofOximeter() {
    return new StreamStoppedRule(
        history -> history.saturation().isOfOximeter(),
        history -> history.saturation().percent().reason() != Reading.Reason.ONE_WAVELENGTH);
  }

  @Override
  public Finding judge(RuleContext context, boolean open) {
    if (isFlowing.test(context.history())) {
      lastSeconds = context.now();
      return Finding.ABSENT;
    }
    // The alert's own delay is the settings' limit, and a profile's longer one is waited for here.
    double usual = context.settings().streamStoppedSeconds();
    double limit = Math.max(usual, context.silentAfterSeconds());
    double absent = context.now() - lastSeconds;
    return absent > limit - usual && !isExplained.test(context.history())
        ? Finding.present(lastSeconds, absent, limit, "s", Double.NaN)
        : Finding.ABSENT;
  }

  @Override
  public void transfer(StateIo io) {
    lastSeconds = io.f64(lastSeconds);
  }
}
