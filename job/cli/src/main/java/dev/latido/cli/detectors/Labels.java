package dev.latido.cli.detectors;

import dev.latido.connectors.recording.Recording;
import dev.latido.connectors.recording.source.FileNames;
import dev.latido.connectors.recording.text.Table;
import dev.latido.connectors.recording.wfdb.Annotations;
import dev.latido.connectors.recording.wfdb.Annotations.Annotation;
import dev.latido.dsp.published.Source;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** A recording's reference beats or pulses, and the spans in which nothing is scored. */
final class Labels {
  private record Span(double fromSeconds, double toSeconds) {}

  private final DoubleStream.Builder reading = DoubleStream.builder();
  private final List<Span> excluded = new ArrayList<>();
  private final double[] times;

  private Labels(Path file, Path exclusions) {
    if (file.toString().endsWith(".csv")) {
      readTimes(file);
    } else {
      readAnnotations(file);
    }
    if (Files.exists(exclusions)) {
      readExclusions(exclusions);
    }
    times = scored(reading.build().sorted().toArray());
  }

  private Labels(CapnoBaseLabels published, String signal) {
    double[] edges = published.seconds(signal + "_artif_x");
    for (int i = 0; i + 1 < edges.length; i += 2) {
      excluded.add(new Span(edges[i], edges[i + 1]));
    }
    times = scored(Arrays.stream(published.seconds(signal + "_peak_x")).sorted().toArray());
  }

  /** The same from beside a recording, or else from CapnoBase's own file. */
  static Optional<Labels> beside(Recording recording, Source source) {
    return beside(recording.path(), source)
        .or(
            () ->
                CapnoBaseLabels.beside(recording)
                    .map(
                        published ->
                            new Labels(published, source == Source.ECG ? "ecg" : "pleth")));
  }

  static String events(Source source) {
    return source == Source.ECG ? "beats" : "pulses";
  }

  /** Reads NAME.atr, NAME.beats.csv or NAME.pulses.csv from beside the recording NAME. */
  static Optional<Labels> beside(Path recording, Source source) {
    Path path = recording.toAbsolutePath().normalize();
    String name = FileNames.stem(path) + ".";
    Path annotations = path.resolveSibling(name + "atr");
    Path table = path.resolveSibling(name + events(source) + ".csv");
    Path exclusions = path.resolveSibling(name + events(source) + "-excluded.csv");
    return Optional.of(source == Source.ECG && Files.exists(annotations) ? annotations : table)
        .filter(Files::exists)
        .map(file -> new Labels(file, exclusions));
  }

  DetectionScore score(double[] found, double toleranceSeconds) {
    return DetectionScore.of(times, scored(found), toleranceSeconds);
  }

  private double[] scored(double[] seconds) {
    return Arrays.stream(seconds)
        .filter(t -> excluded.stream().noneMatch(s -> t >= s.fromSeconds && t <= s.toSeconds))
        .toArray();
  }

  private void readTimes(Path file) {
    try (Table table = Table.open(file, "time_s")) {
      while (table.next()) {
        reading.add(table.number("time_s"));
      }
    }
  }

  /** Ventricular flutter, from [ to ], has no beats to score. */
  private void readAnnotations(Path file) {
    double flutterFrom = Double.POSITIVE_INFINITY;
    for (Annotation annotation : Annotations.read(file)) {
      if (annotation.isBeat()) {
        reading.add(annotation.timeSeconds());
      } else if (annotation.symbol() == '[') {
        flutterFrom = Math.min(flutterFrom, annotation.timeSeconds());
      } else if (annotation.symbol() == ']') {
        excluded.add(new Span(flutterFrom, annotation.timeSeconds()));
        flutterFrom = Double.POSITIVE_INFINITY;
      }
    }
    excluded.add(new Span(flutterFrom, Double.POSITIVE_INFINITY));
  }

  private void readExclusions(Path file) {
    try (Table table = Table.open(file, "start_s", "end_s")) {
      while (table.next()) {
        if (table.number("end_s") < table.number("start_s")) {
          throw table.error("end_s is before start_s");
        }
        excluded.add(new Span(table.number("start_s"), table.number("end_s")));
      }
    }
  }
}
