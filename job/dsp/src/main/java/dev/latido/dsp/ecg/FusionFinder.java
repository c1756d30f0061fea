package dev.latido.dsp.ecg;

import dev.latido.dsp.state.StateIo;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * The default detector. It averages the envelopes of two bands in every lead, each scaled so that a
 * beat reaches 1 and weighted by how clean it is just then. Each peak of that sum earns log odds
 * for its height and shape, and the Viterbi algorithm picks the likeliest sequence of them under
 * the {@link RhythmModel}. The last second is decided anew at each step until it is settled.
 */
final class FusionFinder implements BeatFinder {
  private static final double REFRACTORY_SECONDS = 0.19;
  private static final double CLIP = 1.5;
  private static final double LEAST_HEIGHT = 0.27;
  private static final double LEAST_FAMILIAR_HEIGHT = 0.08;
  private static final double SMALL_SLOPE = 10;
  private static final double NOISE_FACTOR = 2.5;
  private static final double NOISE_CAP = 0.9;
  private static final double NOISE_SLOPE = 5;
  private static final double SHAPE_GAIN = 4;
  private static final double SHAPE_FROM = 0.5;
  private static final double SHAPE_BIAS = 0.4;
  private static final double FAMILIAR_FROM = 0.88;
  private static final double FAMILIAR_TO = 0.96;
  private static final double WAVE_SECONDS = 0.42;
  private static final double P_SECONDS = 0.3;
  private static final double WAVE_RATIO = 0.6;
  private static final double WAVE_SLOPE = 8;
  private static final double MOST_ODDS = 8;
  private static final double PEAK_CELLS = 4;

  /** Odds that no rhythm makes up for. */
  private static final double HOPELESS_ODDS = -7;

  /** A peak may move by this many cells between steps, as the weights change. */
  private static final int SLACK_CELLS = 2;

  private static final int SETTLED_CELL = (Span.FRAME_END + REACH) / 2 + 2 * SLACK_CELLS;
  private static final int LAST_PEAK_CELL = Span.KNOWN_CELLS - 6;

  /** Longer than an interval at 25 a minute, and short enough to act before asystole is called. */
  private static final int RELEARN_CELLS = Span.cells(3);

  private static final int LONG_AGO_CELL = -Span.cells(60);

  private static final class Scratch {
    final float[] sum = new float[Span.CELLS];
    final float[] clipped = new float[Span.CELLS];
    final double[] noise = new double[Span.BLOCKS];
    final int[] cells = new int[Span.CELLS];
    final double[] scores = new double[Span.CELLS];
    final int[] before = new int[Span.CELLS];
  }

  private static final ThreadLocal<Scratch> SCRATCH = ThreadLocal.withInitial(Scratch::new);

  private final Lead[] leads;
  private final ShapeLibrary shapes;
  private final RhythmModel rhythm = new RhythmModel();
  private int lastCell = LONG_AGO_CELL;
  private float lastHeight;

  FusionFinder(Lead[] leads, ShapeLibrary shapes) {
    this.leads = leads;
    this.shapes = shapes;
  }

  @Override
  public void advance() {
    lastCell = Math.max(LONG_AGO_CELL, lastCell - Span.BLOCK_CELLS);
  }

  @Override
  public void settle(int from, IntConsumer found) {
    Scratch scratch = SCRATCH.get();
    boolean first = from < Span.FRAME_END - Span.BLOCK;
    int firstCell = first ? from / 2 : (from + REACH) / 2 + SLACK_CELLS;
    if (!first && Span.KNOWN_CELLS - lastCell > RELEARN_CELLS) {
      int quietFrom = Math.max(2, lastCell + Span.cells(WAVE_SECONDS));
      for (Lead lead : leads) {
        boolean unused = Levels.relearn(lead, quietFrom);
      }
    }
    for (int block = (firstCell - (int) PEAK_CELLS) / Span.BLOCK_CELLS;
        block < Span.BLOCKS;
        block++) {
      fuse(block, scratch);
    }
    int last = likeliestPath(firstCell, scratch);
    commit(last, scratch, found);
  }

  private void fuse(int block, Scratch scratch) {
    int from = block * Span.BLOCK_CELLS;
    Arrays.fill(scratch.sum, from, from + Span.BLOCK_CELLS, 0);
    Arrays.fill(scratch.clipped, from, from + Span.BLOCK_CELLS, 0);
    double total = 0;
    double noise = 0;
    for (Lead lead : leads) {
      for (int side = 0; side < 2; side++) {
        Band band = side == 0 ? lead.low() : lead.high();
        double contrast = lead.contrast(band, block);
        if (contrast > 0) {
          double weight = Lead.weight(contrast);
          add(band, (float) weight, from, scratch);
          total += weight;
          noise += weight / contrast;
        }
      }
    }
    float scale = total > 1e-20 ? (float) (1 / total) : 0;
    for (int cell = from; cell < from + Span.BLOCK_CELLS; cell++) {
      scratch.sum[cell] *= scale;
      scratch.clipped[cell] *= scale;
    }
    scratch.noise[block] = noise * scale;
  }

