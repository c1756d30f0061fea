package dev.latido.connectors.recording.source;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers in messages. */
public final class Numbers {
  private static final MathContext SHOWN_DIGITS = new MathContext(6);

  private Numbers() {}

  /** Returns up to six digits, with no needless zeros. */
  public static String shown(double value) {
    if (!(Math.abs(value) < 1e15) || (value != 0 && Math.abs(value) < 1e-9)) {
      return Double.toString(value);
    }
    return new BigDecimal(value, SHOWN_DIGITS).stripTrailingZeros().toPlainString();
  }
}
