package dev.latido.dsp.ecg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LeadInputTest {
  private static final double SECONDS = 10;

  @ParameterizedTest
  @ValueSource(doubles = {100, 128, 250, 360, 2000})
  void keepsAToneAtItsTimeAndHeight(double rateHz) {
    LeadInput lead = new LeadInput(rateHz);
    long end = feed(lead, rateHz, 5);

    for (int back = 1; back <= Span.BLOCK; back++) {
      // The high-pass puts 5 Hz this far ahead.
      double phase = 2 * Math.PI * 5 * (end - back) / Span.RATE_HZ + Math.sqrt(2) * 0.67 / 5;
      assertThat((double) lead.wave()[Span.NEWEST_BLOCK - back])
          .isCloseTo(Math.sin(phase), within(0.025));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {50, 60})
  void removesMains(double hertz) {
    LeadInput lead = new LeadInput(250);
    feed(lead, 250, hertz);

    for (int at = 0; at < Span.NEWEST_BLOCK; at++) {
      assertThat(lead.wave()[at]).isCloseTo(0, within(1e-4f));
    }
  }

  /**
   * Feeds a tone on a level of 300, and returns the working sample at which the last block ends.
   */
  private static long feed(LeadInput lead, double rateHz, double hertz) {
    float[] input = new float[(int) (SECONDS * rateHz)];
    for (int i = 0; i < input.length; i++) {
      input[i] = (float) (300 + Math.sin(2 * Math.PI * hertz * i / rateHz));
    }
    long end = -Span.FRAME_END % Span.BLOCK;
    for (int next = lead.fill(input, 0, input.length); lead.isFull(); ) {
      lead.slide(Span.BLOCK);
      end += Span.BLOCK;
      next = lead.fill(input, next, input.length);
    }
    return end;
  }
}
