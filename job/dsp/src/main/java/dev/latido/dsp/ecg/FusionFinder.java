package dev.latido.dsp.ecg;

import dev.latido.dsp.state.StateIo;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The default detector. Each peak of the {@link FusedEnvelopes} earns log odds for its height and
 * shape, and the Viterbi algorithm picks the likeliest sequence of them under the {@link
 * RhythmModel}. The last second is decided anew at each step until it is settled.
 */
final class FusionFinder implements BeatFinder {
  /** Holds a beat even at 25 a minute. */
  private static final double LEARNING_SECONDS = 2.9;

  private static final double REFRACTORY_SECONDS = 0.19;
  private static final double LEAST_HEIGHT = 0.3;
  private static final double LEAST_FAMILIAR_HEIGHT = 0.08;
  private static final double SMALL_SLOPE = 10;
  private static final double NOISE_FACTOR = 2.1;
  private static final double NOISE_CAP = 0.9;
  private static final double NOISE_SLOPE = 5;
  private static final double SHAPE_GAIN = 2;
  private static final double SHAPE_BIAS = 1.5;
  private static final double SHAPE_MOST = 0.97;
  private static final double FAMILIAR_FROM = 0.92;
  private static final double FAMILIAR_TO = 0.98;
  private static final double T_END = 0.52;
  private static final double T_PEAK = 0.35;
  private static final double P_SECONDS = 0.3;
  private static final double WAVE_RATIO = 0.5;
  private static final double WAVE_BASE = 0.2;
  private static final double P_UNLIKE = 0.975;

  private static final double P_MOST = 0.55;
  private static final double P_MARGIN = 1.6;
  private static final double P_RATIO = 0.6;
  private static final double WAVE_SLOPE = 8;
  private static final double BLUNT = 0.7;
  private static final double ECHO_MARGIN = 2.2;
  private static final double ECHO_SLOPE = 15;
  private static final double MOST_ODDS = 8;
  private static final int PEAK_CELLS = 3;
  private static final double TWIN_SECONDS = 0.65;
  private static final double TWIN_FROM = 0.75;
  private static final double TWIN_TO = 0.95;
  private static final double TWIN_ODDS = 7;
  private static final double TWIN_SHARP = 0.6;
  private static final double TWIN_HEIGHT = 0.3;

  /** Odds that no rhythm makes up for. */
  private static final double HOPELESS_ODDS = -7;

  /** A peak may move by this many cells between steps, as the weights change. */
  private static final int SLACK_CELLS = 2;

  private static final int SETTLED_CELL = (Span.FRAME_END + REACH) / 2 + 2 * SLACK_CELLS;
  private static final int LAST_PEAK_CELL = Span.KNOWN_CELLS - 6;
  private static final int LONG_AGO_CELL = -Span.cells(60);

  /** A peak, with the best path that ends in it. */
  private record Peak(
      int cell,
      float height,
      float low,
      float high,
      double interval,
      double score,
      @Nullable Peak before) {}

  private static final ThreadLocal<FusedEnvelopes> FUSED =
      ThreadLocal.withInitial(FusedEnvelopes::new);

  private final Lead[] leads;
  private final ShapeLibrary shapes;
  private final RhythmModel rhythm = new RhythmModel();
  private Peak last = new Peak(LONG_AGO_CELL, 1, 1, 1, 1, 0, null);

  private final SideWaves sideWaves;

  FusionFinder(Lead[] leads, ShapeLibrary shapes) {
    this.leads = leads;
    this.shapes = shapes;
    this.sideWaves = new SideWaves(leads);
  }

  @Override
  public double learningSeconds() {
    return LEARNING_SECONDS;
  }

  @Override
  public void advance() {
    last = settled(last, Math.max(LONG_AGO_CELL, last.cell - Span.BLOCK_CELLS));
  }

  private static Peak settled(Peak peak, int cell) {
    return new Peak(cell, peak.height, peak.low, peak.high, peak.interval, 0, null);
  }

  @Override
  public void settle(int from, IntConsumer found) {
    FusedEnvelopes fused = FUSED.get();
    boolean first = from < Span.FRAME_END - Span.BLOCK;
    int firstCell = first ? from / 2 + 2 : (from + REACH) / 2 + SLACK_CELLS;
    for (int block = from / Span.BLOCK; block < Span.BLOCKS; block++) {
      fused.fuse(leads, block);
    }
    if (Span.FRAME_END / 2 - last.cell > Span.cells(RhythmModel.LONGEST_SECONDS)) {
      rhythm.forget();
    }
    commit(likeliestPath(firstCell, fused), found);
  }

  private Peak likeliestPath(int firstCell, FusedEnvelopes fused) {
    List<Peak> peaks = new ArrayList<>();
    peaks.add(last);
    for (int cell = firstCell; cell <= LAST_PEAK_CELL; cell++) {
      if (isPeak(fused.height(), cell)) {
        double likeness = shapes.likeness(fused.centre(cell));
        double odds = odds(fused, cell, likeness);
        if (odds > HOPELESS_ODDS) {
          extend(
              peaks,
              new Peak(
                  cell, fused.height()[cell], fused.low(cell), fused.high(cell), 0, odds, null));
        }
      }
    }
    Peak best = last;
    double bestScore = Double.NEGATIVE_INFINITY;
    for (Peak peak : peaks) {
      double score =
          peak.score + rhythm.logSurvival((LAST_PEAK_CELL - peak.cell) / Span.CELL_RATE_HZ);
      if (score > bestScore) {
        bestScore = score;
        best = peak;
      }
    }
    return best;
  }

