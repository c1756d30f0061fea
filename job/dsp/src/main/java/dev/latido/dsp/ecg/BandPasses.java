package dev.latido.dsp.ecg;

import dev.latido.dsp.filter.Biquad;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/**
 * The filters of a lead's two bands, which give the power in each cell. All four sections have the
 * numerator 1 - 1/z², so the bands share it. Each output waits on the last, so they run abreast.
 */
final class BandPasses implements Stateful {
  /** The cells before a block whose powers its envelope needs. */
  private static final int KEPT = 4;

  private static final int DELAYS = 8;

  /** Keeps decaying filter states out of the subnormal range, where arithmetic is slow. */
  private static final float FLOOR = 1e-12f;

  private static final Poles LOW = Poles.of(LeadBand.LOW);
  private static final Poles HIGH = Poles.of(LeadBand.HIGH);
  private static final ThreadLocal<float[][]> POWERS =
      ThreadLocal.withInitial(() -> new float[2][KEPT + Span.BLOCK_CELLS]);

  /** The denominators of a band's two sections. */
  private record Poles(float a1, float a2, float c1, float c2) {
    static Poles of(LeadBand.Design design) {
      Biquad first = design.sections()[0];
      Biquad second = design.sections()[1];
      return new Poles(
          (float) first.a1(), (float) first.a2(), (float) second.a1(), (float) second.a2());
    }

    float first(float input, float last, float before) {
      return input - a2 * before - a1 * last;
    }

    float second(float input, float last, float before) {
      return input - c2 * before - c1 * last;
    }
  }

  /** The last two outputs of each section, then each band's kept powers. */
  private final float[] delays = new float[DELAYS + 2 * KEPT];

  /** Filters the newest block of {@code wave}, and hands its powers to the bands. */
  void run(float[] wave, LeadBand low, LeadBand high) {
    float[][] powers = POWERS.get();
    System.arraycopy(delays, DELAYS, powers[0], 0, KEPT);
    System.arraycopy(delays, DELAYS + KEPT, powers[1], 0, KEPT);
    filter(wave, powers[0], powers[1]);
    System.arraycopy(powers[0], Span.BLOCK_CELLS, delays, DELAYS, KEPT);
    System.arraycopy(powers[1], Span.BLOCK_CELLS, delays, DELAYS + KEPT, KEPT);
    low.take(powers[0]);
    high.take(powers[1]);
  }

  /** A turn takes a cell's even and odd sample through the inner sections and the outer ones. */
  private void filter(float[] wave, float[] lowPowers, float[] highPowers) {
    float lowInnerEven = delays[0];
    float lowInnerOdd = delays[1];
    float lowEven = delays[2];
    float lowOdd = delays[3];
    float highInnerEven = delays[4];
    float highInnerOdd = delays[5];
    float highEven = delays[6];
    float highOdd = delays[7];
    for (int cell = 0; cell < Span.BLOCK_CELLS; cell++) {
      int at = Span.NEWEST_BLOCK + 2 * cell;
      float even = numerator(wave, at) + FLOOR;
      float odd = numerator(wave, at + 1);
      lowInnerEven = LOW.first(even, lowInnerOdd, lowInnerEven);
      lowInnerOdd = LOW.first(odd, lowInnerEven, lowInnerOdd);
      lowEven = LOW.second(lowInnerEven, lowOdd, lowEven);
      lowOdd = LOW.second(lowInnerOdd, lowEven, lowOdd);
      highInnerEven = HIGH.first(even, highInnerOdd, highInnerEven);
      highInnerOdd = HIGH.first(odd, highInnerEven, highInnerOdd);
      highEven = HIGH.second(highInnerEven, highOdd, highEven);
      highOdd = HIGH.second(highInnerOdd, highEven, highOdd);
      lowPowers[KEPT + cell] = lowEven * lowEven + lowOdd * lowOdd;
      highPowers[KEPT + cell] = highEven * highEven + highOdd * highOdd;
    }
    delays[0] = lowInnerEven;
    delays[1] = lowInnerOdd;
    delays[2] = lowEven;
    delays[3] = lowOdd;
    delays[4] = highInnerEven;
    delays[5] = highInnerOdd;
    delays[6] = highEven;
    delays[7] = highOdd;
  }

  private static float numerator(float[] wave, int at) {
    return (wave[at] - wave[at - 2]) - (wave[at - 2] - wave[at - 4]);
  }

  @Override
  public void transfer(StateIo io) {
    io.floats(delays);
  }
}
