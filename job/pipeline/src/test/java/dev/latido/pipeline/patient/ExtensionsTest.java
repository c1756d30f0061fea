package dev.latido.pipeline.patient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.latido.connectors.message.OutputMessage;
import dev.latido.connectors.message.RecordJson;
import dev.latido.dsp.settings.SettingException;
import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.input.Profile;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.BeatRecord;
import dev.latido.schema.MutedAlert;
import dev.latido.schema.PatientProfile;
import dev.latido.schema.PulseRecord;
import dev.latido.schema.RejectReason;
import dev.latido.schema.Topic;
import dev.latido.schema.TopicSpec;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What an extension adds, and that none of its faults reaches anything else. */
class ExtensionsTest {
  private static final Sender PAUSE = Sender.of(Scenario.seeded(4).with(Episode.pause(20, 12)), 70);
  private static final Bench PLAIN = Bench.run(PAUSE);

  private static Map<String, String> parts(String parts) {
    return Map.of("extensions.trial.parts", parts);
  }

  private static Bench bench(Map<String, String> values) {
    Bench bench = new Bench(values);
    bench.mayFail = true;
    return bench;
  }

  private static Bench run(Map<String, String> values) {
    return bench(values).read(PAUSE.deliveries(), -1).idle(10);
  }

  /** Runs with some parts, and after so many seconds is restored with others. */
  private static Bench upgraded(String before, int seconds, String after) {
    List<Delivery> all = PAUSE.deliveries();
    Bench bench = bench(parts(before)).read(all.subList(0, 3 * seconds), -1);
    bench.restore(LatidoSettings.of(parts(after)).session(true));
    return bench.read(all.subList(3 * seconds, all.size()), -1).idle(10);
  }

  private static void assertUndisturbed(Bench bench) {
    assertThat(bench.alerts("ASYSTOLE")).hasSize(2).isEqualTo(PLAIN.alerts("ASYSTOLE"));
    for (Topic topic : List.of(Topic.BEATS, Topic.PULSES, Topic.VITALS)) {
      assertThat(bench.published().get(topic)).isEqualTo(PLAIN.published().get(topic));
    }
  }

  @Test
  void aRuleThatAlwaysThrowsLeavesAsystoleOnTimeAndIsReportedOnce() {
    Bench bench = run(parts("throwing"));

    assertUndisturbed(bench);
    assertThat(Sender.seconds(bench.alerts("ASYSTOLE").get(0).getTime())).isBetween(23.0, 24.5);
    assertThat(bench.alerts("BROKEN_NOT_WATCHED"))
        .extracting("state", "kind")
        .containsExactly(tuple("RAISED", "TECHNICAL"));
    assertThat(bench.rejections).containsExactly(RejectReason.ANALYSIS_FAILED);
  }

  @Test
  void theAlertOfARuleThatThrowsStaysOpenUntilItHasWorkedForHalfAMinute() {
    Bench bench = run(parts("flaky"));

    assertUndisturbed(bench);
    assertThat(bench.log())
        .filteredOn(line -> line.startsWith("FLAKY"))
        .containsExactly(
            "FLAKY RAISED 5.0",
            "FLAKY_NOT_WATCHED RAISED 9.0",
            "FLAKY_NOT_WATCHED CLEARED 51.0",
            "FLAKY CLEARED 51.5");
  }

  @Test
  void aRuleKeepsItsStateWhenOthersComeAndGoAndWhenItsVersionRises() {
    Bench bench = upgraded("flaky,counting", 26, "throwing,counting-2");

    assertUndisturbed(bench);
    assertThat(bench.log()).contains("COUNTED RAISED 30.0");
  }

  @Test
  void theOpenAlertOfARuleThatWasDroppedIsCleared() {
    assertThat(upgraded("counting", 35, "").alerts("COUNTED"))
        .extracting("state")
        .containsExactly("RAISED", "CLEARED");
  }

  @ParameterizedTest
  @CsvSource({"counting-2, counting, COUNTED", "unsaveable, unsaveable, UNSAVED"})
  void aRuleWhoseStateIsUnreadableStartsAfreshAloneAndSaysSo(
      String before, String after, String type) {
    Bench bench = upgraded(before, 26, after);

    assertUndisturbed(bench);
    assertThat(bench.alerts(type + "_NOT_WATCHED")).hasSize(2);
    assertThat(Sender.seconds(bench.alerts(type).get(0).getTime())).isGreaterThan(50);
  }

