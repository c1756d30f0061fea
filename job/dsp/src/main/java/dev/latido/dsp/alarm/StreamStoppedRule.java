package dev.latido.dsp.alarm;

import dev.latido.dsp.history.Frames;
import dev.latido.dsp.history.History;
import dev.latido.dsp.state.StateIo;
import java.util.function.Function;

/** A stream that the patient has had is absent while another goes on. */
final class StreamStoppedRule implements Rule {
  private final Function<History, Frames<?>> frames;
  private double lastSeconds = Double.NaN;

  StreamStoppedRule(Function<History, Frames<?>> frames) {
    this.frames = frames;
  }

  @Override
  public Finding judge(Bedside bedside, boolean open) {
    if (bedside.history().isFlowing(frames.apply(bedside.history()))) {
      lastSeconds = bedside.now();
      return Finding.ABSENT;
    }
    double limit = bedside.settings().streamStoppedSeconds();
    return Double.isNaN(lastSeconds)
        ? Finding.ABSENT
        : Finding.present(lastSeconds, bedside.now() - lastSeconds, limit, "s", Double.NaN);
  }

  @Override
  public void transfer(StateIo io) {
    lastSeconds = io.f64(lastSeconds);
  }
}
