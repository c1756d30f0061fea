package dev.latido.connectors.recording.clock;

/**
 * The time written beside a row.
 *
 * @param firstRow the first row that arrived together with this one
 * @param line where the row is in its file
 */
record Stamp(long firstRow, long row, double seconds, long line) {
  /** How far the stamp is from where a steady period puts its row. Only differences matter. */
  double lag(double periodSeconds) {
    return seconds - row * periodSeconds;
  }
}
