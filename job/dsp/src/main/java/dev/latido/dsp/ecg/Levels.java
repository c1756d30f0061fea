package dev.latido.dsp.ecg;

/**
 * Learns how tall a lead's beats are from the span alone: at the start, and when beats have been
 * absent for a while. Unlike a falling threshold, it takes neither noise nor P waves for beats.
 */
final class Levels {
  /** Gaussian noise peaks at less than three times its floor. */
  private static final double PROMINENCE = 4;

  /** A blunt wave must swing this far, which P waves do not. */
  static final double BLUNT_MILLIVOLTS = 0.4;

  private static final double SHARP_MILLIVOLTS = 0.04;

  /** Two peaks count as alike when the smaller has this share of the larger. */
  private static final double ALIKE = 0.6;

  /** Peaks nearer than this may be the waves of one beat. */
  private static final int APART_CELLS = Span.cells(0.45);

  private static final int EARLIEST_T_CELLS = Span.cells(0.19);
  private static final int LATEST_T_CELLS = Span.cells(BeatTransition.PEAKED_T_SECONDS);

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
    if (isProminent(lead, beat, from) || height(lead, beat) > lead.low().typicalLevel()) {
      adopt(lead, qrsOf(lead, beat, from));
    }
  }

  /** Learns anew if two like peaks after cell {@code from} can only be QRS complexes. */
  static void relearn(Lead lead, int from) {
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
  }

  /** The QRS before a peak, if that is a peaked T wave; or else the peak itself. */
  private static int qrsOf(Lead lead, int cell, int from) {
    float[] high = lead.high().envelope();
    int qrs = cell;
    for (int at = Math.max(from, cell - LATEST_T_CELLS); at < cell - EARLIEST_T_CELLS; at++) {
      qrs = high[at] > high[qrs] ? at : qrs;
    }
    boolean peakedT =
        high[qrs] > lead.high().heightAt(cell)
            && !lead.isSharp(cell)
            && lead.swingMillivolts(2 * qrs) > BeatTransition.TALLEST_P_MILLIVOLTS;
    return peakedT ? qrs : cell;
  }

  private static void adopt(Lead lead, int cell) {
    lead.low().setLevel(lead.low().heightAt(cell));
    lead.high().setLevel(lead.high().heightAt(cell));
  }

  private static int tallest(Lead lead, int from, int awayFrom) {
    float[] low = lead.low().envelope();
    float[] high = lead.high().envelope();
    int tallest = Math.max(2, from);
    float top = 0;
    for (int cell = tallest; cell < Span.KNOWN_CELLS - 2; cell++) {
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
    return lead.swingMillivolts(2 * cell)
        > (lead.isSharp(cell) ? SHARP_MILLIVOLTS : BLUNT_MILLIVOLTS);
  }
}