  private void extend(List<Peak> peaks, Peak next) {
    Peak before = null;
    double best = Double.NEGATIVE_INFINITY;
    for (Peak peak : peaks) {
      double score = peak.score + link(peak, next);
      if (score > best) {
        best = score;
        before = peak;
      }
    }
    if (before != null) {
      peaks.add(
          new Peak(
              next.cell,
              next.height,
              next.low,
              next.high,
              Math.min(1.3, (next.cell - before.cell) / Span.CELL_RATE_HZ),
              best + next.score,
              before));
    }
  }

  private static boolean isPeak(float[] heights, int cell) {
    float height = heights[cell];
    if (height < LEAST_FAMILIAR_HEIGHT) {
      return false;
    }
    for (int away = 1; away <= PEAK_CELLS; away++) {
      if (heights[cell - away] >= height || heights[cell + away] > height) {
        return false;
      }
    }
    return true;
  }

  /** The log odds that a peak is a beat, whatever its timing. */
  private double odds(FusedEnvelopes fused, int cell, double likeness) {
    double overNoise =
        NOISE_SLOPE * Math.log(fused.prominence(cell, NOISE_CAP / NOISE_FACTOR) / NOISE_FACTOR);
    double familiar = Ramp.of(likeness, FAMILIAR_FROM, FAMILIAR_TO);
    double least = LEAST_HEIGHT + familiar * (LEAST_FAMILIAR_HEIGHT - LEAST_HEIGHT);
    if (likeness < P_UNLIKE && mayBePWave(cell, fused.isClean(cell))) {
      least = Math.max(least, Math.min(P_MOST, P_MARGIN * sideWaves.pWave()));
    }
    double overWaves = SMALL_SLOPE * Math.log(fused.height()[cell] / least);
    double alike = Math.min(likeness, SHAPE_MOST);
    double shape = likeness < 0 ? 0 : -SHAPE_GAIN * Math.log(1 - alike * alike) - SHAPE_BIAS;
    return Math.min(MOST_ODDS, Math.min(overNoise, overWaves))
        + (overWaves < 0 && fused.isClean(cell) ? Math.min(0, shape) : shape);
  }

  private boolean mayBePWave(int cell, boolean clean) {
    for (Lead lead : leads) {
      if (lead.isSharp(cell)
          || (clean && lead.swingMillivolts(2 * cell) > Levels.BLUNT_MILLIVOLTS)) {
        return false;
      }
    }
    return true;
  }

  /** The log likelihood that one beat follows another. */
  private double link(Peak earlier, Peak later) {
    double seconds = (later.cell - earlier.cell) / Span.CELL_RATE_HZ;
    if (seconds < REFRACTORY_SECONDS) {
      return Double.NEGATIVE_INFINITY;
    }
    double link = rhythm.logDensity(seconds);
    double phase = seconds / Math.sqrt(earlier.interval);
    if (seconds < tEndSeconds()) {
      double small =
          WAVE_SLOPE
              * shortfall(
                  later.height / earlier.height,
                  Math.min(WAVE_RATIO, WAVE_BASE + sideWaves.tWave()));
      double blunt =
          phase < T_PEAK
              ? 1
              : 1
                  - Ramp.of(
                      later.high * earlier.low / (later.low * earlier.high),
                      BLUNT / 2,
                      BLUNT * 1.5);
      link +=
          Math.min(
              small,
              blunt
                  * ECHO_SLOPE
                  * shortfall(later.low / earlier.low, ECHO_MARGIN * sideWaves.tWave()));
    }
    if (seconds < P_SECONDS) {
      link += WAVE_SLOPE * shortfall(earlier.height / later.height, P_RATIO);
    }
    if (seconds < TWIN_SECONDS
        && Math.min(earlier.height, later.height) > TWIN_HEIGHT
        && Math.min(earlier.high, later.high) > TWIN_SHARP * Math.max(earlier.high, later.high)) {
      link +=
          TWIN_ODDS
              * Ramp.of(
                  Likeness.between(leads, 2 * earlier.cell, 2 * later.cell, 4), TWIN_FROM, TWIN_TO);
    }
    return link;
  }

  private double tEndSeconds() {
    return T_END * Math.sqrt(Math.min(1.3, rhythm.longestSeconds()));
  }

  private static double shortfall(double share, double least) {
    return share < least ? Math.log(share / least + 1e-9) : 0;
  }

  private void commit(Peak peak, IntConsumer found) {
    if (peak.before == null) {
      return;
    }
    commit(peak.before, found);
    if (peak.cell <= SETTLED_CELL) {
      double seconds = (peak.cell - last.cell) / Span.CELL_RATE_HZ;
      if (seconds < RhythmModel.LONGEST_SECONDS) {
        rhythm.note(seconds);
      }
      sideWaves.note(last.cell, last.cell + Span.cells(tEndSeconds()), peak.cell);
      last = settled(peak, peak.cell);
      found.accept(FUSED.get().centre(peak.cell));
    }
  }

  @Override
  public void transfer(StateIo io) {
    rhythm.transfer(io);
    last =
        new Peak(
            io.i32(last.cell),
            io.f32(last.height),
            io.f32(last.low),
            io.f32(last.high),
            io.f64(last.interval),
            0,
            null);
    sideWaves.transfer(io);
  }
}
