package dev.latido.dsp.rhythm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.dsp.rhythm.RhythmVerdict.Premature;
import org.junit.jupiter.api.Test;

class BeatTallyTest {
  private final BeatTally tally = new BeatTally();

  private RhythmVerdict.Counts count(String labels) {
    tally.clear();
    labels.chars().forEach(label -> tally.add(label == 'V', label == 'S', 0.8));
    return tally.counts();
  }

  @Test
  void tellsSingleBeatsCoupletsAndRunsApart() {
    RhythmVerdict.Counts counts = count("NNVNNVVNNVVVVVNNSSNNSSSNNSSN");

    assertThat(counts.beats()).isEqualTo(28);
    assertThat(counts.ventricular()).isEqualTo(new Premature(8, 1, 1));
    assertThat(counts.supraventricular()).isEqualTo(new Premature(7, 2, 1));
    assertThat(counts.bigeminyBeats()).isZero();
  }

  @Test
  void countsBigeminyFromThreeAlternationsOn() {
    assertThat(count("NNVNVNNN").bigeminyBeats()).isZero();
    assertThat(count("NNVNVNVNVNN").bigeminyBeats()).isEqualTo(4);
    assertThat(count("NNVNNVNNVNNV").bigeminyBeats()).isZero();
  }

  @Test
  void countsARunThatSpansTwoWindowsOnce() {
    assertThat(count("NNVV").ventricular()).isEqualTo(new Premature(2, 0, 0));
    assertThat(count("VVNN").ventricular()).isEqualTo(new Premature(2, 0, 1));
  }

  @Test
  void countsOnlyThePausesThatWereSeenThroughout() {
    for (double seconds : new double[] {1.9, 2.4, Double.NaN, 3.1}) {
      tally.add(false, false, seconds);
    }

    assertThat(tally.counts().pauses()).isEqualTo(2);
    assertThat(tally.counts().longestPauseSeconds()).isEqualTo(3.1);
    assertThat(count("NN").longestPauseSeconds()).isNaN();
  }
}
