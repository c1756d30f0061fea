package dev.latido.connectors.recording;

import static dev.latido.connectors.recording.Fixtures.ecg;
import static dev.latido.connectors.recording.Fixtures.open;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.latido.schema.Modality;
import dev.latido.simulator.RealRecordings;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files that other people's programs and devices wrote. */
class RealSamplesTest {
  private static Path sample(String name) {
    Optional<Path> found = RealRecordings.find(name);
    assumeTrue(found.isPresent(), RealRecordings.ABSENT);
    return found.orElseThrow();
  }

  /** The first value is the header's initial value, less its baseline, over its gain. */
  @ParameterizedTest
  @CsvSource({
    "formats/03700181, 500, 600, 0.0226063",
    "formats/100_3chan, 360, 2.775, -0.145",
    "formats/3000003_0003, 125, 8.224, -0.172414",
    "formats/800, 128, 1800, -0.505",
    "formats/a103l.mat, 250, 330, -0.023596",
    "formats/test01_00s, 500, 8, 0.1",
    "formats/041s/041s, 500, 16, 0.084",
    "formats/s25047/s25047-2704-05-04-10-44, 125, 4345.92, -0.27907",
    "ptbdb-infarction/s0010_re, 1000, 38.4, -0.2445"
  })
  void wfdbRecordsMatchTheirChecksumsAndInitialValues(
      String name, double rateHz, double seconds, float first) {
    Recording recording = open(name.contains(".") ? sample(name) : sample(name + ".hea"));
    float[] lead = ecg(recording)[0];
    assertThat(recording.warnings()).isEmpty();
    assertThat(recording.streams().get(0).rateHz()).isEqualTo(rateHz);
    assertThat(recording.durationSeconds()).isCloseTo(seconds, within(1e-6));
    assertThat(lead[name.contains("s25047") ? 25_740 : 0]).isCloseTo(first, within(1e-5f));
  }

  @Test
  void allTenSampleFormatsMatchTheirChecksums() {
    String[] flags =
        IntStream.rangeClosed(1, 10)
            .boxed()
            .flatMap(n -> Stream.of("--channel", n + "=ecg"))
            .toArray(String[]::new);
    Recording recording = open(sample("formats/binformats.hea"), flags);
    assertThat(recording.warnings()).noneMatch(warning -> warning.contains("checksum"));
    assertThat(Arrays.stream(ecg(recording)).map(lead -> lead[0]))
        .containsExactly(
            -10.235f,
            -163.83f,
            -163.825f,
            -0.62f,
            -163.815f,
            -10.21f,
            -2.525f,
            -2.52f,
            -8388599 / 200f,
            (float) (-2147483638 / 200.0));
  }

  /** The sums of magnitudes come from decoding each file with NumPy. */
  @ParameterizedTest
  @CsvSource({
    "formats/edfPlusC.edf, ECG, 200, 20, 9.58328", "formats/edfPlusD.edf, ECG, 200, 20, 5.2708",
        "formats/bdfPlusC.bdf, ECG, 200, 20, 9.58141",
    "exports/opensignals-ecg.txt, ECG, 1000, 22.35, 1470.84",
        "exports/empatica-e4, PPG, 64, 156.22, 812909",
        "exports/empatica-e4, ACCELEROMETER, 32, 300, 13455.2",
    "exports/polar-verity, PPG, 54.748, 120.88, 5.43981e9",
        "exports/polar-verity, ACCELEROMETER, 51.706, 120.68, 9144.48",
        "oximetry/sit-stand.csv, ACCELEROMETER, 24.947, 668.82, 22110.5"
  })
  void otherFormatsNeedNoFlags(
      String name, Modality modality, double rateHz, double endSeconds, double sum) {
    Recording recording = open(sample(name));
    SignalStream stream = recording.stream(modality).orElseThrow();
    double found =
        Arrays.stream(recording.load(modality).samples())
            .flatMapToDouble(
                channel ->
                    IntStream.range(0, channel.length).mapToDouble(i -> Math.abs(channel[i])))
            .filter(Double::isFinite)
            .sum();
    assertThat(stream.rateHz()).isCloseTo(rateHz, within(0.003));
    assertThat(stream.endSeconds()).isCloseTo(endSeconds, within(0.01));
    assertThat(found).isCloseTo(sum, within(sum * 1e-5));
  }

  @ParameterizedTest
  @CsvSource({
    "formats/short_psg.edf, no usable channel",
    "formats/binformats.hea, no usable channel",
    "formats/mixedsignals.hea, FLAC",
    "exports/capnobase-300hz.csv, --rate 300",
    "exports/max30102-25hz.csv, --rate 25"
  })
  void theRestAreRefusedForATrueReason(String name, String reason) {
    Path file = sample(name);
    assertThatThrownBy(() -> open(file)).hasMessageContaining(reason);
  }
}
