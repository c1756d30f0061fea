package dev.latido.dsp.patient;

import dev.latido.dsp.signal.Result;
import org.apiguardian.api.API;

/** What an extension's measure found, with the topic that it goes to. */
@API(status = API.Status.INTERNAL)
public record Measurement(String topic, Result value) implements Result {
  @Override
  public double timeSeconds() {
    return value.timeSeconds();
  }
}
