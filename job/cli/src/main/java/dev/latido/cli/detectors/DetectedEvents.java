package dev.latido.cli.detectors;

import dev.latido.connectors.recording.Recording;
import dev.latido.connectors.recording.Waveform;
import dev.latido.dsp.ecg.Beat;
import dev.latido.dsp.ecg.EcgAnalysis;
import dev.latido.dsp.history.History;
import dev.latido.dsp.motion.AccelerometerAnalysis;
import dev.latido.dsp.pairing.Pair;
import dev.latido.dsp.pairing.Pairing;
import dev.latido.dsp.patient.AnalysisSettings;
import dev.latido.dsp.ppg.PpgAnalysis;
import dev.latido.dsp.ppg.Pulse;
import dev.latido.dsp.published.Source;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StreamAnalysis;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.schema.Modality;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** What the job's own ECG and PPG stages find in a recording, run here without Flink. */
final class DetectedEvents {
  private final Recording recording;
  private final List<Result> results = new ArrayList<>();
  private final List<Feed> feeds = new ArrayList<>();

  DetectedEvents(Recording recording, AnalysisSettings settings) {
    this.recording = recording;
    AccelerometerAnalysis acceleration = new AccelerometerAnalysis(settings.motion());
    addFeed(
        Modality.ACCELEROMETER,
        AccelerometerAnalysis.LEAD_SECONDS + Frame.SECONDS,
        format -> {
          acceleration.start(format);
          return acceleration;
        });
    addFeed(Modality.ECG, 0, format -> new EcgAnalysis(settings.ecg(), format));
    addFeed(
        Modality.PPG,
        0,
        format ->
            new PpgAnalysis(
                settings.ppg(), settings.motion(), settings.spo2(), format, acceleration));
    for (int tick = 1; feeds.stream().anyMatch(feed -> !feed.isSpent()); tick++) {
      for (Feed feed : feeds) {
        feed.upTo(tick * Frame.SECONDS);
      }
    }
    feeds.forEach(feed -> feed.analysis.finish(feed.time, results::add));
    results.sort(Comparator.comparingDouble(Result::timeSeconds));
  }

  static boolean has(Recording recording, Source source) {
    return recording.stream(source == Source.ECG ? Modality.ECG : Modality.PPG).isPresent();
  }

  /** In order of time. */
  <T extends Result> Stream<T> all(Class<T> type) {
    return results.stream().filter(type::isInstance).map(type::cast);
  }

  /** The R peaks or the systolic peaks. */
  double[] times(Source source) {
    Stream<? extends Result> events = source == Source.ECG ? all(Beat.class) : all(Pulse.class);
    return events.mapToDouble(Result::timeSeconds).toArray();
  }

  List<Pair> pairs() {
    History history = new History();
    Pairing pairing = new Pairing();
    List<Pair> pairs = new ArrayList<>();
    int next = 0;
    for (int tick = 1; next < results.size(); tick++) {
      double now = tick * Frame.SECONDS;
      while (next < results.size() && results.get(next).timeSeconds() <= now) {
        history.add(results.get(next++));
      }
      history.advanceTo(now);
      pairing.tick(history, false, pair -> pairs.add((Pair) pair));
    }
    return pairs;
  }

  private void addFeed(
      Modality modality, double aheadSeconds, Function<StreamFormat, StreamAnalysis> build) {
    if (recording.stream(modality).isPresent()) {
      Waveform wave = recording.load(modality);
      feeds.add(
          new Feed(
              wave, build.apply(new StreamFormat(wave.rateHz(), wave.labels())), aheadSeconds));
    }
  }

  private final class Feed {
    private final Waveform wave;
    private final StreamAnalysis analysis;
    private final double aheadSeconds;
    private final Timebase time;
    private int fed;

    Feed(Waveform wave, StreamAnalysis analysis, double aheadSeconds) {
      this.wave = wave;
      this.analysis = analysis;
      this.aheadSeconds = aheadSeconds;
      time = Timebase.steady(wave.rateHz());
    }

    boolean isSpent() {
      return fed == wave.length();
    }

    void upTo(double seconds) {
      int to = (int) Math.min(wave.length(), (seconds + aheadSeconds) * wave.rateHz());
      analysis.accept(wave.samples(), fed, to, time, results::add);
      fed = to;
    }
  }
}
