package dev.latido.connectors.recording.clock;

import java.util.ArrayList;
import java.util.List;

/** Rows with no gap among them: a line fitted to their stamps, and the mean lag of each stretch. */
final class GaplessRows {
  final long firstRow;
  final long line;
  final List<Stamp> knots = new ArrayList<>();
  private long count;
  private double meanRow;
  private double meanSeconds;
  private double rowSquares;
  private double products;

  GaplessRows(long firstRow, long line) {
    this.firstRow = firstRow;
    this.line = line;
  }

  /** Adds a stretch of stamps, less those further than the tolerance from the others. */
  void add(List<Stamp> stretch, double period, double toleranceSeconds) {
    double median = Cadence.quantile(stretch.size(), i -> stretch.get(i).lag(period), 0.5);
    double lags = 0;
    long rows = 0;
    int kept = 0;
    for (Stamp stamp : stretch) {
      if (Math.abs(stamp.lag(period) - median) <= toleranceSeconds) {
        lags += stamp.lag(period) - median;
        rows += stamp.row();
        kept++;
        // Welford's update, which stays exact over a day of rows.
        double fromMean = stamp.row() - meanRow;
        count++;
        meanRow += fromMean / count;
        meanSeconds += (stamp.seconds() - meanSeconds) / count;
        rowSquares += fromMean * (stamp.row() - meanRow);
        products += fromMean * (stamp.seconds() - meanSeconds);
      }
    }
    long row = rows / kept;
    knots.add(new Stamp(row, row, median + lags / kept + row * period, stretch.get(0).line()));
  }

  /** The time of a row on the line with this slope that fits the stamps best. */
  double secondsAt(long row, double period) {
    return meanSeconds + (row - meanRow) * period;
  }

  double rowSquares() {
    return rowSquares;
  }

  double products() {
    return products;
  }
}
