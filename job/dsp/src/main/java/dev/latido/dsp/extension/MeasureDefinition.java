package dev.latido.dsp.extension;

import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StreamAnalysis;
import dev.latido.dsp.signal.StreamFormat;
import java.util.function.Function;
import org.apiguardian.api.API;

/**
 * A measure that reads the samples of one stream.
 *
 * @param topic without the prefix, in lower case with hyphens. It also names the measure's state
 * @param result the record that the measure emits, from which the topic's schema is made
 * @param analysis makes the measure for one unbroken stream
 */
@API(status = API.Status.STABLE)
public record MeasureDefinition(
    String topic,
    Sensor sensor,
    Class<? extends Result> result,
    Function<StreamFormat, StreamAnalysis> analysis) {
  /** The stream that is read. */
  public enum Sensor {
    /** In millivolts. */
    ECG,
    /** In the device's own unit, before motion is cancelled. */
    PPG,
    /** In g. */
    ACCELEROMETER
  }
}
