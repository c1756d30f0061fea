package dev.latido.dsp.ecg;

import dev.latido.dsp.qrs.QrsDetector;

/**
 * The layout of the four seconds of signal that the analysis holds. The span slides by one block, a
 * frame long, at each step. A position counts working samples from its start, and a cell is two
 * positions.
 */
final class Span {
  static final double RATE_HZ = QrsDetector.RATE_HZ;
  static final int BLOCK = 64;
  static final int BLOCKS = 8;
  static final int LENGTH = BLOCK * BLOCKS;
  static final int NEWEST_BLOCK = LENGTH - BLOCK;

  /** The end of the frame that a step settles: 0.94 s back, which leaves time for the filters. */
  static final int FRAME_END = LENGTH - 120;

  static final double CELL_RATE_HZ = RATE_HZ / 2;
  static final int BLOCK_CELLS = BLOCK / 2;
  static final int CELLS = LENGTH / 2;

  /** The envelopes lag, so they are known only up to this cell. */
  static final int KNOWN_CELLS = CELLS - 6;

  private Span() {}

  static int samples(double seconds) {
    return (int) Math.round(seconds * RATE_HZ);
  }

  static int cells(double seconds) {
    return (int) Math.round(seconds * CELL_RATE_HZ);
  }

  /** Where a parabola through three evenly spaced values peaks, from -0.5 to 0.5 of a step. */
  static double vertex(double before, double middle, double after) {
    double bend = before - 2 * middle + after;
    return bend == 0 ? 0 : Math.max(-0.5, Math.min(0.5, 0.5 * (before - after) / bend));
  }
}
