package dev.latido.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.latido.connectors.recording.ReadOptions;
import dev.latido.connectors.recording.Recording;
import dev.latido.connectors.recording.Recordings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  private static final String VITALS =
      "patient_id,time_s,heart_rate_bpm,ecg_rate_bpm,pulse_rate_bpm,spo2_percent,breaths_per_min,heart_rate_quality,ecg_quality,ppg_quality";
  private static final String ALERTS =
      "patient_id,time_s,alert_id,type,state,priority,onset_s,value,unit";

  @TempDir Path folder;

  /** Twenty seconds in which lead V has a spike of 2 mV at each whole second. */
  private Recording recording(String id) throws IOException {
    String rows =
        IntStream.range(0, 2000)
            .mapToObj(i -> i * 10 + ",0," + (i % 100 == 0 ? 2 : 0) + "\n")
            .collect(Collectors.joining());
    return Recordings.open(
            Files.writeString(folder.resolve("in.csv"), "t_ms,II (mV),V (mV)\n" + rows),
            ReadOptions.NONE)
        .withPatientId(id);
  }

  private void results(String file, String... lines) throws IOException {
    Files.write(folder.resolve(file + ".csv"), List.of(lines));
  }

  @BeforeEach
  void emptyResults() throws IOException {
    for (String file : List.of("vitals", "alerts", "beats", "pulses", "pairs", "late-potentials")) {
      results(file, "patient_id");
    }
  }

  private static List<JsonNode> plots(String html, String titleStart) throws IOException {
    List<JsonNode> plots = new ArrayList<>();
    for (Matcher json = Pattern.compile("application/json\">([^<]*)<").matcher(html);
        json.find(); ) {
      plots.add(new ObjectMapper().readTree(json.group(1)));
    }
    return plots.stream()
        .filter(plot -> plot.path("title").asText().startsWith(titleStart))
        .toList();
  }

  private static String text(String html) {
    return html.replaceAll("<[^>]*>", " ").replaceAll(" +", " ");
  }

  @Test
  void showsAnAlertWithAStripOfTheBestLeadAndItsBeats() throws IOException {
    results(
        "vitals", VITALS, "'=<b>,2,50,50,,,,1,II:0.1 V:0.9,", "'=<b>,4,70,70,,,,1,II:0.1 V:0.9,");
    results(
        "alerts",
        ALERTS,
        "'=<b>,13,a,ASYSTOLE,RAISED,HIGH,9,4,s",
        "'=<b>,16,a,ASYSTOLE,CLEARED,HIGH,9,,");
    results("beats", "patient_id,time_s,label", "'=<b>,1,NORMAL", "'=<b>,7,NORMAL");

    String html =
        Report.html(folder, List.of(recording("=<b>")), List.of("gone.edf: no such file"));

    assertThat(text(html))
        .contains(
            "=&lt;b&gt; Asystole 1 0:00:20 2 – –",
            "High Asystole 4 s 0:00:09 0:00:13 0:00:16",
            "gone.edf: no such file");
    JsonNode series = plots(html, "Asystole: ECG").get(0).path("series");
    assertThat(series.path(0).path("name").asText()).isEqualTo("V");
    assertThat(series.path(1).path("x")).extracting(JsonNode::asDouble).containsExactly(7.0);
    assertThat(series.path(1).path("y")).extracting(JsonNode::asDouble).containsExactly(2.0);
  }

  @Test
  void givesTheLimitsOfAgreement() throws IOException {
    results("pairs", "patient_id,rr_ms,pp_ms", "a,,", "a,1000,990", "a,1000,1010", "a,1000,1030");
    // The differences have a mean of 10 and a deviation of 20.
    assertThat(Report.html(folder, List.of(recording("a")), List.of()))
        .contains("3 pairs: bias 10.0 ms, limits of agreement -29.2 to 49.2 ms, mean error 1.67%");
  }

  @Test
  void prefersAnAssessableLatePotentialStudyToALaterFailedOne() throws IOException {
    results(
        "late-potentials",
        "patient_id,time_s,filter,verdict,reason,qrsd_ms,las40_ms,rms40_uv,noise_uv,beats,wide_qrs,onset_ms,offset_ms,trace_start_ms,trace_rate_hz,magnitude_uv",
        "a,10,SIMSON,POSITIVE,,130,45,12,0.4,200,false,-40,90,-100,1000,1 2 3",
        "a,20,SIMSON,NOT_ASSESSABLE,TOO_NOISY,,,,,9,false,,,,,");
    String html = Report.html(folder, List.of(recording("a")), List.of());
    assertThat(text(html)).contains("a Simson Positive 0:00:10 130 45 12.0 0.40 200 1 of 2");
    assertThat(plots(html, "Averaged beat")).hasSize(1);
  }

  @Test
  void ofManyRecordingsListsAllAndDrawsStripsForTheMostUrgent() throws IOException {
    Recording one = recording("");
    List<Recording> many =
        IntStream.range(0, 400).mapToObj(n -> one.withPatientId("p" + n)).toList();
    results("alerts", ALERTS, "p399,13,a,ASYSTOLE,RAISED,HIGH,9,4,s");

    String html = Report.html(folder, many, List.of());

    assertThat(html)
        .contains("<details open><summary>p399", "<td>p398</td>")
        .hasSizeLessThan(600_000);
    assertThat(plots(html, "Asystole: ECG")).hasSize(1);
    assertThat(plots(html, "An example: ECG")).hasSize(39);
  }
}
