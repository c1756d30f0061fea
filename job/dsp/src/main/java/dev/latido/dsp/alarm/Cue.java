package dev.latido.dsp.alarm;

import static java.util.Objects.requireNonNull;

import dev.latido.dsp.signal.Result;
import dev.latido.dsp.state.StateIo;
import org.apiguardian.api.API;

/**
 * What a measure tells the rules. It is not published: the first tick at or after its time has it
 * in {@link RuleContext#cues}. One from a device that is off the body, or is not followed, is
 * dropped.
 *
 * @param timeSeconds the end of the latest sample that the measure has taken. Any earlier, and the
 *     tick that has it would depend on how the samples were cut into blocks
 * @param name begins with the extension's own, since every rule sees every cue
 * @param values are not copied, and nobody changes them
 */
@API(status = API.Status.STABLE)
public record Cue(double timeSeconds, String name, double[] values) implements Result {
  public Cue {
    if (!Double.isFinite(timeSeconds)) {
      throw new IllegalArgumentException("the cue " + name + " needs a time, not " + timeSeconds);
    }
    requireNonNull(name);
    requireNonNull(values);
  }

  Cue transfer(StateIo io) {
    int count = io.i32(values.length);
    double[] moved = io.isRestoring() ? new double[count] : values;
    io.doubles(moved);
    return new Cue(io.f64(timeSeconds), io.text(name), moved);
  }
}
