package dev.latido.dsp.ecg;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/** How tall this patient's P and T waves are in the low band, as shares of their QRS. */
final class SideWaves implements Stateful {
  /** Nearer than this to the middle of a QRS, the envelope is the QRS's own. */
  private static final int QRS_CELLS = Span.cells(0.13);

  private static final int T_START_CELLS = Span.cells(0.19);
  private static final int P_START_CELLS = Span.cells(0.28);
  private static final float GAIN = 1f / 8;

  private final Lead[] leads;

  /** Starts high, so that a tall T wave is not taken for a beat before it has been measured. */
  private float tWave = 0.7f;

  private float pWave;

  SideWaves(Lead[] leads) {
    this.leads = leads;
  }

  float tWave() {
    return tWave;
  }

  float pWave() {
    return pWave;
  }

  /** Measures the waves between two beats, if they leave room for them. */
  void note(int earlierCell, int tEndCell, int laterCell) {
    if (earlierCell < 2 || laterCell <= tEndCell) {
      return;
    }
    int block = laterCell / Span.BLOCK_CELLS;
    tWave +=
        GAIN
            * (share(
                    earlierCell + T_START_CELLS,
                    Math.min(tEndCell, laterCell - QRS_CELLS),
                    earlierCell,
                    block)
                - tWave);
    if (laterCell - P_START_CELLS > tEndCell) {
      pWave +=
          GAIN
              * (share(laterCell - P_START_CELLS, laterCell - QRS_CELLS, laterCell, block) - pWave);
    }
  }

  private float share(int from, int to, int qrsCell, int block) {
    double qrs = Double.MIN_NORMAL;
    double wave = 0;
    for (Lead lead : leads) {
      LeadBand low = lead.low();
      double weight = low.weight(block) / low.level();
      wave += weight * low.top(from, to);
      qrs += weight * low.heightAt(qrsCell);
    }
    return (float) Math.min(1, wave / qrs);
  }

  @Override
  public void transfer(StateIo io) {
    tWave = io.f32(tWave);
    pWave = io.f32(pWave);
  }
}
