package dev.latido.dsp.ecg;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/** How tall this patient's P and T waves are in the low band, as shares of their QRS. */
final class SideWaves implements Stateful {
  /** Nearer than this to the middle of a QRS, the envelope is the QRS's own. */
  private static final int QRS_CELLS = Span.cells(0.13);

  private static final int T_START_CELLS = Span.cells(0.19);
  private static final int P_START_CELLS = Span.cells(0.28);

  /**
   * An interval this long may be a heart block, whose P waves lie anywhere and must be learned
   * soon.
   */
  private static final int BLOCKED_CELLS = Span.cells(1.3);

  private static final float BLOCKED_GAIN = 1f / 2;

  private static final float GAIN = 1f / 8;
  private static final float PEAKED_GAIN = 1f / 4;

  /** No T wave is taller, so that one artefact teaches little. */
  private static final float MOST_PEAKED = 4;

  private final Lead[] leads;

  /** Starts high, so that a tall T wave is not taken for a beat before it has been measured. */
  private float tWave = 0.7f;

  private float pWave;

  /** What follows a beat early, however tall, and even if it was counted. It starts high too. */
  private float peakedT = 3;

  SideWaves(Lead[] leads) {
    this.leads = leads;
  }

  float tWave() {
    return tWave;
  }

  float pWave() {
    return pWave;
  }

  float peakedT() {
    return peakedT;
  }

  /** Measures the wave within some cells of a beat, if the next QRS leaves room for it. */
  void notePeakedT(int cell, int withinCells, int nextCell) {
    int to = Math.min(cell + withinCells, nextCell - QRS_CELLS);
    if (cell >= 2 && to > cell + T_START_CELLS) {
      peakedT +=
          PEAKED_GAIN
              * (Math.min(MOST_PEAKED, share(cell + T_START_CELLS, to, cell, to / Span.BLOCK_CELLS))
                  - peakedT);
    }
  }

  /** Measures the waves between two beats, if they leave room for them. */
  void note(int earlierCell, int tEndCell, int laterCell) {
    if (earlierCell < 2 || laterCell <= tEndCell) {
      return;
    }
    int block = laterCell / Span.BLOCK_CELLS;
    tWave +=
        GAIN
            * (Math.min(
                    1,
                    share(
                        earlierCell + T_START_CELLS,
                        Math.min(tEndCell, laterCell - QRS_CELLS),
                        earlierCell,
                        block))
                - tWave);
    if (laterCell - P_START_CELLS > tEndCell) {
      boolean slow = laterCell - earlierCell > BLOCKED_CELLS;
      int from = slow ? tEndCell : laterCell - P_START_CELLS;
      float share = Math.min(1, share(from, laterCell - QRS_CELLS, laterCell, block));
      pWave += (slow ? BLOCKED_GAIN : GAIN) * (share - pWave);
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
    return (float) (wave / qrs);
  }

  @Override
  public void transfer(StateIo io) {
    tWave = io.f32(tWave);
    pWave = io.f32(pWave);
    peakedT = io.version() >= 2 ? io.f32(peakedT) : tWave;
  }
}
