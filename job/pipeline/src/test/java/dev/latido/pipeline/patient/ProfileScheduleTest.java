package dev.latido.pipeline.patient;

import static dev.latido.pipeline.patient.Sender.seconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.pipeline.input.Delivery;
import dev.latido.schema.MutedAlert;
import dev.latido.schema.PatientProfile;
import dev.latido.schema.RejectReason;
import dev.latido.schema.Spo2Calibration;
import dev.latido.schema.Topic;
import dev.latido.schema.VitalsRecord;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ProfileScheduleTest {
  private static final Scenario CALM = Scenario.seeded(9);

  @Test
  void aLimitAppliesFromItsArrivalUntilItsTombstone() {
    Delivery tombstone = new Delivery("p", Topic.PATIENTS, 0, 1, Sender.millis(90), new byte[0]);
    Delivery limit = Sender.profile(profile().setHeartRateHighBpm(60.0), 30);
    Bench bench = run(Sender.of(CALM, 130), limit, tombstone);
    List<Double> times =
        bench.alerts("HEART_RATE_HIGH").stream().map(a -> seconds(a.getTime())).toList();
    assertThat(times).hasSize(2);
    assertThat(times.get(0)).isBetween(30.0, 90.0);
    assertThat(times.get(1)).isGreaterThan(90);
    assertThat(bench.alerts("HEART_RATE_HIGH").get(0).getLimit()).isEqualTo(60);
  }

  @Test
  void aMuteExpiresByArrivalTimeWhateverTheDevicesClockSays() {
    Sender sender = Sender.of(CALM.with(Episode.pause(20, 7), Episode.pause(70, 7)), 90);
    sender.change(any -> true, one -> one.shiftStamp(-86_400));
    MutedAlert mute = new MutedAlert("asystole", Sender.START.plusSeconds(50));
    Bench bench = run(sender, Sender.profile(profile().setMuted(List.of(mute)), 0));
    assertThat(bench.alerts("ASYSTOLE")).hasSize(2);
    assertThat(seconds(bench.alerts("ASYSTOLE").get(0).getTime()) + 86_400).isBetween(70.0, 77.0);
  }

  @Test
  void aCalibrationReplacesTheCurveAndSurvivesARestore() {
    Spo2Calibration line =
        Spo2Calibration.newBuilder().setPolynomial(List.of(104.0, -25.0)).build();
    Bench bench = run(Sender.of(CALM, 60), Sender.profile(profile().setSpo2Calibration(line), 5));
    VitalsRecord last = bench.records(Topic.VITALS, VitalsRecord.class).get(28);
    assertThat(last.getSpo2Percent()).isCloseTo(104 - 25 * last.getSpo2Ratio(), within(0.1));
  }

  @Test
  void dischargeClearsAlertsAndStateAndRejectsLaterChunks() {
    Sender sender = Sender.of(CALM.with(Episode.pause(20, 30)), 40);
    Bench bench = run(sender, Sender.profile(profile().setDischarged(true), 30.5)).idle(100);
    assertThat(bench.alerts("ASYSTOLE")).extracting("state").containsExactly("RAISED", "CLEARED");
    assertThat(bench.alerts("DEVICE_SILENT")).isEmpty();
    assertThat(bench.rejections).containsOnly(RejectReason.DISCHARGED).hasSize(3 * 8);
    assertThat(bench.session.wakeMillis()).isEqualTo(PatientSession.NEVER);
  }

  @Test
  void aProfileOutlastsTheSilenceThatRemovesTheRest() {
    Bench bench = run(Sender.of(CALM, 10), Sender.profile(profile().setHeartRateHighBpm(60.0), 0));
    Sender back = Sender.of(CALM, 90);
    back.change(any -> true, one -> one.shiftStamp(200_000));
    back.change(any -> true, one -> one.arrivalSeconds += 200_000);
    assertThat(bench.idle(100_000).session.wakeMillis()).isEqualTo(PatientSession.NEVER);
    assertThat(bench.read(back.deliveries(), 0).alerts("HEART_RATE_HIGH")).hasSize(1);
  }

  private static PatientProfile.Builder profile() {
    return PatientProfile.newBuilder().setPatientId("p");
  }

  private static Bench run(Sender sender, Delivery... profiles) {
    List<Delivery> all = sender.deliveries();
    all.addAll(List.of(profiles));
    all.sort(Delivery.BY_ARRIVAL);
    return new Bench(Map.of()).read(all, all.size() / 2).idle(10);
  }
}
