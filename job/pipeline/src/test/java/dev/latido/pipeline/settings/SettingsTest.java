package dev.latido.pipeline.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.latido.dsp.settings.SettingException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsNestedAndDottedKeysUnderAssignments(String charset) throws IOException {
    String text =
        """
        \uFEFF# A ward
        kafka:
          bootstrap-servers: [a:9092, b:9092]
          partitions: 8
          properties:
            ssl.keystore.password: 007
        streams.silent-after: 1.5m
        """;
    Path file = folder.resolve("latido.yaml");
    Files.writeString(file, text.replace("\n", "\r\n"), Charset.forName(charset));
    LatidoSettings settings =
        LatidoSettings.of(SettingSources.gather(file, List.of("kafka.partitions=12")));
    assertThat(settings.kafka().bootstrapServers()).isEqualTo("a:9092,b:9092");
    assertThat(settings.kafka().partitions()).isEqualTo(12);
    assertThat(settings.kafka().properties()).isEqualTo(Map.of("ssl.keystore.password", "007"));
    assertThat(settings.streams().silentAfter()).isEqualTo(Duration.ofSeconds(90));
    assertThat(settings + " " + settings.kafka().cluster()).doesNotContain("007");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ecg.detecter=level | no setting ecg.detecter; the nearest is ecg.detector",
        "motion.filter=kalman | setting motion.filter: \"kalman\" is not one of",
        "kafka.partitions=1.5 | \"1.5\" is not a whole number",
        "kafka.partitions=0 | it must be at least 1",
        "streams.hole-wait=soon | \"soon\" is not a duration",
        "streams.hole-wait=30s | must each be at least the one before",
        "fhir.enabled=maybe | \"maybe\" is not true or false",
        "kafka.bootstrap-servers=localhost | not a list of brokers",
        "verbose | --set takes KEY=VALUE"
      })
  void saysWhatIsWrongWithASetting(String assignment, String message) {
    assertThatThrownBy(() -> LatidoSettings.of(SettingSources.gather(null, List.of(assignment))))
        .isInstanceOf(SettingException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aBrokenFileGetsItsLineButNotItsText() throws IOException {
    Path file = Files.writeString(folder.resolve("a.yaml"), "kafka:\n  password: hunter2: x\n");
    assertThatThrownBy(() -> SettingSources.gather(file, List.of()))
        .hasMessageContaining("a.yaml line 2")
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void aNoBreakSpaceInAKeyOrAnIndentIsNamed(@TempDir Path folder) throws IOException {
    for (String text :
        List.of(
            "kafka:\n\u00a0\u00a0partitions: 3\n",
            "kafka:\n  partitions:\u00a03\n",
            "kafka:\n  read-ahead: 9s\n  partitions:\u00a03\n",
            "kafka\u00a0:\n  partitions: 3\n",
            "kafka:\n  partitions:\u00a0 3\n  read-ahead: 9s\n")) {
      Path file = Files.writeString(folder.resolve("latido.yaml"), text);
      assertThatThrownBy(() -> SettingSources.gather(file, List.of()))
          .as(text)
          .hasMessageContaining("line")
          .hasMessageContaining("no-break space");
    }
  }
}
