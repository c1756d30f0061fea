package dev.latido.cli.analyze;

import dev.latido.cli.sql.Answers;
import dev.latido.cli.sql.Database;
import dev.latido.cli.sql.Tables;
import dev.latido.connectors.result.OutputFolder;
import dev.latido.pipeline.settings.LatidoSettings;
import java.io.IOException;
import java.sql.SQLException;
import java.time.ZoneOffset;
import java.util.List;

/** Writes each recording's row of {@code patient_days}, with the whole recording as its day. */
final class Summary {
  static final String FILE_NAME = "summary.csv";

  private Summary() {}

  /** Loads DuckDB while the recordings are analysed. */
  static void prepare() {
    Thread loader =
        new Thread(
            () -> {
              try {
                Database.load();
              } catch (SQLException e) {
                // Writing fails in the same way, and says so.
              }
            },
            "latido-duckdb");
    loader.setDaemon(true);
    loader.start();
  }

  /** The folder must hold the complete result files. */
  static void write(OutputFolder folder, LatidoSettings settings) throws IOException, SQLException {
    try (Database database = new Database(Tables.ofAnalysis(folder.path(), settings).asOneDay())) {
      database.query(
          "SELECT * EXCLUDE (day) FROM patient_days ORDER BY patient_id",
          List.of(),
          rows ->
              Answers.toCsv(rows, folder.table(FILE_NAME, Answers.columns(rows)), ZoneOffset.UTC));
    }
  }
}
