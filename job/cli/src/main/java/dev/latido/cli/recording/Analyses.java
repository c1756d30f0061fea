package dev.latido.cli.recording;

import dev.latido.connectors.recording.Recording;
import dev.latido.connectors.recording.SignalStream;
import dev.latido.schema.Modality;
import java.util.List;
import java.util.Optional;

/** Says which analyses a recording's channels allow. */
final class Analyses {
  private static final double HRV_SECONDS = 300;
  private static final double LATE_POTENTIAL_RATE_HZ = 1000;

  /** An analysis, whether it is possible, and what it needs. */
  record Analysis(String name, boolean possible, String needs) {}

  private Analyses() {}

  static List<Analysis> of(Recording recording) {
    Optional<SignalStream> ecg = recording.stream(Modality.ECG);
    Optional<SignalStream> ppg = recording.stream(Modality.PPG);
    boolean heart = ecg.isPresent() || ppg.isPresent();
    boolean moves = recording.stream(Modality.ACCELEROMETER).isPresent();
    return List.of(
        new Analysis("beats and rhythm alerts", ecg.isPresent(), "an ECG"),
        new Analysis("pulses", ppg.isPresent(), "a PPG"),
        new Analysis("heart rate and breathing rate", heart, "an ECG or a PPG"),
        new Analysis(
            "heart-rate variability",
            heart && recording.durationSeconds() >= HRV_SECONDS,
            "5 minutes of ECG or PPG"),
        new Analysis("R-R against P-P", ecg.isPresent() && ppg.isPresent(), "an ECG and a PPG"),
        new Analysis("SpO2", has(ppg, "RED", "INFRARED"), "raw red and infrared PPG"),
        new Analysis("motion cancelling", ppg.isPresent() && moves, "a PPG and an accelerometer"),
        new Analysis(
            "late potentials",
            has(ecg.filter(stream -> stream.rateHz() >= LATE_POTENTIAL_RATE_HZ), "X", "Y", "Z"),
            "ECG leads X, Y and Z at 1,000 Hz or more"));
  }

  private static boolean has(Optional<SignalStream> stream, String... labels) {
    return stream.filter(present -> present.labels().containsAll(List.of(labels))).isPresent();
  }
}
