package dev.latido.activity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.dsp.alarm.Cue;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.Timebase;
import dev.latido.dsp.state.StateIo;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ActivityAnalysisTest {
  private static final Scenario DAY =
      Scenario.seeded(2)
          .with(
              Episode.walking(10, 20, 100), Episode.fall(31, 20, 4), Episode.running(55, 20, 160));

  private static ActivityAnalysis fresh(Wave wave) {
    return new ActivityAnalysis(wave.format(), Wave.MODEL::isFall);
  }

  private static String described(Result result) {
    return result instanceof Cue cue
        ? cue.timeSeconds() + Arrays.toString(cue.values())
        : result.toString();
  }

  @ParameterizedTest
  @ValueSource(doubles = {19.7, 50, 51.2, 256})
  void neitherBlocksNorRestoresChangeAResult(double rateHz) {
    Wave wave = Wave.of(DAY.accelerometerRate(rateHz), 130);
    Arrays.fill(wave.axes()[1], 1200, 1230, Float.NaN);
    Random random = new Random(1);
    List<Result> results = new ArrayList<>();
    ActivityAnalysis analysis = fresh(wave);
    for (int from = 0, length = wave.axes()[0].length; from < length; ) {
      int to = Math.min(length, from + 1 + random.nextInt(40));
      analysis.accept(wave.axes(), from, to, Timebase.steady(rateHz), results::add);
      analysis = StateIo.restore(StateIo.save(analysis), fresh(wave));
      from = to;
    }
    analysis.finish(Timebase.steady(rateHz), results::add);
    assertThat(wave.falls()).hasSize(1);
    assertThat(results)
        .map(ActivityAnalysisTest::described)
        .isEqualTo(
            wave.analyse(Wave.MODEL::isFall).stream()
                .map(ActivityAnalysisTest::described)
                .toList());
  }

  @Test
  void somebodyWhoHasComeToRestKeepsNoSamplesAndGivesNoCues() {
    Wave wave = Wave.of(DAY, 600);
    ActivityAnalysis analysis = fresh(wave);
    List<Result> results = new ArrayList<>();
    analysis.accept(wave.axes(), 0, wave.axes()[0].length, Timebase.steady(50), results::add);
    assertThat(StateIo.save(analysis)).hasSizeLessThan(64);
    assertThat(results)
        .filteredOn(result -> result.timeSeconds() > 85)
        .hasSize(8)
        .hasOnlyElementsOfType(Activity.class);
  }
}
