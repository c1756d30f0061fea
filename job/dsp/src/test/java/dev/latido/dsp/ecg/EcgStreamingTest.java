package dev.latido.dsp.ecg;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.Timebase;
import dev.latido.dsp.state.StateIo;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EcgStreamingTest {
  private static final Scenario EVENTFUL =
      Scenario.seeded(5)
          .with(
              Episode.ectopicBeats(4, 8, 3),
              Episode.looseLead(12, 4),
              Episode.leadOff(17, 4, 0),
              Episode.ventricularTachycardia(22, 4, 190),
              Episode.pause(28, 5));

  @Property(tries = 25, seed = "11")
  void givesTheSameResultsForAnyBlocksAndRestores(
      @ForAll @IntRange(min = 1000, max = 6000) int decihertz,
      @ForAll EcgSettings.Detector detector,
      @ForAll long seed) {
    EcgRun run =
        EcgRun.of(EVENTFUL.ecg(decihertz / 10.0, "II", "V1"), 38)
            .alter(1, (t, x) -> t > 8 && t < 9 ? Double.NaN : x);
    String name = detector.name().toLowerCase(Locale.ROOT);
    Timebase time = Timebase.steady(run.rateHz());
    Random random = new Random(seed);
    List<Result> results = new ArrayList<>();
    EcgAnalysis analysis = run.analysis(name);
    for (int from = 0; from < run.leads()[0].length; ) {
      int to =
          Math.min(
              run.leads()[0].length, from + 1 + random.nextInt(random.nextBoolean() ? 3 : 400));
      analysis.accept(run.leads(), from, to, time, results::add);
      analysis = StateIo.restore(StateIo.save(analysis), run.analysis(name));
      from = to;
    }
    analysis.finish(time, results::add);
    assertThat(texts(results)).hasSizeGreaterThan(90).isEqualTo(texts(run.results(name)));
  }

  @ParameterizedTest
  @ValueSource(doubles = {100, 360})
  void emitsInOrderAndOnTime(double rateHz) {
    EcgRun run = EcgRun.of(EVENTFUL.ecg(rateHz, "II"), 38);
    EcgAnalysis analysis = run.analysis("fusion");
    List<Result> results = new ArrayList<>();
    for (int i = 0; i < run.leads()[0].length; i++) {
      double now = i / rateHz;
      analysis.accept(
          run.leads(),
          i,
          i + 1,
          Timebase.steady(rateHz),
          result -> {
            double allowed = result instanceof Beat ? 1.5 : 1;
            assertThat(now).isLessThanOrEqualTo(Math.max(3, result.timeSeconds() + allowed));
            results.add(result);
          });
    }
    analysis.finish(Timebase.steady(rateHz), results::add);
    assertOrdered(results);
    assertThat(EcgRun.only(EcgFrame.class, results))
        .map(EcgFrame::timeSeconds)
        .isEqualTo(IntStream.rangeClosed(1, 76).mapToObj(k -> k * 0.5).toList());
  }

  @Test
  void findsTheBeatsOfAStreamThatEndsWhileItLearns() {
    EcgRun run = EcgRun.of(Scenario.seeded(1), 2);
    assertThat(run.beats()).isNotEmpty();
    assertThat(run.mistakes()).isEmpty();
    assertThat(new EcgRun(250, new float[1][0], new double[0]).results("fusion")).isEmpty();
  }

  @Property(tries = 40, seed = "12")
  void recoversFromAnyWildInput(@ForAll long seed) {
    Random random = new Random(seed);
    double size = Math.pow(10, random.nextInt(13));
    double share = Math.pow(10, -random.nextInt(3));
    double start = 5 * random.nextInt(2);
    double hertz = random.nextBoolean() ? 0 : 20 * random.nextDouble();
    EcgRun run =
        EcgRun.of(Scenario.seeded(1), 50)
            .alter(
                0,
                (t, x) ->
                    t < start || t > 15 || random.nextDouble() > share
                        ? x
                        : size
                            * (hertz > 0
                                ? Math.signum(Math.sin(6 * hertz * t))
                                : random.nextGaussian()));
    List<Result> results = run.results("fusion");
    assertOrdered(results);
    List<Beat> beats = EcgRun.only(Beat.class, results);
    assertThat(beats).allMatch(beat -> beat.quality() >= 0 && beat.quality() <= 1);
    assertThat(
            run.withoutBeatsBetween(0, 30)
                .mistakes(beats.stream().filter(beat -> beat.timeSeconds() > 30).toList()))
        .isEmpty();
  }

  @Test
  void keepsOneLeadInUnderEightKilobytes() {
    EcgRun run = EcgRun.of(EVENTFUL, 38);
    EcgAnalysis analysis = run.analysis("fusion");
    analysis.accept(run.leads(), 0, run.leads()[0].length, Timebase.steady(250), result -> {});
    assertThat(StateIo.save(analysis).length).isLessThan(8000);
  }

  /** Each beat comes after all that was emitted before it. */
  private static void assertOrdered(List<Result> results) {
    double latest = Double.NEGATIVE_INFINITY;
    for (Result result : results) {
      if (result instanceof Beat) {
        assertThat(result.timeSeconds()).isGreaterThan(latest);
      }
      latest = Math.max(latest, result.timeSeconds());
    }
  }

  private static List<String> texts(List<Result> results) {
    return results.stream()
        .map(
            result ->
                result instanceof EcgFrame frame
                    ? frame.timeSeconds()
                        + " "
                        + frame.status()
                        + Arrays.toString(frame.leadQualities())
                        + Arrays.hashCode(frame.waveMicrovolts())
                    : result.toString())
        .toList();
  }
}
