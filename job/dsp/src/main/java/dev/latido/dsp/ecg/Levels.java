package dev.latido.dsp.ecg;

/**
 * Learns how tall a lead's beats are from the span alone: at the start, and when beats have been
 * absent for a while. Unlike a falling threshold, it takes neither noise nor P waves for beats.
 */
final class Levels {
  /** Gaussian noise peaks at less than three times its floor. */
  private static final double PROMINENCE = 4;

  /** A QRS has this much of its low band's height in the high band; a P wave has less. */
  private static final double SHARPNESS = 0.5;

  /** A blunt wave must reach this share of a 1 mV QRS, which P waves do not. */
  private static final double BLUNT_LEVEL = 0.35;

  /** A sharp one must reach this share. */
  private static final double SHARP_LEVEL = 0.04;

  /** Two peaks count as alike when the smaller has this share of the larger. */
  private static final double ALIKE = 0.6;

  /** Peaks nearer than this may be the waves of one beat. */
  private static final int APART_CELLS = Span.cells(0.45);

  private Levels() {}

  /**
   * Learns from the tallest peak from cell {@code from} on, or the second if that is a beat too.
   */
  static void learn(Lead lead, int from) {
    int tallest = tallest(lead, from, -APART_CELLS);
    int second = tallest(lead, from, tallest);
    boolean secondIsBeat =
        isProminent(lead, second, from)
            && (height(lead, second) > ALIKE * height(lead, tallest) || isQrs(lead, second));
    int beat = secondIsBeat ? second : tallest;
    if (isProminent(lead, beat, from) || height(lead, beat) > 2 * lead.low().typicalLevel()) {
      adopt(lead, beat);
    }
  }

  /** Learns anew if two like peaks after cell {@code from} can only be QRS complexes. */
  static boolean relearn(Lead lead, int from) {
    int tallest = tallest(lead, from, -APART_CELLS);
    int second = tallest(lead, from, tallest);
    boolean sure =
        height(lead, second) > ALIKE * height(lead, tallest)
            && isProminent(lead, second, from)
            && isQrs(lead, tallest)
            && isQrs(lead, second);
    if (sure) {
      adopt(lead, second);
    }
    return sure;
  }

  private static void adopt(Lead lead, int cell) {
    lead.low().setLevel(lead.low().heightAt(cell));
    lead.high().setLevel(lead.high().heightAt(cell));
  }

  private static int tallest(Lead lead, int from, int awayFrom) {
    float[] low = lead.low().envelope();
    float[] high = lead.high().envelope();
    int tallest = from;
    float top = 0;
    for (int cell = from; cell < Span.KNOWN_CELLS - 2; cell++) {
      float height = low[cell] + 2 * high[cell];
      if (height > top && Math.abs(cell - awayFrom) >= APART_CELLS) {
        top = height;
        tallest = cell;
      }
    }
    return tallest;
  }

  private static double height(Lead lead, int cell) {
    return lead.low().envelope()[cell] + 2 * lead.high().envelope()[cell];
  }

  private static boolean isProminent(Lead lead, int cell, int from) {
    int firstBlock = from / Span.BLOCK_CELLS;
    return lead.low().heightAt(cell) > PROMINENCE * lead.low().floor(firstBlock, Span.BLOCKS - 1)
        || lead.high().heightAt(cell) > PROMINENCE * lead.high().floor(firstBlock, Span.BLOCKS - 1);
  }

  private static boolean isQrs(Lead lead, int cell) {
    double low = lead.low().heightAt(cell);
    boolean sharp = lead.high().heightAt(cell) > SHARPNESS * low;
    return low > (sharp ? SHARP_LEVEL : BLUNT_LEVEL) * lead.low().typicalLevel();
  }
}
