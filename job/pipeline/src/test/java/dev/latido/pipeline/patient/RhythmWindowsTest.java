package dev.latido.pipeline.patient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.schema.Modality;
import dev.latido.schema.RhythmRecord;
import dev.latido.schema.Topic;
import dev.latido.simulator.Scenario;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Where the rhythm's windows begin and end as streams come and go. */
class RhythmWindowsTest {
  private static final Scenario PATIENT = Scenario.seeded(1);

  private static List<RhythmRecord> records(Sender sender) {
    return new Bench(Map.of())
        .read(sender.deliveries(), -1)
        .idle(20)
        .records(Topic.RHYTHM, RhythmRecord.class);
  }

  private static List<String> windows(Sender sender) {
    return records(sender).stream()
        .map(
            one ->
                one.getSource()
                    + " "
                    + one.getWindowS()
                    + " "
                    + Math.round(Sender.seconds(one.getTime())))
        .toList();
  }

  @Test
  void aSpotCheckGetsItsVerdictWhenItEndsIfItLastedTenSeconds() {
    assertThat(windows(Sender.of(PATIENT, 9))).isEmpty();
    assertThat(windows(Sender.of(PATIENT, 10))).containsExactly("ECG 10.0 10");
    assertThat(windows(Sender.of(PATIENT, 47))).containsExactly("ECG 30.0 30", "ECG 17.0 47");
  }

  @Test
  void theWindowsOfAStreamCountFromItsOwnStart() {
    assertThat(windows(Sender.of(PATIENT, 135).drop(one -> one.within(25, 100))))
        .containsExactly("ECG 25.0 25", "ECG 30.0 130");
  }

  @Test
  void thePpgIsJudgedOnlyWhileThereIsNoEcg() {
    Sender sender =
        Sender.of(PATIENT, 125).drop(one -> one.is(Modality.ECG) && !one.within(42, 87));

    assertThat(windows(sender))
        .hasSize(5)
        .startsWith("PPG 30.0 30")
        .endsWith("ECG 30.0 72", "ECG 15.0 87", "PPG 30.0 117");
  }

  @Test
  void aPpgCountsItsPulsesAndLeavesWhatItCannotTellNull() {
    RhythmRecord window = records(Sender.of(PATIENT, 60).drop(one -> one.is(Modality.ECG))).get(1);

    assertThat(window.getBeats()).isCloseTo(PATIENT.start().beats(30, 60).size(), within(1));
    assertThat(window.getPauses()).isZero();
    assertThat(window.getLongestPauseS()).isNull();
    assertThat(window.getVentricularBeats()).isNull();
    assertThat(window.getSupraventricularBeats()).isNull();
  }
}