  private static void add(Band band, float weight, int from, Scratch scratch) {
    float[] envelope = band.envelope();
    float scale = weight / band.level();
    float most = weight * (float) CLIP;
    for (int cell = from; cell < from + Span.BLOCK_CELLS; cell++) {
      float height = scale * envelope[cell];
      scratch.sum[cell] += height;
      scratch.clipped[cell] += height < most ? height : most;
    }
  }

  /** Returns the last peak of the best path, or -1 if that path has none. */
  private int likeliestPath(int firstCell, Scratch scratch) {
    int best = -1;
    double bestScore = rhythm.logSurvival((LAST_PEAK_CELL - lastCell) / Span.CELL_RATE_HZ);
    int count = 0;
    for (int cell = firstCell; cell <= LAST_PEAK_CELL; cell++) {
      if (!isPeak(scratch.sum, cell)) {
        continue;
      }
      double odds = odds(cell, scratch);
      if (odds < HOPELESS_ODDS) {
        continue;
      }
      float height = scratch.sum[cell];
      double score = link(lastCell, lastHeight, cell, height);
      scratch.before[count] = -1;
      for (int i = 0; i < count; i++) {
        int earlier = scratch.cells[i];
        double through = scratch.scores[i] + link(earlier, scratch.sum[earlier], cell, height);
        if (through > score) {
          score = through;
          scratch.before[count] = i;
        }
      }
      scratch.cells[count] = cell;
      scratch.scores[count] = score + odds;
      double ending =
          score + odds + rhythm.logSurvival((LAST_PEAK_CELL - cell) / Span.CELL_RATE_HZ);
      if (ending > bestScore) {
        bestScore = ending;
        best = count;
      }
      count++;
    }
    return best;
  }

  private static boolean isPeak(float[] sum, int cell) {
    float height = sum[cell];
    if (height < LEAST_FAMILIAR_HEIGHT) {
      return false;
    }
    for (int away = 1; away <= (int) PEAK_CELLS; away++) {
      if (sum[cell - away] >= height || sum[cell + away] > height) {
        return false;
      }
    }
    return true;
  }

  /** The log odds that a peak is a beat, whatever its timing. */
  private double odds(int cell, Scratch scratch) {
    double height = scratch.clipped[cell];
    double noise = Math.min(NOISE_CAP, NOISE_FACTOR * scratch.noise[cell / Span.BLOCK_CELLS]);
    double overNoise = NOISE_SLOPE * Math.log(height / noise);
    double likeness = shapes.likeness(2 * cell);
    double familiar = Ramp.of(likeness, FAMILIAR_FROM, FAMILIAR_TO);
    double least = LEAST_HEIGHT + familiar * (LEAST_FAMILIAR_HEIGHT - LEAST_HEIGHT);
    double overWaves = SMALL_SLOPE * Math.log(height / least);
    double shape = likeness < 0 ? 0 : SHAPE_GAIN * (Ramp.of(likeness, SHAPE_FROM, 1) - SHAPE_BIAS);
    return Math.min(MOST_ODDS, Math.min(overNoise, overWaves)) + shape;
  }

  /** The log likelihood that one beat follows another. */
  private double link(int earlier, double earlierHeight, int later, double laterHeight) {
    double seconds = (later - earlier) / Span.CELL_RATE_HZ;
    if (seconds < REFRACTORY_SECONDS) {
      return Double.NEGATIVE_INFINITY;
    }
    double share = 1;
    if (seconds < WAVE_SECONDS && laterHeight < earlierHeight) {
      share = laterHeight / earlierHeight;
    } else if (seconds < P_SECONDS) {
      share = earlierHeight / laterHeight;
    }
    double dwarfed = share < WAVE_RATIO ? WAVE_SLOPE * Math.log(share / WAVE_RATIO) : 0;
    return rhythm.logDensity(seconds) + dwarfed;
  }

  private void commit(int peak, Scratch scratch, IntConsumer found) {
    if (peak < 0) {
      return;
    }
    commit(scratch.before[peak], scratch, found);
    int cell = scratch.cells[peak];
    if (cell <= SETTLED_CELL) {
      if (cell - lastCell < RELEARN_CELLS) {
        rhythm.note((cell - lastCell) / Span.CELL_RATE_HZ);
      }
      lastCell = cell;
      lastHeight = scratch.sum[cell];
      found.accept(2 * cell);
    }
  }

  @Override
  public void transfer(StateIo io) {
    rhythm.transfer(io);
    lastCell = io.i32(lastCell);
    lastHeight = io.f32(lastHeight);
  }
}
