package dev.latido.dsp.rhythm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.dsp.ecg.EcgAnalysis;
import dev.latido.dsp.history.History;
import dev.latido.dsp.model.FeatureRow;
import dev.latido.dsp.model.ModelFile;
import dev.latido.dsp.motion.AccelerometerAnalysis;
import dev.latido.dsp.patient.AnalysisSettings;
import dev.latido.dsp.ppg.PpgAnalysis;
import dev.latido.dsp.settings.Settings;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.StreamAnalysis;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.SimulatedPatient;
import dev.latido.simulator.SimulatedSignal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The stored weights belong to the features that the code computes. */
class ModelsTest {
  private static final AnalysisSettings SETTINGS = Settings.defaults(AnalysisSettings.class);

  private final SimulatedPatient patient =
      Scenario.seeded(1).with(Episode.ectopicBeats(5, 20, 4)).start();
  private final History history = new History();
  private final List<String> names = new ArrayList<>();

  private float[] noteNames(FeatureRow row) {
    names.clear();
    IntStream.range(0, row.size()).forEach(i -> names.add(row.name(i)));
    return new float[] {1, 0, 0, 0};
  }

  private static StreamFormat format(SimulatedSignal signal) {
    return new StreamFormat(signal.rateHz(), signal.labels());
  }

  private void run(SimulatedSignal signal, StreamAnalysis analysis, RhythmLog log) {
    float[][] samples = signal.until(35);
    analysis.accept(
        samples,
        0,
        samples[0].length,
        Timebase.steady(signal.rateHz()),
        result -> {
          history.add(result);
          if (result instanceof Frame) {
            history.advanceTo(result.timeSeconds());
            log.take(history, log.frames(history).size() - 1);
          }
        });
  }

  private void assertNamesAreThoseOf(String weights) {
    assertThat(names)
        .as("run training/rhythm/train after changing a feature")
        .isEqualTo(ModelFile.read(weights).featureNames());
  }

  @Test
  void theEcgsFeaturesAreThoseThatItsModelsWereTrainedOn() {
    EcgLog log = new EcgLog();
    run(
        patient.ecg(),
        new EcgAnalysis(SETTINGS.ecg(), format(patient.ecg()), null, this::noteNames),
        log);
    assertNamesAreThoseOf("beat.txt");

    log.judge(RhythmLog.FRAMES, this::noteNames);
    assertNamesAreThoseOf("ecg-rhythm.txt");
  }

  @Test
  void soAreThePpgs() {
    PpgLog log = new PpgLog();
    AccelerometerAnalysis none = new AccelerometerAnalysis(SETTINGS.motion());
    run(
        patient.ppg(),
        new PpgAnalysis(
            SETTINGS.ppg(), SETTINGS.motion(), SETTINGS.spo2(), format(patient.ppg()), none),
        log);

    log.judge(RhythmLog.FRAMES, this::noteNames);
    assertNamesAreThoseOf("ppg-rhythm.txt");
  }
}
