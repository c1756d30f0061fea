package dev.latido.cli.report;

import dev.latido.cli.plot.Axis;
import dev.latido.cli.plot.Page;
import dev.latido.cli.plot.Plot;
import dev.latido.connectors.recording.Chunks;
import dev.latido.connectors.recording.SignalStream;
import dev.latido.schema.Modality;
import dev.latido.schema.SampleChunk;
import dev.latido.schema.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Ten seconds of a recording's waveforms, with the beats and pulses that were found in them. */
final class Strip {
  static final double SECONDS = 10;

  /** An alert's strip ends a little after it was raised. */
  private static final double AFTER_ALERT_SECONDS = 2;

  /** Enough for the shape of a QRS or a pulse across a page. Faster samples are averaged. */
  private static final Map<Modality, Double> SHOWN_RATES_HZ =
      Map.of(Modality.ECG, 360.0, Modality.PPG, 100.0);

  private final String title;
  private final double fromSeconds;
  private final @Nullable AlertSpan episode;
  private final Map<Modality, Trace> traces = new EnumMap<>(Modality.class);
  private final Map<Modality, Map<String, List<Double>>> marks = new EnumMap<>(Modality.class);

  private record Trace(String label, double stepSeconds, double[] sums, int[] counts) {}

  private Strip(
      String title, double endSeconds, @Nullable AlertSpan episode, RecordingResults patient) {
    this.title = title;
    this.episode = episode;
    fromSeconds = Math.max(0, Math.min(endSeconds, patient.recording.durationSeconds()) - SECONDS);
    for (SignalStream stream : patient.recording.streams()) {
      Double shownHz = SHOWN_RATES_HZ.get(stream.modality());
      if (shownHz != null) {
        double step = Math.ceil(stream.rateHz() / shownHz) / stream.rateHz();
        int points = (int) (SECONDS / step);
        traces.put(
            stream.modality(),
            new Trace(
                stream.labels().get(patient.bestChannel(stream.modality())),
                step,
                new double[points],
                new int[points]));
      }
    }
  }

  static Strip example(RecordingResults patient) {
    return new Strip("An example", patient.exampleEndSeconds(), null, patient);
  }

  static Strip around(AlertSpan episode, RecordingResults patient) {
    return new Strip(
        episode.type(), episode.raisedSeconds() + AFTER_ALERT_SECONDS, episode, patient);
  }

  /** Reads a recording once, and only as far as its last strip. */
  static void fill(RecordingResults patient) {
    double lastSeconds =
        patient.strips.stream().mapToDouble(strip -> strip.fromSeconds + SECONDS).max().orElse(0);
    try (Chunks chunks = patient.recording.chunks()) {
      while (chunks.hasNext()) {
        SampleChunk chunk = chunks.next();
        // Chunks come in order of end time, so one of another modality may start a little earlier.
        if (Chunks.startSeconds(chunk) > lastSeconds + 2) {
          return;
        }
        patient.strips.forEach(strip -> strip.take(chunk, patient));
      }
    }
  }

  void mark(Modality modality, String name, double seconds) {
    if (seconds >= fromSeconds && seconds < fromSeconds + SECONDS) {
      marks
          .computeIfAbsent(modality, unused -> new TreeMap<>())
          .computeIfAbsent(name, unused -> new ArrayList<>())
          .add(seconds);
    }
  }

  void write(Page page) {
    traces.forEach((modality, trace) -> page.plot(plot(modality, trace)));
  }

  private void take(SampleChunk chunk, RecordingResults patient) {
    Trace trace = traces.get(chunk.getModality());
    double offsetSeconds = Chunks.startSeconds(chunk) - fromSeconds;
    if (trace == null
        || offsetSeconds > SECONDS
        || offsetSeconds + Samples.count(chunk) / chunk.getSampleRateHz() < 0) {
      return;
    }
    float[] values = Samples.unpack(chunk)[patient.bestChannel(chunk.getModality())];
    for (int i = 0; i < values.length; i++) {
      // A quarter of a sample keeps the rounding away from the edges between points.
      long point =
          Math.round((offsetSeconds + (i + 0.25) / chunk.getSampleRateHz()) / trace.stepSeconds);
      if (point >= 0 && point < trace.sums.length && !Float.isNaN(values[i])) {
        trace.sums[(int) point] += values[i];
        trace.counts[(int) point]++;
      }
    }
  }

  private Plot plot(Modality modality, Trace trace) {
    double[] values =
        IntStream.range(0, trace.sums.length)
            .mapToDouble(i -> trace.sums[i] / trace.counts[i])
            .toArray();
    Plot plot =
        new Plot(
                "%s: %s from %s".formatted(title, modality, Clock.text(fromSeconds)),
                Axis.of("Time (s)").range(fromSeconds, fromSeconds + SECONDS),
                Axis.of(modality == Modality.ECG ? "ECG (mV)" : "PPG (as recorded)"))
            .height(modality == Modality.ECG ? 200 : 160)
            .line(trace.label, fromSeconds, trace.stepSeconds, values);
    if (modality == Modality.ECG) {
      plot.onEcgPaper().height(260);
    }
    DoubleUnaryOperator height =
        seconds ->
            values[
                Math.min(
                    values.length - 1,
                    (int) Math.round((seconds - fromSeconds) / trace.stepSeconds))];
    marks
        .getOrDefault(modality, Map.of())
        .forEach(
            (name, times) -> {
              double[] x = times.stream().mapToDouble(Double::doubleValue).toArray();
              plot.marks(name, x, Arrays.stream(x).map(height).toArray());
            });
    if (episode != null) {
      plot.verticalRule(episode.raisedSeconds(), "Raised");
      if (episode.onsetSeconds() < episode.raisedSeconds()) {
        plot.span(episode.onsetSeconds(), episode.raisedSeconds(), "From onset");
      }
    }
    return plot;
  }
}
