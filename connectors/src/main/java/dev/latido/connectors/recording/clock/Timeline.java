package dev.latido.connectors.recording.clock;

import dev.latido.connectors.recording.source.Limits;
import dev.latido.connectors.recording.source.Numbers;
import java.util.ArrayList;
import java.util.List;

/**
 * Where each row of a file lies in time.
 *
 * @param originSeconds the first row's time by the file's clock; the pieces count from it
 * @param pieces in order; a row that is in none repeats an earlier time, and is dropped
 */
public record Timeline(double rateHz, double originSeconds, List<Piece> pieces) {
  /** A clock that steps back further was reset, or two recordings were joined. */
  private static final double LONGEST_OVERLAP_SECONDS = 1;

  /** A stretch further than this share from the file's rate was sampled at another. */
  private static final double MOST_DRIFT = 0.05;

  private static final int MOST_RATE_DECIMALS = 6;

  /** Evenly spaced rows. */
  public record Piece(long firstRow, long rows, double startSeconds, double rateHz) {
    public double endSeconds() {
      return startSeconds + rows / rateHz;
    }
  }

  public double endSeconds() {
    return pieces.get(pieces.size() - 1).endSeconds();
  }

  public long droppedRows() {
    Piece last = pieces.get(pieces.size() - 1);
    return last.firstRow + last.rows - pieces.stream().mapToLong(Piece::rows).sum();
  }

  static Timeline through(List<GaplessRows> runs, long rows, Cadence cadence, double clockSeconds) {
    double rateHz = rate(runs, rows, cadence);
    double period = 1 / rateHz;
    List<Piece> pieces = new ArrayList<>();
    double origin = start(runs.get(0), period, cadence);
    double end = 0;
    for (int index = 0; index < runs.size(); index++) {
      GaplessRows run = runs.get(index);
      long endRow = index + 1 < runs.size() ? runs.get(index + 1).firstRow : rows;
      long lostRows = Math.round((start(run, period, cadence) - origin - end) * rateHz);
      if (-(double) lostRows * period > LONGEST_OVERLAP_SECONDS) {
        throw new ClockException(
            run.line, "the time goes back by " + Numbers.shown(-(double) lostRows * period) + " s");
      }
      if (lostRows * period > Limits.MAX_DAYS * 86_400.0) {
        throw new ClockException(
            run.line, "the time jumps ahead by more than " + Limits.MAX_DAYS + " days");
      }
      long row = run.firstRow + Math.max(0, -lostRows);
      end += Math.max(0, lostRows) * period;
      for (Stamp knot : isStraight(run, period, cadence) ? List.<Stamp>of() : run.knots) {
        double seconds = knot.seconds() - origin - end;
        double steady = (knot.row() - row) * period;
        if (Math.abs(seconds - steady)
            > MOST_DRIFT * Math.abs(steady) + 2 * cadence.slipSeconds()) {
          throw new ClockException(
              knot.line(),
              "the sampling rate changes near here from "
                  + Numbers.shown(1 / cadence.periodSeconds())
                  + " Hz");
        }
        // A knot too near the last one would turn its jitter into a change of rate.
        if (knot.row() > row && Math.abs(seconds - steady) <= MOST_DRIFT * steady) {
          pieces.add(new Piece(row, knot.row() - row, end, (knot.row() - row) / seconds));
          row = knot.row();
          end += seconds;
        }
      }
      if (row < endRow) {
        pieces.add(new Piece(row, endRow - row, end, rateHz));
        end += (endRow - row) * period;
      }
    }
    return new Timeline(rateHz, clockSeconds + origin, List.copyOf(pieces));
  }

  /**
   * The roundest rate that the stamps allow, so that rounded stamps give the rate they came from.
   */
  private static double rate(List<GaplessRows> runs, long rows, Cadence cadence) {
    double squares = runs.stream().mapToDouble(GaplessRows::rowSquares).sum();
    double fitted = runs.stream().mapToDouble(GaplessRows::products).sum() / squares;
    double period = fitted > 0 ? fitted : cadence.periodSeconds();
    double doubt =
        Math.max(3 * cadence.jitterSeconds() / Math.sqrt(Math.max(1, squares)), period / 4 / rows);
    for (int decimals = 0; decimals < MOST_RATE_DECIMALS; decimals++) {
      double unit = Math.pow(10, decimals);
      double rounded = Math.rint(unit / period) / unit;
      if (Math.abs(1 / rounded - period) <= doubt) {
        return rounded;
      }
    }
    return 1 / period;
  }

  private static double start(GaplessRows run, double period, Cadence cadence) {
    return isStraight(run, period, cadence)
        ? run.secondsAt(run.firstRow, period)
        : run.knots.get(0).lag(period) + run.firstRow * period;
  }

  private static boolean isStraight(GaplessRows run, double period, Cadence cadence) {
    double tolerance = Math.max(period / 2, cadence.jitterSeconds());
    return run.knots.stream()
        .allMatch(
            knot -> Math.abs(knot.seconds() - run.secondsAt(knot.row(), period)) <= tolerance);
  }
}
