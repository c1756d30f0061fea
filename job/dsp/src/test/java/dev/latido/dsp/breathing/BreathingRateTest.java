package dev.latido.dsp.breathing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.dsp.ecg.Beat;
import dev.latido.dsp.ecg.EcgAnalysis;
import dev.latido.dsp.ecg.EcgFrame;
import dev.latido.dsp.ecg.EcgSettings;
import dev.latido.dsp.history.History;
import dev.latido.dsp.ppg.PpgRun;
import dev.latido.dsp.ppg.Pulse;
import dev.latido.dsp.settings.Settings;
import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.signal.Reading.Reason;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.dsp.state.StateIo;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BreathingRateTest {
  private static final Scenario CALM = Scenario.seeded(1);

  @ParameterizedTest
  @CsvSource({"4, 60", "8, 50", "15, 72", "33, 100", "60, 140"})
  void readsTheRateFromEitherSignalOrBoth(double perMinute, double bpm) {
    Scenario scenario = CALM.breathing(perMinute).heartRate(bpm);

    for (List<Result> results : List.of(ecg(scenario, 70), ppg(scenario, 70), both(scenario, 70))) {
      assertReads(readings(results, 70).subList(36, 70), perMinute);
    }
  }

  @Test
  void thePpgShowsBreathingFasterThanHalfTheHeartRate() {
    assertReads(readings(both(CALM.breathing(46).heartRate(70), 120), 120).subList(40, 120), 46);
  }

  @Test
  void followsAChangeWithinAMinute() {
    List<Reading> readings =
        readings(both(CALM.with(Episode.breathingChange(80, 200, 28)), 160), 160);

    assertReads(readings.subList(40, 80), 15);
    assertReads(readings.subList(130, 160), 28);
  }

  @Test
  void apnoeaGivesNoReadingThoughTheIntervalsStillSwing() {
    assertThat(readings(both(CALM.breathing(0), 200), 200)).noneMatch(Reading::isPresent);
  }

  @Test
  void saysWhyThereIsNoReading() {
    List<Reading> readings = readings(both(CALM.with(Episode.pause(50, 30)), 70), 75);

    assertThat(readings.get(10).reason()).isEqualTo(Reason.LEARNING);
    assertThat(readings.get(65).reason()).isEqualTo(Reason.TOO_FEW_BEATS);
    assertThat(readings.get(74).reason()).isEqualTo(Reason.NO_SIGNAL);
  }

  @Test
  void withholdsWhenTheSourcesDisagree() {
    List<Reading> readings = readings(modulated(0, swing(12), swing(22)), 120);

    assertThat(readings.subList(40, 120))
        .extracting(Reading::reason)
        .containsOnly(Reason.SOURCES_DISAGREE);
  }

  @Test
  void seldomReadsARateIntoNoise() {
    Random random = new Random(1);
    DoubleUnaryOperator noise = seconds -> 1 + 0.1 * random.nextGaussian();

    assertThat(readings(modulated(0, noise, noise), 600))
        .filteredOn(Reading::isPresent)
        .hasSizeLessThan(60);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-500.5, 2e9})
  void worksAnywhereOnTheTimeline(double start) {
    assertReads(
        readings(modulated(start, swing(18), swing(18)), start, 60, tick -> false).subList(36, 60),
        18);
  }

  @Property(tries = 5, seed = "1")
  void aRestoreAtAnyTickChangesNothing(@ForAll long seed) {
    List<Result> results =
        both(Scenario.seeded(seed).breathing(40).with(Episode.looseLead(45, 10)), 80);
    Random random = new Random(seed);

    assertThat(readings(results, 0, 80, tick -> random.nextBoolean()))
        .isEqualTo(readings(results, 80))
        .anyMatch(Reading::isPresent);
  }

  private static void assertReads(List<Reading> readings, double perMinute) {
    assertThat(readings).allSatisfy(r -> assertThat(r.value()).isCloseTo(perMinute, within(1.0)));
  }

  private static DoubleUnaryOperator swing(double perMinute) {
    return seconds -> 1 + 0.1 * Math.sin(2 * Math.PI * perMinute / 60 * seconds);
  }

  /** Ten minutes at a fixed 120 bpm, in which only the heights of the QRS and the pulse vary. */
  private static List<Result> modulated(
      double start, DoubleUnaryOperator qrs, DoubleUnaryOperator pulse) {
    List<Result> results = new ArrayList<>();
    for (int i = 1; i <= 1200; i++) {
      double seconds = i / 2.0;
      results.add(
          new Beat(start + seconds, 0.5, 1, Beat.Label.NORMAL, (float) qrs.applyAsDouble(seconds)));
      results.add(new Pulse(start + seconds, 0.5, 1, (float) pulse.applyAsDouble(seconds)));
      results.add(
          new EcgFrame(start + seconds, SignalStatus.USABLE, 1, new float[] {1}, new short[0]));
    }
    return results;
  }

  private static List<Result> ecg(Scenario scenario, int seconds) {
    float[][] samples = scenario.start().ecg().until(seconds);
    EcgAnalysis analysis =
        new EcgAnalysis(Settings.defaults(EcgSettings.class), StreamFormat.of(250, "II"));
    List<Result> results = new ArrayList<>();
    analysis.accept(samples, 0, samples[0].length, Timebase.steady(250), results::add);
    analysis.finish(Timebase.steady(250), results::add);
    return results;
  }

  private static List<Result> ppg(Scenario scenario, int seconds) {
    return PpgRun.of(scenario, seconds).results();
  }

  private static List<Result> both(Scenario scenario, int seconds) {
    List<Result> results = ecg(scenario, seconds);
    results.addAll(ppg(scenario, seconds));
    return results;
  }

  private static List<Reading> readings(List<Result> results, int seconds) {
    return readings(results, 0, seconds, tick -> false);
  }

  /** One reading a second, the first at one second. */
  private static List<Reading> readings(
      List<Result> results, double start, int seconds, IntPredicate restoreAt) {
    History history = new History();
    BreathingRate rate = new BreathingRate();
    List<Reading> readings = new ArrayList<>();
    for (int tick = 1; tick <= 2 * seconds; tick++) {
      double now = start + tick / 2.0;
      results.stream().filter(r -> Math.abs(r.timeSeconds() - now) < 1).forEach(history::add);
      history.advanceTo(now);
      rate = restoreAt.test(tick) ? StateIo.restore(StateIo.save(rate), new BreathingRate()) : rate;
      rate.tick(history);
      if (tick % 2 == 0) {
        readings.add(rate.reading());
      }
    }
    return readings;
  }
}
