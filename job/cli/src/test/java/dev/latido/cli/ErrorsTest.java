package dev.latido.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.cli.local.DataFolder;
import dev.latido.cli.local.EmbeddedBroker;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What goes wrong gets one clear line, no stack trace, and the contract's exit code. */
class ErrorsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "analyze absent.hea --out x | absent.hea",
        "analyze | Missing required parameter",
        "analyse x | Unmatched argument",
        "demo --set ecg.detector=best | setting ecg.detector: \"best\" is not one of",
        "demo --config absent.yaml | absent.yaml: no such file",
        "demo --duration soon | \"soon\" is not a duration",
        "tail vital | there is no topic vital; choose from",
        "simulate --patients 0 | --patients must be from 1",
        "simulate --speed=-1 | --speed must be above 0",
        "run --kafka-port 70000 | --kafka-port must be from 0",
        "patients apply absent.yaml | absent.yaml: no such file"
      })
  void wrongUsageOrInputExitsWithTwo(String command, String message) {
    assertOneLine(Run.of((Object[]) command.split(" ")), 2, message);
  }

  @Test
  void aBrokerThatIsNotThereExitsWithOne() {
    String nobody = "127.0.0.1:" + EmbeddedBroker.freePort(0);
    Run run =
        Run.of(
            "tail",
            "vitals",
            "--bootstrap-servers=" + nobody,
            "--set=kafka.properties.default.api.timeout.ms=300",
            "--set=kafka.properties.request.timeout.ms=300");
    assertOneLine(run, 1, "cannot reach Kafka at " + nobody + ": it does not answer");
  }

  @Test
  void aMalformedLoginIsNotEchoed() {
    Run run =
        Run.of(
            "topics",
            "create",
            "--bootstrap-servers=127.0.0.1:" + EmbeddedBroker.freePort(0),
            "--set=kafka.properties.security.protocol=SASL_PLAINTEXT",
            "--set=kafka.properties.sasl.jaas.config=Login required password= x hunter2;");
    assertOneLine(run, 1, "sasl.jaas.config is malformed");
    assertThat(run.err()).doesNotContain("hunter2");
  }

  @Test
  void aPortOrAFolderInUseIsNamed() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Run run = Run.of("run", "--kafka-port", taken.getLocalPort(), "--data-dir", folder);
      assertOneLine(run, 1, "cannot listen on port " + taken.getLocalPort());
    }
    try (DataFolder unused = DataFolder.open(folder)) {
      assertOneLine(Run.of("run", "--data-dir", folder), 2, "is in use by another run");
    }
  }

  private static void assertOneLine(Run run, int code, String message) {
    assertThat(run.err().lines())
        .singleElement()
        .asString()
        .startsWith("latido: ")
        .contains(message);
    assertThat(run.out()).isEmpty();
    assertThat(run.code()).isEqualTo(code);
  }
}
