package dev.latido.cli.report;

import dev.latido.cli.plot.Badge;
import dev.latido.connectors.recording.Recording;
import dev.latido.schema.Modality;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the result files say of one recording, in bounded memory. */
final class RecordingResults {
  /**
   * The example strip is the best of the first minutes, so that little of the file is read again.
   */
  private static final double EXAMPLE_SEARCH_SECONDS = 300;

  final Recording recording;
  final BinnedTrend heartRate;
  final BinnedTrend ecgRate;
  final BinnedTrend pulseRate;
  final BinnedTrend spo2;
  final BinnedTrend breaths;
  final BinnedTrend fibrillation;
  final BinnedTrend steps;
  final Agreement agreement;
  final Alerts alerts = new Alerts();
  final LatePotentials latePotentials = new LatePotentials();
  final List<Strip> strips = new ArrayList<>();
  @Nullable ResultRow summary;
  long beats;
  long pulses;
  private final Map<Modality, double[]> qualitySums = new EnumMap<>(Modality.class);
  private double exampleEndSeconds = Strip.SECONDS;
  private double exampleQuality;
  private final String id;

  RecordingResults(Recording recording, int mostPoints) {
    this.recording = recording;
    id = recording.patientId();
    double seconds = recording.durationSeconds();
    heartRate = new BinnedTrend(seconds, mostPoints);
    ecgRate = new BinnedTrend(seconds, mostPoints);
    pulseRate = new BinnedTrend(seconds, mostPoints);
    spo2 = new BinnedTrend(seconds, mostPoints);
    breaths = new BinnedTrend(seconds, mostPoints);
    fibrillation = new BinnedTrend(seconds, mostPoints);
    steps = new BinnedTrend(seconds, mostPoints);
    agreement = new Agreement(2 * mostPoints);
    recording
        .streams()
        .forEach(
            stream -> qualitySums.put(stream.modality(), new double[stream.channels().size()]));
  }

  String id() {
    return id;
  }

  void addVitals(ResultRow row) {
    double seconds = row.number("time_s");
    heartRate.add(seconds, row.number("heart_rate_bpm"));
    ecgRate.add(seconds, row.number("ecg_rate_bpm"));
    pulseRate.add(seconds, row.number("pulse_rate_bpm"));
    spo2.add(seconds, row.number("spo2_percent"));
    breaths.add(seconds, row.number("breaths_per_min"));
    addQualities(Modality.ECG, row.text("ecg_quality"));
    addQualities(Modality.PPG, row.text("ppg_quality"));
    double quality = row.number("heart_rate_quality");
    if (seconds >= Strip.SECONDS
        && quality > exampleQuality
        && (exampleQuality == 0 || seconds <= EXAMPLE_SEARCH_SECONDS)) {
      exampleQuality = quality;
      exampleEndSeconds = seconds;
    }
  }

  void addRhythm(ResultRow row) {
    if (!row.text("rhythm").equals("UNREADABLE")) {
      fibrillation.addWindow(
          row.number("time_s"),
          row.number("window_s"),
          row.text("rhythm").equals("ATRIAL_FIBRILLATION") ? 100 : 0);
    }
  }

  void addActivity(ResultRow row) {
    steps.addWindow(
        row.number("time_s"),
        row.number("window_s"),
        60 * row.number("steps") / row.number("window_s"));
  }

  double exampleEndSeconds() {
    return exampleEndSeconds;
  }

  /** The channel whose quality was highest over the whole recording. */
  int bestChannel(Modality modality) {
    double[] sums = qualitySums.getOrDefault(modality, new double[1]);
    return IntStream.range(0, sums.length)
        .reduce(0, (best, next) -> sums[next] > sums[best] ? next : best);
  }

  /** 0 for a recording with an alert of high priority, up to 3 for one with none. */
  int urgency() {
    return alerts.episodes().stream()
        .mapToInt(episode -> episode.priority().ordinal())
        .min()
        .orElse(Badge.Tone.GOOD.ordinal());
  }

  /** The cell lists each channel as {@code label:quality}. */
  private void addQualities(Modality modality, String cell) {
    double[] sums = qualitySums.get(modality);
    String[] items = cell.split(" ");
    for (int i = 0;
        sums != null && !cell.isEmpty() && i < Math.min(sums.length, items.length);
        i++) {
      sums[i] += Double.parseDouble(items[i].substring(items[i].lastIndexOf(':') + 1));
    }
  }
}
