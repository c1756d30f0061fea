package dev.latido.dsp.latepotential;

import static dev.latido.simulator.Episode.FOREVER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.latido.dsp.latepotential.LatePotentialStudy.Filter;
import dev.latido.dsp.latepotential.LatePotentialStudy.Reason;
import dev.latido.dsp.latepotential.LatePotentialStudy.Verdict;
import dev.latido.dsp.settings.Settings;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LatePotentialAnalysisTest {
  private static final Scenario HEALTHY =
      Scenario.seeded(5).ecg(1000, "X", "Y", "Z").ecgNoise(0.003);
  private static final Scenario SCARRED = HEALTHY.with(Episode.latePotentials(0, FOREVER, 0));

  @Test
  void healthyQrsIsNegativeAndAsLongAsSimulated() {
    List<LatePotentialStudy> rows = new Bench(HEALTHY, 60).run();
    assertThat(rows).extracting(LatePotentialStudy::filter).containsExactly(Filter.values());
    assertThat(rows).extracting(LatePotentialStudy::verdict).containsOnly(Verdict.NEGATIVE);
    assertThat(rows.get(0).qrsdMs()).isCloseTo(88, within(10.0));
    assertThat(rows.get(0).wideQrs()).isFalse();
    assertThat(rows.get(0).beatToBeatPositive()).isFalse();
    assertThat(rows.get(0).mainsHz()).isNaN();
  }

  @Test
  void latePotentialIsMeasuredAsSimulated() {
    List<LatePotentialStudy> rows = new Bench(SCARRED, 60).run();
    assertThat(rows).extracting(LatePotentialStudy::verdict).containsOnly(Verdict.POSITIVE);
    assertThat(rows.get(0).offsetMs()).isCloseTo(44 + 40, within(4.0));
    assertThat(rows.get(0).rms40Microvolts()).isCloseTo(15, within(3.0));
    assertThat(rows.get(0).wideQrs()).isFalse();
    assertThat(rows.get(0).beatToBeatPositive()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(ints = {16, 64, 256})
  void noiseFallsAsTheRootOfTheBeats(int beats) {
    Bench bench = new Bench(HEALTHY.ecgNoise(0.01), 10 + beats * 0.85);
    LatePotentialStudy study =
        bench
            .set("min-beats", beats)
            .set("max-beats", beats)
            .set("max-noise-microvolts", 9)
            .simson();
    // Three leads of 10 µV, of whose 500 Hz about 195 pass; the quietest stretch reads a little
    // low.
    double expected = 10 * Math.sqrt(3 * 195.0 / 500 / beats);
    assertThat(study.beats()).isEqualTo(beats);
    assertThat(study.noiseMicrovolts()).isCloseTo(expected, withinPercentage(20));
  }

  @Test
  void noisyBeatsWeighLess() {
    Bench quiet = new Bench(HEALTHY.ecgNoise(0.005), 90);
    float[][] loud = HEALTHY.ecgNoise(0.0125).start().ecg().until(90);
    for (int lead = 0; lead < 3; lead++) {
      System.arraycopy(loud[lead], 0, quiet.leads[lead], 0, 46_500);
    }
    LatePotentialStudy study = quiet.simson();
    double plainMean = Math.sqrt(3 * 0.39 * (5 * 5 + 12.5 * 12.5) / 2 / study.beats());
    assertThat(study.noiseMicrovolts()).isLessThan(0.8 * plainMean);
  }

  @ParameterizedTest
  @ValueSource(doubles = {2000, 1024})
  void resultIsTheSameAtOtherRates(double rateHz) {
    Scenario noiseless = SCARRED.ecgNoise(0);
    LatePotentialStudy slow = new Bench(noiseless, 50).simson();
    LatePotentialStudy fast = new Bench(noiseless.ecg(rateHz, "vx", "vy", "vz"), 50).simson();
    assertThat(fast.verdict()).isEqualTo(Verdict.POSITIVE);
    assertThat(fast.qrsdMs()).isCloseTo(slow.qrsdMs(), within(1.0));
    assertThat(fast.las40Ms()).isCloseTo(slow.las40Ms(), within(1.0));
    assertThat(fast.rms40Microvolts()).isCloseTo(slow.rms40Microvolts(), withinPercentage(1));
  }

  @ParameterizedTest
  @ValueSource(doubles = {50, 49.13, 60, 60.96})
  void mainsIsFoundAndCancelled(double hertz) {
    LatePotentialStudy without = new Bench(HEALTHY, 60).simson();
    LatePotentialStudy with = new Bench(HEALTHY.mains(hertz, 0.5), 60).simson();
    assertThat(with.mainsHz()).isCloseTo(hertz, within(0.02));
    assertThat(with.noiseMicrovolts()).isCloseTo(without.noiseMicrovolts(), withinPercentage(15));
    assertThat(with.qrsdMs()).isCloseTo(without.qrsdMs(), within(2.0));
  }

  @Test
  void ectopicBeatsAndFaultsAreRejected() {
    Scenario troubled =
        SCARRED.with(
            Episode.ventricularTachycardia(0, 4.5, 72),
            Episode.ectopicBeats(20, 20, 3),
            Episode.looseLead(45, 5, 1),
            Episode.leadOff(55, 3, 2));
    Bench bench = new Bench(troubled, 90);
    Arrays.fill(bench.leads[0], 60_000, 62_000, Float.NaN);
    bench.leads[1][70_000] = 1e12f;
    LatePotentialStudy study = bench.simson();
    LatePotentialStudy undisturbed = new Bench(SCARRED, 90).simson();
    assertThat(study.rejectedBeats()).isBetween(20, 40);
    assertThat(study.qrsdMs()).isCloseTo(undisturbed.qrsdMs(), within(2.0));
    assertThat(study.rms40Microvolts()).isCloseTo(undisturbed.rms40Microvolts(), within(0.5));
  }

  @Test
  void wanderingPotentialFadesFromTheAverageButNotFromTheVariance() {
    Scenario wandering = HEALTHY.ecgNoise(0.012).with(Episode.latePotentials(0, FOREVER, 0.008));
    LatePotentialStudy study = new Bench(wandering, 120).simson();
    for (int ms = 55; ms < 85; ms++) {
      assertThat(study.magnitudeMicrovolts()[ms - (int) study.traceStartMs()]).isLessThan(5);
    }
    assertThat(study.beatToBeatPositive()).isTrue();
    assertThat(study.beatToBeatMicrovolts()).isCloseTo(15, within(4.0));
  }

  @Test
  void wideQrsIsFlagged() {
    LatePotentialStudy study = new Bench(HEALTHY.qrsWidth(1.6), 60).simson();
    assertThat(study.wideQrs()).isTrue();
    assertThat(study.unfilteredQrsMs()).isCloseTo(1.6 * 88, within(12.0));
  }

  @Test
  void unfitSignalIsNeverNegative() {
    Bench coarse = new Bench(HEALTHY, 60);
    for (int i = 0; i < coarse.leads[2].length; i++) {
      coarse.leads[2][i] = Math.round(coarse.leads[2][i] * 200) / 200f;
    }
    Map<Reason, Bench> unfit =
        Map.of(
            Reason.LOW_RATE, new Bench(HEALTHY.ecg(500, "X", "Y", "Z"), 60),
            Reason.LOW_RESOLUTION, coarse,
            Reason.TOO_FEW_BEATS, new Bench(HEALTHY, 30),
            Reason.TOO_NOISY, new Bench(HEALTHY.ecgNoise(0.03), 60));
    unfit.forEach(
        (reason, bench) ->
            assertThat(bench.run())
                .hasSize(2)
                .allMatch(row -> row.verdict() == Verdict.NOT_ASSESSABLE)
                .extracting(LatePotentialStudy::reason)
                .containsOnly(reason));
  }

  @Test
  void studyWithoutBeatsGivesUp() {
    Bench bench = new Bench(HEALTHY.with(Episode.pause(0, FOREVER)), 130).set("max-beats", 50);
    assertThat(bench.simson().reason()).isEqualTo(Reason.TOO_FEW_BEATS);
    assertThat(bench.simson().timeSeconds()).isLessThan(110);
  }

  @Test
  void studyRepeatsAndHoldsNothingInBetween() {
    Bench bench = new Bench(HEALTHY.ecgNoise(0.001), 175).set("interval", "60s");
    List<LatePotentialStudy> rows = bench.run();
    assertThat(rows).hasSize(6).allMatch(row -> row.beats() == 50);
    assertThat(rows.get(4).timeSeconds() - rows.get(0).timeSeconds()).isCloseTo(120, within(2.0));
    assertThat(bench.savedBytes).isLessThan(32);
  }

  @Property(tries = 6, seed = "1")
  void blockSizeAndRestoreChangeNothing(
      @ForAll @IntRange(min = 1, max = 1000) int block, @ForAll @IntRange(max = 40_000) int at) {
    Bench bench = new Bench(SCARRED.mains(50, 0.1).with(Episode.ectopicBeats(5, 30, 6)), 40);
    bench.set("min-beats", 10).set("max-beats", 14).set("interval", "22s").startSeconds = 1.8e9;
    List<LatePotentialStudy> whole = bench.run();
    bench.blockSamples = block;
    bench.restoreAtSample = at;
    assertThat(whole).hasSize(4).allMatch(row -> row.verdict() == Verdict.POSITIVE);
    assertThat(bench.run()).usingRecursiveComparison().isEqualTo(whole);
  }

  @Test
  void otherStreamsGetNoAnalysis() {
    LatePotentialSettings on = Settings.defaults(LatePotentialSettings.class);
    LatePotentialSettings off =
        Settings.of(LatePotentialSettings.class, Map.of("enabled", "false"));
    assertThat(LatePotentialAnalysis.of(on, StreamFormat.of(1000, "X", "Y", "II"))).isNull();
    assertThat(LatePotentialAnalysis.of(off, StreamFormat.of(1000, "X", "Y", "Z"))).isNull();
  }

  @Test
  void beatLimitsMustBeInOrder() {
    assertThatThrownBy(() -> Settings.of(LatePotentialSettings.class, Map.of("max-beats", "40")))
        .hasMessageContaining("min-beats (50)");
  }
}
