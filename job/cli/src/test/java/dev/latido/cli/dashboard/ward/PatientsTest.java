package dev.latido.cli.dashboard.ward;

import static dev.latido.cli.dashboard.Records.alert;
import static dev.latido.cli.dashboard.Records.vitals;
import static dev.latido.dsp.alarm.AlertType.ASYSTOLE;
import static dev.latido.dsp.alarm.AlertType.DEVICE_SILENT;
import static dev.latido.dsp.alarm.AlertType.IRREGULAR_RHYTHM;
import static dev.latido.dsp.alarm.AlertType.SPO2_LOW;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latido.cli.dashboard.Records;
import dev.latido.dsp.alarm.AlertType;
import dev.latido.pipeline.input.Profile;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.Waveform;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PatientsTest {
  private Instant now = Instant.parse("2026-03-01T10:00:00Z");
  private final Patients patients = new Patients(() -> now, Duration.ofSeconds(20));

  @Test
  void ordersByPriorityThenPatientBeforeEquipmentThenStaleness() {
    patients.add(vitals("a-calm", now, 70), now.toEpochMilli());
    patients.add(vitals("b-stale", now, 70), now.minusSeconds(21).toEpochMilli());
    add("c-low", IRREGULAR_RHYTHM, "1", "RAISED");
    add("d-technical", DEVICE_SILENT, "2", "RAISED");
    add("e-medium", SPO2_LOW, "3", "RAISED");
    add("f-high", IRREGULAR_RHYTHM, "4", "RAISED");
    add("f-high", ASYSTOLE, "5", "RAISED");

    assertThat(ids("", 1))
        .containsExactly("f-high", "e-medium", "d-technical", "c-low", "b-stale", "a-calm");
    JsonNode summary = patients.summary();
    assertThat(List.of("high", "medium", "low"))
        .map(priority -> summary.get(priority).asInt())
        .containsExactly(1, 2, 1);
  }

  @Test
  void aRepeatedAlertNeitherDoublesNorComesBack() {
    add("p", ASYSTOLE, "1", "RAISED");
    add("p", ASYSTOLE, "1", "RAISED");
    assertThat(alertIds("alerts")).containsExactly("1");

    add("p", ASYSTOLE, "1", "CLEARED");
    add("p", ASYSTOLE, "2", "RAISED");
    add("p", ASYSTOLE, "1", "RAISED");
    add("p", ASYSTOLE, "1", "CLEARED");
    assertThat(alertIds("alerts")).containsExactly("2");
    assertThat(alertIds("cleared_alerts")).containsExactly("1");
  }

  @Test
  void anAlertThatWasNeverClearedGivesWayToTheNextOfItsType() {
    add("p", SPO2_LOW, "orphan", "RAISED");
    add("p", SPO2_LOW, "next", "RAISED");
    add("p", SPO2_LOW, "next", "CLEARED");

    assertThat(alertIds("alerts")).isEmpty();
  }

  @Test
  void stalenessIgnoresTheDevicesClockAndATimestampFromTheFuture() {
    Instant future = Instant.parse("2099-01-01T00:00:00Z");
    patients.add(vitals("ahead", future, 70), future.toEpochMilli());
    patients.add(vitals("behind", Instant.EPOCH, 70), now.toEpochMilli());

    now = now.plusSeconds(19);
    assertThat(patients.summary().get("stale").asInt()).isZero();
    now = now.plusSeconds(2);
    assertThat(patients.summary().get("stale").asInt()).isEqualTo(2);
    assertThat(patients.summary().get("quiet").asBoolean()).isTrue();
  }

  @Test
  void onlyAnOpenAlertKeepsAPatientWhoIsNoLongerHeard() {
    patients.add(vitals("discharged", now, 70), now.toEpochMilli());
    add("silent", DEVICE_SILENT, "1", "RAISED");

    patients.forgetThoseWhoLeft(now.plusSeconds(540));
    assertThat(ids("", 1)).hasSize(2);
    patients.forgetThoseWhoLeft(now.plusSeconds(660));
    assertThat(ids("", 1)).containsExactly("silent");
  }

  @Test
  void searchIgnoresCaseAndAPageBeyondTheEndIsTheLast() {
    for (int i = 100; i < 130; i++) {
      patients.add(vitals("Bed " + i, now, 70), now.toEpochMilli());
    }

    assertThat(ids("bED 12", 1)).hasSize(10).startsWith("Bed 120");
    assertThat(ids("", 99)).hasSize(6).startsWith("Bed 124");
    assertThat(ids(".*", 1)).isEmpty();
  }

  @Test
  void aTrendHasGapsWhereNothingCameAndStartsAfreshWhenTheClockJumps() {
    patients.add(vitals("p", now, 60.04), 0);
    patients.add(vitals("p", now.plusSeconds(12), 80.5), 0);
    assertThat(trend()).endsWith("null,60.0,null,null,80.5]");

    patients.add(vitals("p", now.plusSeconds(1804), 90), 0);
    assertThat(trend()).startsWith("[null,80.5,null").endsWith("null,null,90.0]");

    patients.add(vitals("p", Instant.EPOCH.minusSeconds(2), 50), 0);
    assertThat(trend().replace("null,", "")).isEqualTo("[50.0]");
  }

  @Test
  void theEvidenceOfAnOpenAlertOutlastsThatOfClearedOnes() {
    Waveform megabyte = new Waveform(now, 250.0, Collections.nCopies(250_000, 1f));
    for (int i = 0; i < 40; i++) {
      AlertRecord raised = alert("p", i == 0 ? SPO2_LOW : ASYSTOLE, "id" + i, "RAISED");
      raised.setEcg(megabyte);
      patients.add(raised, now.toEpochMilli());
      if (i > 0) {
        add("p", ASYSTOLE, "id" + i, "CLEARED");
      }
    }

    assertThat(patients.evidence("id0").orElseThrow().at("/ecg/values").size()).isEqualTo(250_000);
    assertThat(patients.evidence("id1")).isEmpty();
    assertThat(patients.evidence("id39")).isPresent();
    assertThat(alertIds("cleared_alerts")).hasSize(12);
    assertThat(patients.patient("p").orElseThrow().toString().length()).isLessThan(20_000);
  }

  @Test
  void aFloodOfLowAlertsLeavesTheEvidenceOfAHighOne() {
    Waveform megabyte = new Waveform(now, 250.0, Collections.nCopies(250_000, 1f));
    for (int i = 0; i < 40; i++) {
      AlertRecord raised = alert("p" + i, i == 0 ? ASYSTOLE : IRREGULAR_RHYTHM, "id" + i, "RAISED");
      raised.setEcg(megabyte);
      patients.add(raised, now.toEpochMilli());
    }

    assertThat(patients.evidence("id0")).isPresent();
    assertThat(patients.evidence("id1")).isEmpty();
  }

  @Test
  void aFullWardSaysSoAndGrowsNoFurther() {
    for (int i = 0; i <= Patients.MOST_PATIENTS; i++) {
      add("p" + i, DEVICE_SILENT, "id" + i, "RAISED");
    }

    assertThat(patients.summary().get("patients").asInt()).isEqualTo(50_000);
    assertThat(patients.summary().get("full").asBoolean()).isTrue();
  }

  private void add(String patientId, AlertType type, String id, String state) {
    patients.add(alert(patientId, type, id, state), now.toEpochMilli());
  }

  private List<String> ids(String search, int page) {
    return patients.page(search, page).findValuesAsText("id");
  }

  private List<String> alertIds(String list) {
    return patients.patient("p").orElseThrow().get(list).findValuesAsText("alert_id");
  }

  private String trend() {
    return patients.patient("p").orElseThrow().at("/trend/heart_rate_bpm").toString();
  }

  @Test
  void anAlertFromBackfillLeavesALiveOneOfItsTypeOpen() {
    add("p", ASYSTOLE, "live", "RAISED");
    for (String state : List.of("RAISED", "CLEARED")) {
      AlertRecord past = Records.alert("p", ASYSTOLE, "past", state);
      past.setDelayed(true);
      patients.add(past, now.toEpochMilli());
    }

    assertThat(alertIds("alerts")).containsExactly("live");
  }

  @Test
  void aPatientWhoSendsSeldomIsStaleOnlyAfterTheirOwnTime() {
    patients.adopt(
        "p",
        new Profile(List.of(), Map.of(), null, Map.of(), false, Map.of(), Duration.ofMinutes(30)));
    patients.add(vitals("p", now, 70), now.toEpochMilli());

    now = now.plus(Duration.ofMinutes(29));
    patients.forgetThoseWhoLeft(now);
    assertThat(patients.summary().toString())
        .contains("\"patients\":1", "\"stale\":0", "\"quiet\":false");
    now = now.plus(Duration.ofMinutes(2));
    assertThat(patients.summary().get("stale").asInt()).isOne();
  }
}
