package dev.latido.cli.report;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.latido.connectors.result.SafeText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;

/** One row of a result file that {@code analyze} wrote. */
final class ResultRow {
  private final Map<String, Integer> columns;
  private final CsvRecord record;

  private ResultRow(Map<String, Integer> columns, CsvRecord record) {
    this.columns = columns;
    this.record = record;
  }

  /**
   * Streams a file's rows to the findings of the patients that they belong to, if the file exists.
   */
  static void read(
      Path file,
      List<RecordingResults> patients,
      BiConsumer<RecordingResults, ResultRow> consumer) {
    if (!Files.exists(file)) {
      return;
    }
    Map<String, RecordingResults> byCell = new HashMap<>();
    patients.forEach(patient -> byCell.put(SafeText.forCell(patient.id()), patient));
    Map<String, Integer> columns = new HashMap<>();
    try (CsvReader<CsvRecord> records = CsvReader.builder().ofCsvRecord(file)) {
      for (CsvRecord record : records) {
        if (columns.isEmpty()) {
          record.getFields().forEach(name -> columns.put(name, columns.size()));
          continue;
        }
        ResultRow row = new ResultRow(columns, record);
        RecordingResults patient = byCell.get(row.text("patient_id"));
        if (patient != null) {
          consumer.accept(patient, row);
        }
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(
          "cannot read " + file + ": " + SafeText.cause(failure), failure);
    }
  }

  String text(String column) {
    return record.getField(Objects.requireNonNull(columns.get(column), column));
  }

  /** Returns a constant such as {@code PPG_SENSOR_OFF} in words. */
  String words(String column) {
    String lower = text(column).toLowerCase(Locale.ROOT).replace('_', ' ');
    String words =
        lower.isEmpty() ? "" : Character.toUpperCase(lower.charAt(0)) + lower.substring(1);
    return words
        .replaceAll("(?i)\\becg\\b", "ECG")
        .replaceAll("(?i)\\bppg\\b", "PPG")
        .replaceAll("(?i)\\bspo2\\b", "SpO2")
        .replaceAll("(?i)\\bfir\\b", "FIR")
        .replaceAll("(?i)\\bqrs\\b", "QRS");
  }

  /** Returns NaN for an empty cell. */
  double number(String column) {
    String cell = text(column);
    return cell.isEmpty() ? Double.NaN : Double.parseDouble(cell);
  }

  double[] numbers(String column) {
    // A list that starts with a minus sign was guarded against spreadsheets.
    return Arrays.stream(text(column).replace("'", "").split(" "))
        .filter(item -> !item.isEmpty())
        .mapToDouble(Double::parseDouble)
        .toArray();
  }
}
