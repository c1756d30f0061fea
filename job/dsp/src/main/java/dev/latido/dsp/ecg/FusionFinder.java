package dev.latido.dsp.ecg;

import dev.latido.dsp.state.StateIo;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The default detector. The Viterbi algorithm picks the likeliest sequence of peaks in the {@link
 * FusedEnvelopes}, by each one's {@link PeakOdds} and the {@link BeatTransition} from one to the
 * next. The last second is decided anew at each step until it is settled. There is no search-back
 * that lowers a threshold, so an asystole stays one.
 */
final class FusionFinder implements BeatFinder {
  /** Holds a beat even at 25 a minute. */
  private static final double LEARNING_SECONDS = 2.9;

  /** A peak is the top of this many cells on each side. */
  private static final int PEAK_CELLS = 3;

  /** Odds that no rhythm makes up for. */
  private static final double HOPELESS_ODDS = -7;

  /** A peak may move by this many cells between steps, as the weights change. */
  private static final int SLACK_CELLS = 2;

  private static final int SETTLED_CELL = (Span.FRAME_END + REACH) / 2 + 2 * SLACK_CELLS;
  private static final int LAST_PEAK_CELL = Span.KNOWN_CELLS - FusedEnvelopes.COMPLEX_CELLS;
  private static final int LONG_AGO_CELL = -Span.cells(60);

  private static final ThreadLocal<FusedEnvelopes> FUSED =
      ThreadLocal.withInitial(FusedEnvelopes::new);

  /** The likeliest sequence of beats that ends at a peak. */
  private record Path(Peak peak, double intervalSeconds, double score, @Nullable Path before) {}

  private final Lead[] leads;
  private final SideWaves sideWaves;
  private final PeakOdds odds;
  private final BeatTransition succession;
  private Peak last = new Peak(LONG_AGO_CELL, 1, 1, 1);
  private double lastIntervalSeconds = 1;

  FusionFinder(Lead[] leads, ShapeLibrary shapes) {
    this.leads = leads;
    sideWaves = new SideWaves(leads);
    odds = new PeakOdds(leads, shapes, sideWaves);
    succession = new BeatTransition(leads, sideWaves);
  }

  @Override
  public double learningSeconds() {
    return LEARNING_SECONDS;
  }

  @Override
  public void advance() {
    last = last.movedTo(Math.max(LONG_AGO_CELL, last.cell() - Span.BLOCK_CELLS));
  }

  @Override
  public void settle(int from, Found found) {
    FusedEnvelopes fused = FUSED.get();
    fused.fuse(leads, from / Span.BLOCK);
    if (last.secondsUntil(Span.FRAME_END / 2) > RhythmModel.LONGEST_SECONDS) {
      succession.notePause();
    }
    boolean first = from < Span.FRAME_END - Span.BLOCK;
    commit(
        likeliest(paths(fused, (first ? from : from + REACH) / 2 + SLACK_CELLS)),
        null,
        fused,
        found);
  }

  private List<Path> paths(FusedEnvelopes fused, int firstCell) {
    List<Path> paths = new ArrayList<>();
    paths.add(new Path(last, lastIntervalSeconds, 0, null));
    float[] heights = fused.height();
    for (int cell = firstCell; cell <= LAST_PEAK_CELL; cell++) {
      if (heights[cell] >= PeakOdds.LEAST_FAMILIAR_HEIGHT && isTop(heights, cell)) {
        Peak peak = fused.peakAt(cell);
        double peakOdds = odds.of(peak, fused);
        if (peakOdds > HOPELESS_ODDS) {
          extend(paths, peak, peakOdds);
        }
      }
    }
    return paths;
  }

  private static boolean isTop(float[] heights, int cell) {
    for (int away = 1; away <= PEAK_CELLS; away++) {
      if (heights[cell - away] >= heights[cell] || heights[cell + away] > heights[cell]) {
        return false;
      }
    }
    return true;
  }

  private void extend(List<Path> paths, Peak peak, double peakOdds) {
    Path before = null;
    double best = Double.NEGATIVE_INFINITY;
    for (Path path : paths) {
      double score = path.score + succession.between(path.peak, path.intervalSeconds, peak);
      if (score > best) {
        best = score;
        before = path;
      }
    }
    if (before != null) {
      paths.add(new Path(peak, before.peak.secondsUntil(peak.cell()), best + peakOdds, before));
    }
  }

  private Path likeliest(List<Path> paths) {
    Path likeliest = paths.get(0);
    double best = Double.NEGATIVE_INFINITY;
    for (Path path : paths) {
      double score = path.score + succession.nothingUntil(path.peak, LAST_PEAK_CELL);
      if (score > best) {
        best = score;
        likeliest = path;
      }
    }
    return likeliest;
  }

  private void commit(Path path, @Nullable Peak next, FusedEnvelopes fused, Found found) {
    if (path.before == null) {
      return;
    }
    commit(path.before, path.peak, fused, found);
    if (path.peak.cell() <= SETTLED_CELL) {
      succession.note(last, path.peak);
      last = path.peak;
      lastIntervalSeconds = path.intervalSeconds;
      found.at(fused.centre(last.cell()), next == null ? NONE_IN_SIGHT : fused.centre(next.cell()));
    }
  }

  @Override
  public void transfer(StateIo io) {
    sideWaves.transfer(io);
    succession.transfer(io);
    last = last.transfer(io);
    lastIntervalSeconds = io.f64(lastIntervalSeconds);
  }
}