  @Test
  void aProfileMutesAnExtensionsAlertByName() throws Exception {
    PatientProfile.Builder profile =
        PatientProfile.newBuilder()
            .setPatientId("p")
            .setMuted(List.of(new MutedAlert("counted", Sender.START.plusSeconds(45))));
    List<Delivery> all = PAUSE.deliveries();
    all.add(0, Sender.profile(profile, -5));
    byte[] value = all.get(0).value();

    Profile.check(value, LatidoSettings.of(parts("counting")).analysis().installed().rules());
    assertThatThrownBy(
            () -> Profile.check(value, LatidoSettings.of(Map.of()).analysis().installed().rules()))
        .hasMessageContaining("cannot be muted");
    assertThat(
            Sender.seconds(
                bench(parts("counting")).read(all, 100).alerts("COUNTED").get(0).getTime()))
        .isBetween(43.0, 46.0);
  }

  @Test
  void aMeasurePublishesOnItsOwnTopicAndMayBeAddedInMidStream() throws Exception {
    TopicSpec topic =
        LatidoSettings.of(parts("tilt")).topics().stream()
            .filter(one -> one.name().equals("tilt"))
            .findAny()
            .orElseThrow();
    Bench bench = upgraded("", 20, "tilt");

    List<String> rows = new ArrayList<>();
    for (OutputMessage message : bench.messages) {
      if (message.topicName().equals("tilt")) {
        rows.add(RecordJson.of(topic.decode(message.value())).toString());
      }
    }
    assertUndisturbed(bench);
    assertThat(rows).hasSize(50);
    assertThat(rows.get(49))
        .matches(
            "\\{.patient_id.:.p.,.time.:.2030-01-01T10:01:10Z.,.samples.:50,.mean_g.:[-.\\dE]+,.status.:.USABLE.}");
  }

  @Test
  void aMeasureThatWipesItsSamplesAndThrowsHarmsNoBeat() {
    Bench bench = run(parts("vandal"));

    assertUndisturbed(bench);
    assertThat(bench.alerts("VANDAL_NOT_WATCHED")).hasSize(1);
  }

  @Test
  void aChosenDetectorFindsTheBeatsAndIsRestored() {
    Bench bench =
        bench(Map.of("extensions.beat-detector", "metronome"))
            .read(PAUSE.deliveries(), 100)
            .idle(10);

    assertThat(bench.failures).isEmpty();
    assertThat(bench.records(Topic.BEATS, BeatRecord.class))
        .hasSizeBetween(67, 70)
        .filteredOn(beat -> beat.getRrMs() != null)
        .allMatch(beat -> Math.abs(beat.getRrMs() - 1000) < 200);
  }

  @Test
  void aDetectorThatThrowsGivesWayToTheBuiltInOne() {
    Bench bench =
        run(Map.of("extensions.beat-detector", "fragile", "extensions.pulse-detector", "fragile"));

    assertThat(Sender.seconds(bench.alerts("ASYSTOLE").get(0).getTime())).isBetween(23.0, 24.5);
    assertThat(bench.records(Topic.PULSES, PulseRecord.class)).hasSizeGreaterThan(50);
    assertThat(bench.alerts("ECG_NOT_WATCHED")).hasSize(2);
    assertThat(bench.alerts("PPG_NOT_WATCHED")).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "extensions.trial.part | x | the nearest is extensions.trial.parts",
        "extensions.trail.parts | x | the installed extensions are [activity, trial]",
        "extensions.trial.enabled | maybe | extensions.trial.enabled",
        "extensions.beat-detector | none | [fragile, metronome]",
        "extensions.trial.parts | clash | two rules raise the alert ASYSTOLE",
        "extensions.trial.parts | unpublishable | Unpublishable.values cannot be published",
        "extensions.trial.parts | nonsense | the extension trial cannot start"
      })
  void aMistakeStopsTheStartWithItsCause(String key, String value, String message) {
    assertThatThrownBy(() -> LatidoSettings.of(Map.of(key, value)))
        .isInstanceOf(SettingException.class)
        .hasMessageContaining(message);
  }

  @Test
  void anExtensionThatIsSwitchedOffAddsNothing() {
    assertThat(
            run(Map.of("extensions.trial.parts", "throwing", "extensions.trial.enabled", "false"))
                .published())
        .isEqualTo(PLAIN.published());
  }
}
