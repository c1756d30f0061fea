package dev.latido.dsp.hrv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.latido.dsp.ecg.Beat;
import dev.latido.dsp.history.History;
import dev.latido.dsp.ppg.PpgRun;
import dev.latido.dsp.signal.Reading.Reason;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.state.StateIo;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.TrueBeat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class HrvAnalysisTest {
  @Test
  void aRepeatingSeriesHasTheMeasuresWorkedOutByHand() {
    // Deviations -40, 20, 40, -20; differences 60, 20, -60, -20.
    Hrv hrv = last(repeating(0.76, 0.82, 0.84, 0.78));

    assertThat(hrv.meanNnMs()).isCloseTo(800, within(0.2));
    assertThat(hrv.sdnnMs()).isCloseTo(Math.sqrt((1600 + 400) / 2.0), within(0.1));
    assertThat(hrv.rmssdMs()).isCloseTo(Math.sqrt((3600 + 400) / 2.0), within(0.1));
    assertThat(hrv.pnn50Percent()).isCloseTo(50, within(0.2));
    assertThat(hrv.coverage()).isGreaterThan(0.99);
    assertThat(hrv.intervals()).isBetween(373, 375);
  }

  @Test
  void aDifferenceOfExactlyFiftyMillisecondsDoesNotCount() {
    assertThat(last(repeating(0.8, 0.85)).pnn50Percent()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"0, 0, 3", "200, 230, 10"})
  void eachBandHoldsHalfTheSquareOfItsWave(
      double gapStart, double gapEnd, double tolerancePercent) {
    List<Beat> beats =
        beats(t -> 0.8 + wave(0.04, 0.02, t) + wave(0.03, 0.1, t) + wave(0.02, 0.25, t));
    beats.removeIf(beat -> beat.timeSeconds() > gapStart && beat.timeSeconds() < gapEnd);

    Hrv hrv = last(beats);

    assertThat(hrv.lfMs2()).isCloseTo(450, withinPercentage(tolerancePercent));
    assertThat(hrv.hfMs2()).isCloseTo(200, withinPercentage(tolerancePercent));
    assertThat(hrv.lfHfRatio()).isCloseTo(2.25, withinPercentage(tolerancePercent));
    assertThat(hrv.vlfMs2()).isCloseTo(800, withinPercentage(3 * tolerancePercent));
    assertThat(hrv.coverage()).isCloseTo(1 - (gapEnd - gapStart) / 300, within(0.01));
  }

  @Test
  void noIntervalTouchesAPrematureBeatOrSpansAMissedOne() {
    double[] intervals = new double[40];
    Arrays.fill(intervals, 0.8);
    intervals[10] = 0.55;
    intervals[11] = 0.9;
    intervals[30] = 1.6;

    Hrv hrv = last(repeating(intervals));

    assertThat(hrv.sdnnMs()).isCloseTo(0, within(1e-6));
    assertThat(hrv.rmssdMs()).isZero();
    assertThat(hrv.lfHfRatio()).isNaN();
    assertThat(hrv.coverage()).isCloseTo(37 * 0.8 / (37 * 0.8 + 3.05), within(0.015));
  }

  @ParameterizedTest
  @EnumSource(names = {"VENTRICULAR", "SUPRAVENTRICULAR"})
  void noIntervalTouchesAnEctopicBeatThatComesOnTime(Beat.Label label) {
    List<Beat> beats = repeating(0.8);
    Beat odd = beats.get(200);
    beats.set(200, new Beat(odd.timeSeconds(), 0.8, 1, label, 1));

    assertThat(last(beats).intervals()).isEqualTo(last(repeating(0.8)).intervals() - 2);
  }

  @Test
  void aPoorlyCoveredWindowIsWithheldWithItsReason() {
    List<Beat> beats = repeating(0.8);
    beats.removeIf(beat -> beat.timeSeconds() > 130 && beat.timeSeconds() < 220);

    List<Hrv> rows = rows(beats, 720, tick -> false);

    assertThat(rows).extracting(Hrv::timeSeconds).startsWith(60.0, 120.0).endsWith(660.0);
    assertThat(rows.get(1).reason()).isEqualTo(Reason.LEARNING);
    assertThat(rows.get(5).reason()).isEqualTo(Reason.TOO_FEW_BEATS);
    assertThat(rows.get(5).coverage()).isCloseTo(0.7, within(0.01));
    assertThat(rows.get(5).sdnnMs()).isNaN();
  }

  @Test
  void fibrillationIsWithheld() {
    List<Beat> beats =
        Scenario.seeded(1)
            .with(Episode.atrialFibrillation(0, 400, 100))
            .start()
            .beats(0, 370)
            .stream()
            .map(beat -> normal(beat.timeSeconds(), beat.rrSeconds()))
            .toList();

    assertThat(last(beats).reason()).isEqualTo(Reason.TOO_FEW_BEATS);
  }

  @Test
  void thePpgGivesTheVariabilityOfTheTrueBeats() {
    Scenario scenario = Scenario.seeded(1).variability(0.05);
    double[] truth =
        scenario.start().beats(61, 360).stream().mapToDouble(TrueBeat::rrSeconds).toArray();
    double squares =
        IntStream.range(1, truth.length)
            .mapToDouble(i -> Math.pow(truth[i] - truth[i - 1], 2))
            .average()
            .orElseThrow();

    Hrv hrv = last(PpgRun.of(scenario, 361).results());

    assertThat(hrv.source()).isEqualTo(Hrv.Source.PPG);
    assertThat(hrv.rmssdMs()).isCloseTo(1000 * Math.sqrt(squares), withinPercentage(8));
  }

  @Property(tries = 5, seed = "1")
  void aRestoreAtAnyTickChangesNothing(@ForAll long seed) {
    Random random = new Random(seed);
    List<Beat> beats = beats(t -> 0.7 + 0.04 * random.nextGaussian());

    assertThat(rows(beats, 360, tick -> random.nextInt(5) == 0))
        .isEqualTo(rows(beats, 360, tick -> false))
        .hasSize(6);
  }

  private static double wave(double amplitude, double hertz, double seconds) {
    return amplitude * Math.sin(2 * Math.PI * hertz * seconds);
  }

  private static List<Beat> repeating(double... intervals) {
    int[] count = {0};
    return beats(seconds -> intervals[count[0]++ % intervals.length]);
  }

  private static List<Beat> beats(DoubleUnaryOperator intervalAt) {
    List<Beat> beats = new ArrayList<>();
    for (double seconds = 0.1; seconds < 365; ) {
      double interval = intervalAt.applyAsDouble(seconds);
      seconds += interval;
      beats.add(normal(seconds, interval));
    }
    return beats;
  }

  private static Beat normal(double seconds, double interval) {
    return new Beat(seconds, interval, 1, Beat.Label.NORMAL, 1);
  }

  private static Hrv last(List<? extends Result> results) {
    return rows(results, 360, tick -> false).get(5);
  }

  private static List<Hrv> rows(
      List<? extends Result> results, int seconds, IntPredicate restoreAt) {
    History history = new History();
    HrvAnalysis analysis = new HrvAnalysis();
    List<Hrv> rows = new ArrayList<>();
    for (int tick = 1, next = 0; tick <= 2 * seconds; tick++) {
      while (next < results.size() && results.get(next).timeSeconds() <= tick / 2.0) {
        history.add(results.get(next++));
      }
      history.advanceTo(tick / 2.0);
      analysis =
          restoreAt.test(tick)
              ? StateIo.restore(StateIo.save(analysis), new HrvAnalysis())
              : analysis;
      analysis.tick(history, row -> rows.add((Hrv) row));
    }
    return rows;
  }
}
