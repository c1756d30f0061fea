package dev.latido.connectors.recording.text;

import dev.latido.connectors.recording.clock.Timeline;
import dev.latido.connectors.recording.source.Block;
import dev.latido.connectors.recording.source.BlockReader;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads some columns of one part, and places their rows by its timeline. */
final class RowReader implements BlockReader {
  private static final int BLOCK_ROWS = 4096;

  private final Layout layout;
  private final Part part;
  private final List<Integer> columns;
  private final List<Timeline.Piece> pieces;
  private final double offsetSeconds;
  private final Rows rows;
  private int pieceIndex;
  private long row;

  RowReader(
      Layout layout, Part part, List<Integer> columns, Timeline timeline, double offsetSeconds) {
    this.layout = layout;
    this.part = part;
    this.columns = columns;
    this.pieces = timeline.pieces();
    this.offsetSeconds = offsetSeconds;
    this.rows = layout.rows();
  }

  @Override
  public @Nullable Block next() {
    if (pieceIndex == pieces.size()) {
      return null;
    }
    Timeline.Piece piece = pieces.get(pieceIndex);
    while (row < piece.firstRow()) {
      nextRow();
    }
    long done = row - piece.firstRow();
    int count = (int) Math.min(BLOCK_ROWS, piece.rows() - done);
    double[][] raw = new double[columns.size()][count];
    for (int i = 0; i < count; i++) {
      String[] cells = nextRow();
      for (int channel = 0; channel < raw.length; channel++) {
        int column = columns.get(channel);
        raw[channel][i] = Scan.value(layout, layout.styles().get(column), column, cells, rows);
      }
    }
    pieceIndex += done + count == piece.rows() ? 1 : 0;
    return new Block(
        offsetSeconds + piece.startSeconds() + done / piece.rateHz(),
        piece.rateHz(),
        raw,
        columns.stream().map(column -> layout.columns().get(column).calibration()).toList());
  }

  @Override
  public void close() {
    rows.close();
  }

  private String[] nextRow() {
    for (String[] cells; (cells = rows.next(layout.separator())) != null; ) {
      if (part.has(cells)) {
        row++;
        return cells;
      }
    }
    throw rows.error("the file has become shorter since it was opened");
  }
}
