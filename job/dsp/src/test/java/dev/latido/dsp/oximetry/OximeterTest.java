package dev.latido.dsp.oximetry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.latido.dsp.ppg.PpgFrame;
import dev.latido.dsp.ppg.PpgRun;
import dev.latido.dsp.signal.Reading.Reason;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.simulator.Episode;
import dev.latido.simulator.RealRecordings;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.SimulatedPatient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class OximeterTest {
  private static final Scenario CALM = Scenario.seeded(1).spo2(98);
  private static final StreamFormat LIGHT = StreamFormat.of(100, "RED", "INFRARED");

  /** From 98% to 70% in 20 s and back, faster than any patient. */
  private static final Scenario FALLING = CALM.with(Episode.desaturation(40, 50, 70));

  @ParameterizedTest
  @ValueSource(ints = {880, 940})
  void followsAFallWithinOnePointAtRest(int infraredNm) {
    Scenario scenario = gradualFall().infrared(infraredNm);

    PpgRun run = PpgRun.of(scenario, 120, Map.of("spo2.infrared-nm", "" + infraredNm));

    assertFollows(run.frames(3, 120), scenario, 1, 1);
  }

  @Test
  void followsAFallWithinThreePointsInMotion() {
    for (Scenario scenario :
        List.of(
            gradualFall().heartRate(130).with(Episode.running(15, 200, 170)),
            gradualFall().with(Episode.armMotion(15, 200, 0.3)))) {
      assertFollows(PpgRun.of(scenario, 130).frames(15, 130), scenario, 3, 0.8);
    }
  }

  @Test
  void followsTheFastestFallWithinTwoPointsAtRest() {
    assertFollows(PpgRun.of(FALLING, 120).frames(3, 120), FALLING, 2, 1);
  }

  /** From 98% to 70% in 80 s, by seven steps that overlap. */
  private static Scenario gradualFall() {
    Scenario scenario = CALM;
    for (int step = 0; step < 7; step++) {
      scenario = scenario.with(Episode.desaturation(40 + 10 * step, 300, 94 - 4 * step));
    }
    return scenario;
  }

  static Stream<Episode> motions() {
    return Stream.of(Episode.running(15, 200, 160), Episode.armMotion(15, 200, 0.3));
  }

  @ParameterizedTest
  @MethodSource("motions")
  void nineteenReadingsInTwentyFollowTheFastestFallWithinThreePointsInMotion(Episode motion) {
    SimulatedPatient truth = FALLING.start();
    List<PpgFrame> frames = PpgRun.of(FALLING.with(motion), 120).frames(15, 120);

    double[] errors =
        frames.stream()
            .mapToDouble(
                f ->
                    Math.abs(f.saturation().percent().value() - truth.spo2Percent(f.timeSeconds())))
            .filter(Double::isFinite)
            .sorted()
            .toArray();

    assertThat(errors).hasSizeGreaterThan(frames.size() / 2);
    assertThat(errors[errors.length * 19 / 20]).isLessThan(3);
    assertThat(errors[errors.length - 1]).isLessThan(6);
  }

  @Test
  void motionIsNoDesaturationEvenWithoutAnAccelerometer() {
    Scenario scenario = CALM.with(Episode.armMotion(15, 30, 0.5), Episode.running(60, 30, 150));

    PpgRun run = PpgRun.of(LIGHT, scenario.start().ppg().until(110));

    assertFollows(run.frames(3, 110), scenario, 3, 0.4);
  }

  @Test
  void givesTheRatioAndThePerfusionIndex() {
    Saturation saturation =
        PpgRun.of(CALM.spo2(100).perfusion(3).breathing(0), 20).frames(20, 20).get(0).saturation();

    assertThat(saturation.ratio()).isCloseTo(319.6f / 1214, within(0.01f));
    assertThat(saturation.perfusionIndexPercent()).isCloseTo(3, within(0.15f));
  }

  @Test
  void aPatientsOwnCurveActsAtOnceAndCanBeTakenBack() {
    float[][] light = CALM.start().ppg().until(20);
    PpgRun run = new PpgRun(LIGHT, Map.of()).feed(light, 0, 1000);

    run.analysis().calibrate(new CalibrationCurve.Polynomial(List.of(90.0, -10.0)));
    run.feed(light, 1000, 1500).analysis().calibrate(null);
    run.feed(light, 1500, 2000);

    Saturation own = run.frames(9.5, 9.5).get(0).saturation();
    assertThat(own.percent().value()).isCloseTo(90 - 10.0 * own.ratio(), within(1e-4));
    assertThat(run.frames(14.5, 14.5).get(0).saturation().percent().value())
        .isCloseTo(98, within(0.5));
  }

  @Test
  void oneWavelengthGivesNoReading() {
    float[] infrared = CALM.start().ppg().until(20)[1];

    assertWithheld(PpgRun.of(StreamFormat.of(100, "INFRARED"), infrared), Reason.ONE_WAVELENGTH);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 2000})
  void lightWithoutItsDcLevelGivesNoReading(double left) {
    assertWithheld(changed(x -> x - (x < 95_000 ? 80_000 : 109_500) + left), Reason.NO_DC_LEVEL);
  }

  @Test
  void clippedLightGivesNoReading() {
    assertWithheld(changed(x -> Math.min(x, 109_200)), Reason.CLIPPING);
  }

  @Test
  void aSaturatedConverterGivesNoReading() {
    assertWithheld(changed(x -> 262_143), Reason.CLIPPING);
  }

  @Test
  void coarseStepsAreNoClipping() {
    assertFollows(changed(x -> 40 * Math.rint(x / 40)).frames(10, 20), CALM, 1, 1);
  }

  @Test
  void aFaintPulseGivesNoReading() {
    assertWithheld(PpgRun.of(CALM.perfusion(0.06), 20), Reason.LOW_PERFUSION);
  }

  @Test
  void aSensorOffTheSkinGivesNoReadingUntilItIsBack() {
    PpgRun run = PpgRun.of(CALM.with(Episode.sensorOff(9, 12)), 40);

    assertWithheld(run, Reason.SENSOR_OFF);
    assertFollows(run.frames(30, 40), CALM, 1, 1);
  }

  @Test
  void aHealthyPersonWhoSitsAndStandsNeverReadsUnderNinety() throws IOException {
    Optional<Path> file = RealRecordings.find("oximetry/sit-stand.csv");
    assumeTrue(file.isPresent(), RealRecordings.ABSENT);
    List<String> rows = Files.readAllLines(file.get());
    float[][] light = new float[2][rows.size() - 1];
    for (int i = 1; i < rows.size(); i++) {
      String[] cells = rows.get(i).split(",", -1);
      light[0][i - 1] = Float.parseFloat(cells[1]);
      light[1][i - 1] = Float.parseFloat(cells[2]);
    }

    List<PpgFrame> frames =
        PpgRun.of(StreamFormat.of(25, "RED", "INFRARED"), light).all(PpgFrame.class);

    assertThat(frames)
        .extracting(frame -> frame.saturation().percent().value())
        .filteredOn(percent -> !percent.isNaN())
        .hasSizeGreaterThan(frames.size() * 9 / 10)
        .allMatch(percent -> percent >= 90);
  }

  private static PpgRun changed(DoubleUnaryOperator change) {
    float[][] light = CALM.start().ppg().until(20);
    for (float[] channel : light) {
      for (int i = 0; i < channel.length; i++) {
        channel[i] = (float) change.applyAsDouble(channel[i]);
      }
    }
    return PpgRun.of(LIGHT, light);
  }

  private static void assertWithheld(PpgRun run, Reason reason) {
    assertThat(run.frames(10, 19))
        .extracting(f -> f.saturation().percent().reason())
        .containsOnly(reason);
  }

  private static void assertFollows(
      List<PpgFrame> frames, Scenario scenario, double points, double coverage) {
    SimulatedPatient truth = scenario.start();
    List<PpgFrame> read =
        frames.stream().filter(f -> f.saturation().percent().isPresent()).toList();
    assertThat((double) read.size() / frames.size()).isGreaterThanOrEqualTo(coverage);
    for (PpgFrame frame : read) {
      assertThat(frame.saturation().percent().value())
          .as("at %s s", frame.timeSeconds())
          .isCloseTo(truth.spo2Percent(frame.timeSeconds()), within(points));
    }
  }
}
