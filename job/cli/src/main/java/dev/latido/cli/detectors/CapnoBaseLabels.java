package dev.latido.cli.detectors;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import dev.latido.connectors.recording.Recording;
import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.recording.source.FileNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * CapnoBase's {@code NAME_labels.csv}, beside {@code NAME_signal.csv}. It has one row, and each
 * cell lists sample numbers that count from 1.
 */
record CapnoBaseLabels(Path file, double rateHz) {
  private static final String SIGNAL = "_signal.csv";

  static Optional<CapnoBaseLabels> beside(Recording recording) {
    String name = FileNames.name(recording.path());
    return Optional.of(name)
        .filter(one -> one.endsWith(SIGNAL))
        .map(
            one ->
                recording
                    .path()
                    .resolveSibling(
                        one.substring(0, one.length() - SIGNAL.length()) + "_labels.csv"))
        .filter(Files::exists)
        .map(file -> new CapnoBaseLabels(file, recording.streams().get(0).rateHz()));
  }

  double[] seconds(String column) {
    try (CsvReader<NamedCsvRecord> rows =
        CsvReader.builder().detectBomHeader(true).ofNamedCsvRecord(file)) {
      return Stream.of(rows.iterator().next().getField(column).split(" "))
          .filter(number -> !number.isEmpty())
          .mapToDouble(number -> (Double.parseDouble(number) - 1) / rateHz)
          .toArray();
    } catch (IOException e) {
      throw RecordingException.unreadable(file, e);
    } catch (RuntimeException e) {
      throw RecordingException.in(
          file, "needs a column " + column + " whose one cell lists sample numbers");
    }
  }
}
