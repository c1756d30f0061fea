package dev.latido.dsp.alarm;

import org.apiguardian.api.API;

/** What a rule makes of the present moment. */
@API(status = API.Status.STABLE)
public sealed interface Finding {
  Finding ABSENT = Otherwise.ABSENT;

  /** The signals do not allow a judgement. */
  Finding UNKNOWN = Otherwise.UNKNOWN;

  /** The condition holds, and has since {@code onsetSeconds}. */
  record Present(double onsetSeconds, Evidence evidence) implements Finding {}

  /** The findings that carry nothing. */
  enum Otherwise implements Finding {
    ABSENT,
    UNKNOWN
  }

  /** The condition holds. The arguments after the first are those of {@link Evidence#of}. */
  static Finding present(
      double onsetSeconds, double value, double limit, String unit, double quality) {
    return new Present(onsetSeconds, Evidence.of(value, limit, unit, quality));
  }
}
