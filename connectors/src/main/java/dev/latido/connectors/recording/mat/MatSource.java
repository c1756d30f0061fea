package dev.latido.connectors.recording.mat;

import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.recording.source.Block;
import dev.latido.connectors.recording.source.BlockReader;
import dev.latido.connectors.recording.source.Calibration;
import dev.latido.connectors.recording.source.FileNames;
import dev.latido.connectors.recording.source.Limits;
import dev.latido.connectors.recording.source.Signal;
import dev.latido.connectors.recording.source.Source;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** A MAT file whose longest matrices hold the samples. A variable's name is its channels'. */
@API(status = API.Status.INTERNAL)
public final class MatSource implements Source {
  private static final int BLOCK_SAMPLES = 4096;

  private final Path file;
  private final List<Signal> signals = new ArrayList<>();

  /** Without a rate, the file must have a number called fs. */
  public MatSource(Path file, @Nullable Double givenRateHz) {
    this.file = file;
    Map<String, double[][]> variables = MatVariables.read(file);
    double rateHz =
        givenRateHz != null
            ? givenRateHz
            : variables.entrySet().stream()
                .filter(one -> one.getKey().equalsIgnoreCase("fs"))
                .mapToDouble(one -> one.getValue()[0][0])
                .filter(rate -> rate > 0)
                .findFirst()
                .orElseThrow(
                    () ->
                        RecordingException.in(
                            file, "has no variable fs; give its sampling rate, as in --rate 125"));
    channels(variables)
        .forEach(
            (name, samples) -> {
              Limits.checkDuration(file, samples.length / rateHz);
              signals.add(
                  new Signal(
                      signals.size() + 1, name, "", null, rateHz, 0, samples.length / rateHz));
            });
    if (signals.isEmpty() || signals.size() > Limits.MAX_CHANNELS) {
      throw RecordingException.in(
          file,
          "needs a matrix of samples outside any struct, with up to "
              + Limits.MAX_CHANNELS
              + " channels");
    }
  }

  private static Map<String, double[]> channels(Map<String, double[][]> variables) {
    int longest = variables.values().stream().mapToInt(matrix -> matrix[0].length).max().orElse(0);
    Map<String, double[]> channels = new LinkedHashMap<>();
    variables.forEach(
        (name, matrix) -> {
          for (int c = 0; c < matrix.length && matrix[c].length == longest; c++) {
            channels.put(matrix.length == 1 ? name : name + " " + (c + 1), matrix[c]);
          }
        });
    return channels;
  }

  @Override
  public String name() {
    return FileNames.stem(file);
  }

  @Override
  public String format() {
    return "MAT";
  }

  @Override
  public List<Signal> signals() {
    return Collections.unmodifiableList(signals);
  }

  @Override
  public BlockReader read(List<Integer> indexes) {
    Map<String, double[]> channels = channels(MatVariables.read(file));
    List<double[]> wanted =
        indexes.stream().map(index -> channels.get(signals.get(index).name())).toList();
    if (wanted.stream().anyMatch(Objects::isNull)) {
      throw RecordingException.in(file, "has changed since it was opened");
    }
    double rateHz = signals.get(0).rateHz();
    return new BlockReader() {
      private int next;

      @Override
      public @Nullable Block next() {
        int from = next;
        next = Math.min(wanted.get(0).length, from + BLOCK_SAMPLES);
        return from == next
            ? null
            : new Block(
                from / rateHz,
                rateHz,
                wanted.stream()
                    .map(samples -> Arrays.copyOfRange(samples, from, next))
                    .toArray(double[][]::new),
                Collections.nCopies(wanted.size(), Calibration.IDENTITY));
      }

      @Override
      public void close() {}
    };
  }

  @Override
  public Optional<String> startedAt() {
    return Optional.empty();
  }

  @Override
  public List<String> warnings() {
    return List.of();
  }
}
