package dev.latido.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SimulatedPatientTest {
  private static final Scenario QUIET = Scenario.seeded(1).ecgNoise(0).ppgNoise(0).breathing(0);

  @Property(tries = 5, seed = "1")
  void samplesDoNotDependOnHowTheyAreCut(@ForAll long seed) {
    Scenario eventful =
        Scenario.seeded(seed)
            .ecg(512.5, "X", "II")
            .mains(60, 0.1)
            .with(
                Episode.latePotentials(0, 30, 0.003),
                Episode.ectopicBeats(1, 5, 3),
                Episode.pause(7, 3),
                Episode.ventricularFibrillation(11, 2),
                Episode.running(2, 4, 160).every(8),
                Episode.looseLead(14, 2, 1));
    Random cuts = new Random(seed);
    for (Function<SimulatedPatient, SimulatedSignal> sensor :
        List.<Function<SimulatedPatient, SimulatedSignal>>of(
            SimulatedPatient::ecg, SimulatedPatient::ppg, SimulatedPatient::accelerometer)) {
      float[] whole = sensor.apply(eventful.start()).until(20)[1];
      SimulatedSignal signal = sensor.apply(eventful.start());
      for (int at = 0; at < whole.length; ) {
        int end = Math.min(whole.length, at + cuts.nextInt(40));
        assertThat(signal.next(end - at)[1]).isEqualTo(Arrays.copyOfRange(whole, at, end));
        at = end;
      }
    }
  }

  @Test
  void peaksLieAtTheTrueTimes() {
    SimulatedPatient patient = QUIET.ecg(400, "II").ppgRate(400).start();
    float[] ecg = patient.ecg().until(12)[0];
    float[] light = patient.ppg().until(12)[1];
    assertThat(patient.beats(1, 11)).hasSizeBetween(11, 13);
    for (TrueBeat beat : patient.beats(1, 11)) {
      assertThat(extremeNear(ecg, beat.timeSeconds(), 1))
          .isCloseTo(beat.timeSeconds(), within(0.003));
      assertThat(extremeNear(light, beat.pulseTimeSeconds(), -1))
          .isCloseTo(beat.pulseTimeSeconds(), within(0.003));
    }
  }

  @Test
  void bothColoursPulseAlikeAtTheSaturationWhereTheirExtinctionsCross() {
    float[][] light = QUIET.spo2(73.9).start().ppg().until(5);
    DoubleSummaryStatistics red = statistics(light[0]);
    DoubleSummaryStatistics infrared = statistics(light[1]);
    assertThat(
            Math.log(red.getMin() / red.getMax()) / Math.log(infrared.getMin() / infrared.getMax()))
        .isCloseTo(1, within(0.002));
  }

  @Test
  void dayLongRhythmKeepsItsRateAndVariability() {
    List<TrueBeat> day = Scenario.seeded(2).heartRate(60).variability(0.05).start().beats(0, 86400);
    double squares = day.stream().mapToDouble(b -> Math.pow(b.rrSeconds() - 1, 2)).sum();
    assertThat(day.size()).isCloseTo(86400, within(400));
    assertThat(Math.sqrt(squares / day.size())).isCloseTo(0.05, within(0.002));
  }

  @Test
  void episodesSetTheRhythmAndRepeat() {
    SimulatedPatient patient =
        QUIET
            .with(
                Episode.pause(10, 6).every(100),
                Episode.ventricularTachycardia(30, 10, 180),
                Episode.bradycardia(50, 20),
                Episode.ventricularFibrillation(200, Episode.FOREVER))
            .start();
    assertThat(patient.beatTimes(10, 15.99)).isEmpty();
    assertThat(patient.beatTimes(110, 115.99)).isEmpty();
    assertThat(patient.beats(31, 39)).hasSize(24);
    assertThat(patient.beats(31, 39)).allMatch(b -> b.label() == TrueBeat.Label.VENTRICULAR);
    assertThat(patient.heartRateBpm(69)).isCloseTo(32, within(1.5));
    assertThat(patient.beatTimes(200, 1000)).isEmpty();
  }

  @Test
  void ventricularBeatIsFollowedByCompensatoryPause() {
    double[] times =
        QUIET
            .heartRate(60)
            .variability(0)
            .with(Episode.ectopicBeats(0, 9, 3))
            .start()
            .beatTimes(0, 9);
    assertThat(times[2] - times[1]).isLessThan(0.7);
    assertThat(times[3] - times[1]).isCloseTo(2, within(1e-9));
  }

  @Test
  void limbLeadsObeyEinthovensLaw() {
    float[][] leads = QUIET.ecg(250, Scenario.TWELVE_LEADS).start().ecg().until(2);
    for (int i = 0; i < leads[0].length; i++) {
      assertThat(leads[0][i] + leads[2][i]).isCloseTo(leads[1][i], within(1e-5f));
    }
  }

  @Test
  void oneStandardPatientInFiveMoves() {
    long moving =
        IntStream.range(0, 20)
            .mapToObj(i -> Ward.standard(1, i).scenario().start().accelerometer().until(4)[1])
            .map(SimulatedPatientTest::statistics)
            .filter(axis -> axis.getMax() - axis.getMin() > 0.5)
            .count();
    assertThat(moving).isEqualTo(4);
  }

  @Test
  void wardHasSilentDeviceThatComesBack() {
    Ward.Bed bed = Ward.bed(1, 5);
    assertThat(bed.patientId()).isEqualTo("bed-06");
    assertThat(List.of(10, 40, 100, 220))
        .map(seconds -> bed.scenario().start().isSilent(seconds))
        .containsExactly(false, true, false, true);
  }

  @Test
  void unknownLeadIsRefusedByName() {
    assertThatThrownBy(() -> QUIET.ecg(250, "V9")).hasMessageContaining("no lead V9");
  }

  private static double extremeNear(float[] samples, double seconds, int sign) {
    int best = (int) (400 * seconds) - 80;
    for (int i = best, end = best + 160; i < end; i++) {
      best = sign * samples[i] > sign * samples[best] ? i : best;
    }
    return best / 400.0;
  }

  private static DoubleSummaryStatistics statistics(float[] samples) {
    return IntStream.range(0, samples.length).mapToDouble(i -> samples[i]).summaryStatistics();
  }
}
