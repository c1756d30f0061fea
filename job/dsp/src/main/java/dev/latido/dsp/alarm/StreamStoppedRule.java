package dev.latido.dsp.alarm;

import dev.latido.dsp.history.History;
import dev.latido.dsp.history.Recent;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.state.StateIo;
import java.util.function.Function;

/** A stream that the patient has had is absent while another goes on. */
final class StreamStoppedRule implements Rule {
  private final Function<History, Recent<? extends Frame>> frames;
  private double lastSeconds = Double.NaN;

  StreamStoppedRule(Function<History, Recent<? extends Frame>> frames) {
    this.frames = frames;
  }

  @Override
  public Finding judge(RuleContext context, boolean open) {
    if (context.history().isFlowing(frames.apply(context.history()))) {
      lastSeconds = context.now();
      return Finding.ABSENT;
    }
    double limit = context.settings().streamStoppedSeconds();
    return Double.isNaN(lastSeconds)
        ? Finding.ABSENT
        : Finding.present(lastSeconds, context.now() - lastSeconds, limit, "s", Double.NaN);
  }

  @Override
  public void transfer(StateIo io) {
    lastSeconds = io.f64(lastSeconds);
  }
}
