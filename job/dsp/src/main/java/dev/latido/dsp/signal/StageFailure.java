package dev.latido.dsp.signal;

import dev.latido.dsp.state.StageFault;
import org.apiguardian.api.API;

/**
 * A part of a patient's analysis threw, and has been started afresh.
 *
 * @param part its name, such as ECG, HRV or an alert's type
 */
@API(status = API.Status.INTERNAL)
public record StageFailure(double timeSeconds, String part, RuntimeException cause)
    implements Result {
  public static StageFailure of(double timeSeconds, String part, Throwable thrown) {
    return new StageFailure(timeSeconds, part, StageFault.of(thrown));
  }
}
