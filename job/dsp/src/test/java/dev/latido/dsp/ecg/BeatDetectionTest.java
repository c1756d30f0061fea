package dev.latido.dsp.ecg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.dsp.signal.SignalStatus;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.TrueBeat;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BeatDetectionTest {
  private static final Scenario PATIENT = Scenario.seeded(3);

  /** Beats at 0.5 s and every second after, so that a test can cut the signal between them. */
  private static EcgRun metronome(double seconds) {
    double[] truth = new double[(int) seconds];
    Arrays.setAll(truth, i -> i + 0.5);
    Random random = new Random(1);
    return new EcgRun(250, new float[1][(int) (250 * seconds)], truth)
        .withWave(0, 0.01, 1)
        .withWave(-0.16, 0.022, 0.12)
        .withWave(0.27, 0.045, 0.25)
        .alter(0, (t, x) -> x + 0.003 * random.nextGaussian());
  }

  @ParameterizedTest
  @ValueSource(doubles = {25, 40, 72, 150, 200, 250})
  void findsEveryBeatAtAnyHeartRate(double bpm) {
    EcgRun run = EcgRun.of(PATIENT.heartRate(bpm), 40);
    assertThat(run.mistakes()).isEmpty();
    assertThat(run.frames().subList(10, 78)).allMatch(frame -> frame.quality() > 0.7);
  }

  @ParameterizedTest
  @ValueSource(doubles = {100, 130.1, 250, 512, 2000})
  void timesIntervalsToAMillisecondAtAnySamplingRate(double rateHz) {
    EcgRun run = EcgRun.of(PATIENT.ecg(rateHz, "II"), 30);
    List<Beat> beats = run.beats();
    assertThat(run.mistakes(beats)).isEmpty();
    assertThat(beats.get(0).rrSeconds()).isNaN();
    for (int i = 1; i < beats.size(); i++) {
      assertThat(beats.get(i).timeSeconds()).isCloseTo(run.truth()[i], within(0.004));
      assertThat(beats.get(i).rrSeconds())
          .isCloseTo(run.truth()[i] - run.truth()[i - 1], within(0.001));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1, 0.03, 1000})
  void ignoresPolarityScaleAndOffset(double gain) {
    assertThat(EcgRun.of(PATIENT, 30).alter(0, (t, x) -> gain * x + 300).mistakes()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.0 / 6, 6})
  void followsASuddenChangeOfAmplitude(double gain) {
    assertThat(metronome(40).alter(0, (t, x) -> t < 20.1 ? x : gain * x).mistakes()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 50, 60})
  void ignoresWanderAndMains(double hertz) {
    EcgRun run =
        EcgRun.of(PATIENT, 30).alter(0, (t, x) -> x + 2 * Math.sin(2 * Math.PI * hertz * t));
    assertThat(run.mistakes()).isEmpty();
  }

  @Test
  void takesNeitherATallTWaveNorATallPWaveForABeat() {
    assertThat(metronome(30).withWave(0.28, 0.04, 1).mistakes()).isEmpty();
    assertThat(metronome(30).withWave(-0.17, 0.022, 0.25).mistakes()).isEmpty();
  }

  @Test
  void findsNoBeatsInAnAsystoleWithPWavesAndNoise() {
    Random random = new Random(2);
    EcgRun run =
        metronome(60)
            .alter(
                0,
                (t, x) ->
                    t < 20 || t > 50
                        ? x
                        : 0.15 * EcgRun.bell((t % 1 - 0.34) / 0.022) + 0.02 * random.nextGaussian())
            .withoutBeatsBetween(20, 50);
    assertThat(run.mistakes()).isEmpty();
    assertThat(run.frames().subList(44, 96))
        .allMatch(frame -> frame.status() == SignalStatus.USABLE);
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, 0})
  void findsNoBeatsInDeadSignalAndNoIntervalAcrossIt(double dead) {
    EcgRun run =
        metronome(40).alter(0, (t, x) -> t > 10 && t < 30 ? dead : x).withoutBeatsBetween(10, 30);
    assertThat(run.mistakes()).isEmpty();
    assertThat(run.beats().get(10).rrSeconds()).isNaN();
    assertThat(run.frames().subList(26, 58))
        .allMatch(frame -> frame.quality() == 0)
        .allMatch(
            frame -> frame.status() == (dead == 0 ? SignalStatus.FLAT : SignalStatus.MISSING));
  }

  @Test
  void givesNoIntervalAcrossAHoleThatHidesOneBeat() {
    EcgRun run = metronome(20).alter(0, (t, x) -> t > 10.4 && t < 10.6 ? Double.NaN : x);
    assertThat(run.beats().get(10).timeSeconds()).isCloseTo(11.5, within(0.01));
    assertThat(run.beats().get(10).rrSeconds()).isNaN();
  }

  @Test
  void followsWhicheverLeadIsGood() {
    Scenario scenario =
        PATIENT.ecg(250, "II", "V5").with(Episode.looseLead(10, 15, 0), Episode.leadOff(30, 15, 1));
    EcgRun run = EcgRun.of(scenario, 50);
    assertThat(run.mistakes()).isEmpty();
    assertThat(run.frames().get(36).leadQualities()[0]).isLessThan(0.3f);
    assertThat(run.frames().get(76).leadQualities()[1]).isZero();
    assertThat(run.frames()).allMatch(frame -> frame.status() == SignalStatus.USABLE);
  }

  @Test
  void usesTwelveLeads() {
    assertThat(EcgRun.of(PATIENT.ecg(500, Scenario.TWELVE_LEADS), 20).mistakes()).isEmpty();
  }

  @Test
  void labelsVentricularBeatsButNotEarlyAtrialOnes() {
    Scenario scenario =
        PATIENT.with(
            Episode.ectopicBeats(10, 20, 2),
            Episode.prematureAtrialBeats(35, 15, 3),
            Episode.ventricularTachycardia(55, 6, 160));
    List<Boolean> truth =
        scenario.start().beats(0, 69.5).stream()
            .map(beat -> beat.label() == TrueBeat.Label.VENTRICULAR)
            .toList();
    assertThat(EcgRun.of(scenario, 70).beats().subList(0, truth.size()))
        .map(beat -> beat.label() == Beat.Label.VENTRICULAR)
        .contains(true)
        .isEqualTo(truth);
  }

  @Test
  void takesABundleBranchBlockForNormalWhenItSpeedsUp() {
    EcgRun run = EcgRun.of(PATIENT.qrsWidth(1.8).with(Episode.rateChange(15, 30, 135)), 45);
    assertThat(run.mistakes()).isEmpty();
    assertThat(run.beats()).allMatch(beat -> beat.label() == Beat.Label.NORMAL);
  }

  @ParameterizedTest
  @ValueSource(strings = {"histogram", "derivative", "wavelet", "level"})
  void runsThePublishedDetectors(String detector) {
    EcgRun run = metronome(30);
    assertThat(run.mistakes(EcgRun.only(Beat.class, run.results(detector)))).isEmpty();
  }
}
