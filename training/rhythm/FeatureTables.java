package dev.latido.dsp.rhythm;

import dev.latido.connectors.recording.ReadOptions;
import dev.latido.connectors.recording.Recording;
import dev.latido.connectors.recording.Recordings;
import dev.latido.connectors.recording.Waveform;
import dev.latido.connectors.recording.wfdb.Annotations;
import dev.latido.dsp.ecg.Beat;
import dev.latido.dsp.ecg.EcgAnalysis;
import dev.latido.dsp.history.History;
import dev.latido.dsp.model.Classifier;
import dev.latido.dsp.model.FeatureRow;
import dev.latido.dsp.model.Models;
import dev.latido.dsp.motion.AccelerometerAnalysis;
import dev.latido.dsp.patient.AnalysisSettings;
import dev.latido.dsp.ppg.PpgAnalysis;
import dev.latido.dsp.settings.Settings;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StreamAnalysis;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.schema.Modality;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Writes the features that the product's own stages compute, for train.py. It is in the product's
 * package so that it can ask for windows of any length.
 *
 * <p>The arguments are {@code beat}, {@code ecg} or {@code ppg}; a file that lists one recording a
 * line, with its channels ({@code 0}, {@code 1} or {@code all}) and a speed; and the table to
 * write. A row holds big-endian floats: the line's number, the time, the window's length or whether
 * the beat is paced, and the features, which are NaN if the model was not asked. Beside the table
 * go the features' names and the recordings' annotations.
 */
public final class FeatureTables implements Classifier {
  private static final AnalysisSettings SETTINGS = Settings.defaults(AnalysisSettings.class);
  private static final int[] WINDOW_FRAMES = {20, 40, 60};
  private static final int STRIDE_FRAMES = 10;

  private final List<float[]> rows = new ArrayList<>();
  private List<String> names = List.of();
  private float[] asked = {};
  private final List<String> labels = new ArrayList<>();
  private int line;

  public static void main(String[] arguments) throws IOException {
    FeatureTables tables = new FeatureTables();
    for (String entry : Files.readAllLines(Path.of(arguments[1]))) {
      String[] fields = entry.split("\t");
      tables.analyse(arguments[0], Path.of(fields[0]), fields[1], Double.parseDouble(fields[2]));
      tables.readLabels(Path.of(fields[0].replace(".hea", ".atr")));
      tables.line++;
    }
    tables.write(Path.of(arguments[2]));
  }

  @Override
  public float[] probabilities(FeatureRow features) {
    if (names.isEmpty()) {
      names = IntStream.range(0, features.size()).mapToObj(features::name).toList();
    }
    asked = new float[features.size()];
    for (int i = 0; i < asked.length; i++) {
      asked[i] = features.value(i);
    }
    return new float[] {1, 0, 0, 0};
  }

  private void analyse(String kind, Path path, String channels, double speed) {
    Recording recording = Recordings.open(path, ReadOptions.NONE);
    Waveform wave =
        !kind.equals("ppg")
            ? recording.load(Modality.ECG)
            : recording.stream(Modality.PPG).isPresent()
                ? recording.load(Modality.PPG)
                : drawnPpg(recording.load(Modality.ECG));
    int from = channels.equals("all") ? 0 : Integer.parseInt(channels);
    int to = channels.equals("all") ? wave.labels().size() : from + 1;
    StreamFormat format = new StreamFormat(speed * wave.rateHz(), wave.labels().subList(from, to));
    StreamAnalysis analysis =
        kind.equals("ppg")
            ? new PpgAnalysis(
                SETTINGS.ppg(),
                SETTINGS.motion(),
                SETTINGS.spo2(),
                format,
                new AccelerometerAnalysis(SETTINGS.motion()))
            : new EcgAnalysis(
                SETTINGS.ecg(), format, null, kind.equals("beat") ? this : Models.BEAT);
    Consumer<Result> out =
        kind.equals("beat")
            ? this::noteBeat
            : windows(kind.equals("ecg") ? new EcgLog() : new PpgLog());
    Timebase time = Timebase.steady(format.rateHz());
    analysis.accept(Arrays.copyOfRange(wave.samples(), from, to), 0, wave.length(), time, out);
    analysis.finish(time, out);
  }

  private Waveform drawnPpg(Waveform ecg) {
    List<Result> found = new ArrayList<>();
    EcgAnalysis analysis =
        new EcgAnalysis(SETTINGS.ecg(), new StreamFormat(ecg.rateHz(), ecg.labels()));
    analysis.accept(ecg.samples(), 0, ecg.length(), Timebase.steady(ecg.rateHz()), found::add);
    analysis.finish(Timebase.steady(ecg.rateHz()), found::add);
    List<Beat> beats = found.stream().filter(Beat.class::isInstance).map(Beat.class::cast).toList();
    return DrawnPulses.of(beats, ecg.length() / ecg.rateHz(), line);
  }

  private void readLabels(Path file) {
    if (Files.exists(file)) {
      for (Annotations.Annotation label : Annotations.read(file)) {
        labels.add(line + "\t" + label.timeSeconds() + "\t" + label.symbol() + "\t" + label.note());
      }
    }
  }

  private void noteBeat(Result result) {
    if (result instanceof Beat beat) {
      addRow(beat.timeSeconds(), beat.label() == Beat.Label.PACED ? 1 : 0);
    }
  }

  private Consumer<Result> windows(RhythmLog log) {
    History history = new History();
    return result -> {
      history.add(result);
      if (result instanceof Frame) {
        history.advanceTo(result.timeSeconds());
        log.take(history, log.frames(history).size() - 1);
        long frames = Math.round(result.timeSeconds() / Frame.SECONDS);
        for (int length : WINDOW_FRAMES) {
          if (frames >= length && frames % STRIDE_FRAMES == 0) {
            log.judge(length, this);
            addRow(result.timeSeconds(), length * Frame.SECONDS);
          }
        }
      }
    };
  }

  private void addRow(double seconds, double detail) {
    float[] row = new float[3 + asked.length];
    row[0] = line;
    row[1] = (float) seconds;
    row[2] = (float) detail;
    System.arraycopy(asked, 0, row, 3, asked.length);
    rows.add(row);
    asked = new float[0];
  }

  private void write(Path table) throws IOException {
    Files.write(Path.of(table + ".names"), names);
    Files.write(Path.of(table + ".labels"), labels);
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(table), 1 << 16))) {
      for (float[] row : rows) {
        ByteBuffer bytes = ByteBuffer.allocate(4 * (3 + names.size()));
        for (int i = 0; i < 3 + names.size(); i++) {
          bytes.putFloat(i < row.length ? row[i] : Float.NaN);
        }
        out.write(bytes.array());
      }
    }
  }
}
