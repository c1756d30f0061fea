package dev.latido.pipeline.output;

import dev.latido.dsp.signal.Reading;
import dev.latido.schema.Micros;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns the analysis's numbers into published fields: NaN becomes null, and noise digits go. */
public final class Fields {
  private Fields() {}

  static Instant time(long epochMicros, double seconds) {
    return Micros.toInstant(Micros.after(epochMicros, seconds));
  }

  /** To three decimals, which is a microsecond for a value in milliseconds. */
  public static double rounded(double value) {
    return Math.rint(value * 1e3) / 1e3;
  }

  static @Nullable Double number(double value) {
    return Double.isFinite(value) ? rounded(value) : null;
  }

  static float share(double value) {
    return (float) rounded(value);
  }

  static @Nullable String reason(Reading.Reason reason) {
    return reason == Reading.Reason.NONE ? null : reason.name();
  }

  static @Nullable String reasonIfNaN(double value, String reason) {
    return Double.isNaN(value) ? reason : null;
  }

  static List<Float> list(float[] values) {
    List<Float> list = new ArrayList<>(values.length);
    for (float value : values) {
      list.add(value);
    }
    return list;
  }
}
