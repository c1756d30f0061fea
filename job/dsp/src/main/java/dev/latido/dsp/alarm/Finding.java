package dev.latido.dsp.alarm;

/** What a rule makes of the present moment. */
sealed interface Finding {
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

  static Finding present(
      double onsetSeconds, double value, double limit, String unit, double quality) {
    return new Present(onsetSeconds, Evidence.of(value, limit, unit, quality));
  }
}
