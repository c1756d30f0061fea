package dev.latido.schema;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonInputTest {
  private static final String CHUNK =
      """
      {"patient_id": "p1", "device_id": "patch-1", "modality": "ECG", "start_time": "2027-01-01T08:00:00Z",
       "sample_rate_hz": 250, "channels": [{"label": "II", "scale": 2, "values": [0.01, 0.03, null]}]}""";

  private static final String PROFILE =
      """
      {"patient_id": "p1", "cohorts": ["a"], "silent_after": "10m", "spo2_calibration": {"polynomial": [110, -25]},
       "muted": [{"type": "SPO2_LOW", "until": 1800000000000000}]}""";

  private static final String STATUS =
      """
      {"patient_id": 7, "device_id": "d", "time": "2027-01-01 09:00:00+0100", "state": "not_worn", "qos": 1}""";

  private static <T extends SpecificRecord> T read(Topic topic, byte[] json, Class<T> type)
      throws BadRecordException {
    return SingleObject.decode(JsonInput.toSingleObject(topic.schema().orElseThrow(), json), type);
  }

  private static SampleChunk chunk(String json) throws BadRecordException {
    return read(Topic.ECG, json.getBytes(UTF_8), SampleChunk.class);
  }

  @Test
  void readsAChunkWithItsScaleAndAMissingSample() throws Exception {
    SampleChunk chunk = chunk(CHUNK);

    assertThat(chunk.getStartTime()).isEqualTo("2027-01-01T08:00:00Z");
    assertThat(Samples.unpack(chunk)[0]).containsExactly(0.02f, 0.06f, Float.NaN);
    assertThat(chunk("\uFEFF\r\n " + CHUNK.replace("\"2027-01-01T08:00:00Z\"", "1798790400000000")))
        .isEqualTo(chunk);
  }

  @Test
  void readsAProfileAndAStatus() throws Exception {
    PatientProfile profile = read(Topic.PATIENTS, PROFILE.getBytes(UTF_8), PatientProfile.class);

    assertThat(profile.getSilentAfter()).isEqualTo("10m");
    assertThat(profile.getSpo2Calibration().getPolynomial()).containsExactly(110.0, -25.0);
    assertThat(profile.getMuted().get(0).getUntil())
        .isEqualTo(Instant.ofEpochSecond(1_800_000_000));
    assertThat(read(Topic.DEVICES, STATUS.getBytes(UTF_8), DeviceStatus.class))
        .isEqualTo(
            new DeviceStatus(
                "7", "d", Instant.parse("2027-01-01T08:00:00Z"), DeviceState.NOT_WORN, null));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0.03 | \"x\" | channels[0].values[1] is \"x\", but must be a number or null",
        "\"values\" | \"samples\" | channels[0].values is missing",
        "\"device_id\" | \"device\" | device_id is missing",
        "00Z | 00 | start_time is \"2027-01-01T08:00:00\", but must be a time with a zone",
        "\"ECG\" | \"EEG\" | modality is \"EEG\", but must be one of [ECG, PPG, ACCELEROMETER]",
        "250 | [250] | sample_rate_hz is [250], but must be a number",
        "0.03 | NaN | malformed at /channels/0/values",
        "\"scale\" | \"label\" | Duplicate field 'label'",
        "p1 | \\ud800 | patient_id is",
        "}]} | }]} {} | malformed"
      })
  void aRejectionNamesTheField(String right, String wrong, String detail) {
    assertThatThrownBy(() -> chunk(CHUNK.replace(right, wrong)))
        .isInstanceOf(BadRecordException.class)
        .hasMessageContaining(detail);
  }

  @Test
  void aMisspeltLimitIsRefused() {
    assertThatThrownBy(
            () ->
                read(
                    Topic.PATIENTS,
                    PROFILE.replace("cohorts", "spo2_low").getBytes(UTF_8),
                    PatientProfile.class))
        .hasMessage("spo2_low is no field of a PatientProfile");
  }

  @Test
  void sizeAndDepthAreBounded() {
    assertThatThrownBy(() -> chunk(CHUNK + " ".repeat(1_000_000)))
        .hasMessageContaining("the limit is 1000000");
    assertThatThrownBy(() -> chunk("{\"a\":" + "[".repeat(100_000)))
        .isInstanceOf(BadRecordException.class);
  }

  @Property(tries = 6000, seed = "1")
  void anyDamageGivesARecordOrAShortRejection(@ForAll long seed) {
    Random random = new Random(seed);
    int kind = random.nextInt(3);
    StringBuilder json = new StringBuilder(List.of(CHUNK, PROFILE, STATUS).get(kind));
    List<String> pieces =
        List.of(
            "null",
            "[]",
            "{}",
            "1e999",
            "-1e39",
            "9223372036854775807",
            "99999999999999999999",
            "true",
            "\"\"",
            "[[1]]",
            "[null]",
            "\"+999999999-01-01T00:00:00Z\"",
            "0",
            "-1");
    for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
      List<java.util.regex.MatchResult> values =
          Pattern.compile("\"[^\"]*\"(?!:)|[-\\d.]+|\\[[^\\[\\]]*]")
              .matcher(json)
              .results()
              .toList();
      java.util.regex.MatchResult value = values.get(random.nextInt(values.size()));
      json.replace(value.start(), value.end(), pieces.get(random.nextInt(pieces.size())));
    }
    byte[] bytes = json.toString().getBytes(UTF_8);
    if (random.nextInt(3) == 0) {
      bytes[1 + random.nextInt(bytes.length - 1)] = (byte) random.nextInt();
      bytes =
          Arrays.copyOf(
              bytes, random.nextBoolean() ? bytes.length : 1 + random.nextInt(bytes.length));
    }
    try {
      SpecificRecord record =
          read(
              List.of(Topic.ECG, Topic.PATIENTS, Topic.DEVICES).get(kind),
              bytes,
              SpecificRecord.class);
      if (record instanceof SampleChunk chunk) {
        ChunkLimits.check(chunk);
        for (float sample : Samples.unpack(chunk)[0]) {
          assertThat(Math.abs(sample) > ChunkLimits.LARGEST_VALUE).isFalse();
        }
      }
    } catch (BadRecordException e) {
      assertThat(e.detail()).isNotBlank().hasSizeLessThan(400);
    }
  }
}
