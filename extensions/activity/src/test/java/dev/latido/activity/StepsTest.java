package dev.latido.activity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.latido.simulator.Episode;
import dev.latido.simulator.RealRecordings;
import dev.latido.simulator.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StepsTest {
  private static final Scenario CALM = Scenario.seeded(1);

  @ParameterizedTest
  @CsvSource({"20, 60", "25, 80", "50, 100", "51.2, 120", "400, 132"})
  void aWalkIsCountedAtAnyRateHoweverTheSensorIsTurned(double rateHz, int perMinute) {
    Scenario walk = CALM.accelerometerRate(rateHz).with(Episode.walking(10, 30, perMinute));
    Activity minute = Wave.of(walk, 60).turned(new Random(perMinute)).minutes().get(0);
    assertThat(minute.steps()).isCloseTo(perMinute / 2, within(3));
    assertThat(minute.walkingS()).isCloseTo(30, within(1.5));
    assertThat(minute.restS()).isCloseTo(30, within(2.0));
    assertThat(minute.runningS()).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {140, 164, 180})
  void aRunnersSwingingArmIsNotTakenForTheSteps(int perMinute) {
    Activity minute = Wave.of(CALM.with(Episode.running(0, 180, perMinute)), 180).minutes().get(1);
    assertThat(minute.steps()).isCloseTo(perMinute, within(2));
    assertThat(minute.runningS()).isEqualTo(60);
  }

  @Test
  void eachMinuteHasItsOwnSecondsAndTheLastPartIsIncluded() {
    List<Activity> minutes = Wave.of(CALM.with(Episode.walking(59, 100, 90)), 150.5).minutes();
    assertThat(minutes)
        .extracting(
            Activity::timeSeconds,
            Activity::windowS,
            one -> one.restS() + one.lightS() + one.walkingS())
        .containsExactly(
            tuple(60.0, 60.0, 60.0), tuple(120.0, 60.0, 60.0), tuple(150.5, 30.5, 30.5));
    assertThat(minutes.get(0).steps()).isLessThan(3);
    assertThat(minutes.get(1).steps()).isCloseTo(90, within(1));
    assertThat(minutes.get(2).steps()).isCloseTo(46, within(2));
  }

  @Test
  void handsThatAreBusyAreLightMovement() {
    Map<String, Wave> hands =
        Map.of(
            "waving",
            Wave.drawn(
                60,
                t ->
                    new double[] {
                      1.2 * sine(2 * t), 0, 1 + 0.3 * sine(2 * t) + 0.35 * sine(4 * t)
                    }),
            "clapping",
            Wave.drawn(
                60,
                t ->
                    new double[] {
                      0.6 * sine(2.5 * t) + (2.5 * t % 1 < 0.06 ? 3 : 0), 0, 1 + 0.1 * sine(2.5 * t)
                    }),
            "brushing across",
            Wave.drawn(60, t -> new double[] {0.6 * sine(4.5 * t), 0, 1 + 0.2 * sine(4.5 * t)}),
            "brushing up and down",
            Wave.drawn(60, t -> new double[] {0.1 * sine(3.3 * t), 0, 1 + 0.5 * sine(3.3 * t)}),
            "cycling",
            Wave.of(CALM.with(Episode.cycling(0, 60, 160)), 60));
    hands.forEach(
        (name, wave) -> {
          assertThat(wave.steps()).as(name).isZero();
          assertThat(wave.minutes().get(0).lightS()).as(name).isGreaterThan(55);
        });
  }

  @Test
  void fidgetingGivesFewSteps() {
    assertThat(Wave.of(CALM.with(Episode.armMotion(0, 600, 0.3)), 600).steps()).isLessThan(100);
  }

  @Test
  void missingAndWildSamplesAreAtNoLevel() {
    Wave wave = Wave.of(CALM, 180);
    Arrays.fill(wave.axes()[0], 0, 250, Float.NaN);
    Arrays.fill(wave.axes()[1], 500, 750, Float.POSITIVE_INFINITY);
    Arrays.fill(wave.axes()[2], 3000, 6000, Float.NaN);
    assertThat(wave.minutes())
        .extracting(Activity::steps, Activity::restS, Activity::reason)
        .containsExactly(
            tuple(0, 50.0, null),
            tuple(null, Double.NaN, Activity.Reason.NO_SAMPLES),
            tuple(0, 60.0, null));
  }

  @Test
  void aSensorThatCannotShowStepsSaysWhy() {
    Wave walk = Wave.of(CALM.with(Episode.walking(0, 60, 100)), 60);
    Map.of(
            Activity.Reason.RATE_TOO_LOW, walk.sampledAt(10),
            Activity.Reason.TOO_FEW_AXES, new Wave(50, Arrays.copyOf(walk.axes(), 2)),
            Activity.Reason.NO_GRAVITY,
                Wave.drawn(60, t -> new double[] {0, 0, 0.2 * sine(1.7 * t)}))
        .forEach(
            (reason, wave) ->
                assertThat(wave.minutes()).containsExactly(Activity.unread(60, 60, reason)));
  }

  @Test
  void realWalksAreCountedWithinThreePercent() throws IOException {
    Optional<Path> folder = RealRecordings.find("oxford");
    assumeTrue(folder.isPresent(), RealRecordings.ABSENT);
    List<String> labels = Files.readAllLines(folder.get().resolve("labels.csv"));
    assertThat(labels.subList(1, labels.size()))
        .isNotEmpty()
        .allSatisfy(
            label -> {
              String[] cells = label.split(",");
              assertThat(Wave.read(folder.get().resolve(cells[0] + ".hea")).steps())
                  .isCloseTo(Integer.parseInt(cells[1]), withinPercentage(3));
            });
  }

  static double sine(double cycles) {
    return Math.sin(2 * Math.PI * cycles);
  }
}
