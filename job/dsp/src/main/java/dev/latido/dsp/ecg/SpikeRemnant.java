package dev.latido.dsp.ecg;

/** Tells a paced QRS from what the {@link PacingSpikeFilter} left of a spike that led to none. */
final class SpikeRemnant {
  /** A paced QRS swings further. */
  private static final float MOST_MILLIVOLTS = 0.15f;

  /** The QRS follows an atrial spike within these, where a paced QRS has only its blunt T wave. */
  private static final int EARLIEST_QRS_CELLS = Span.cells(0.15);

  private static final int LATEST_QRS_CELLS = Span.cells(0.38);

  private SpikeRemnant() {}

  /**
   * Whether the complex at a position after a spike is tiny, or lower in both bands than the next.
   */
  static boolean isAt(Lead[] leads, int centre) {
    int cell = centre / 2;
    float swing = 0;
    float lowExcess = 0;
    float highExcess = 0;
    for (Lead lead : leads) {
      swing = Math.max(swing, lead.swingMillivolts(centre));
      lowExcess += excessOfNext(lead.low(), cell);
      highExcess += excessOfNext(lead.high(), cell);
    }
    return swing < MOST_MILLIVOLTS || (lowExcess > 0 && highExcess > 0);
  }

  private static float excessOfNext(LeadBand band, int cell) {
    return band.top(cell + EARLIEST_QRS_CELLS, cell + LATEST_QRS_CELLS) - band.heightAt(cell);
  }
}
