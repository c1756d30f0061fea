package dev.latido.cli.dashboard.signal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.latido.connectors.kafka.TopicReader;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.Modality;
import dev.latido.schema.SampleChunk;
import dev.latido.schema.SampleEncoding;
import dev.latido.schema.Samples;
import dev.latido.schema.Topic;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class WatchesTest {
  private static final Instant NOW = Instant.parse("2026-03-01T10:00:00Z");

  private final Watches watches = new Watches();

  @Test
  void topicsAreReadOnlyWhileSomeoneLooks() throws Exception {
    assertThat(watches.starts(NOW)).isEmpty();

    since(0);
    long watching = watches.version();
    assertThat(watches.starts(NOW).get(Topic.ECG)).isBefore(NOW.minusSeconds(20));
    assertThat(watches.wants("p")).isTrue();
    assertThat(watches.wants("another")).isFalse();

    watches.sweep(NOW.plusSeconds(30));
    assertThat(watches.version()).isNotEqualTo(watching);
    assertThat(watches.starts(NOW)).isEmpty();
  }

  @Test
  void aPageGetsEachChunkOnceEvenIfItIsReadAgain() throws Exception {
    since(0);
    add(0, 250, 1, 2);
    long cursor = since(0).get("cursor").asLong();
    add(0, 250, 1, 2);
    add(1, 250, 3, 4);

    assertThat(since(cursor).findValues("values")).hasToString("[[3.0,4.0]]");
  }

  @Test
  void aFastEcgIsAveragedDownAndKeepsItsTimeAndItsHoles() throws Exception {
    since(0);
    add(0, 1000, 1, 2, 3, 4, 5, Float.NaN, 7, 8, 9);

    JsonNode piece = since(0).at("/topics/ecg/0");
    assertThat(piece.get("sample_rate_hz").asDouble()).isEqualTo(250);
    assertThat(piece.get("time").asText()).isEqualTo("2026-03-01T10:00:00.001500Z");
    assertThat(piece.at("/channels/0/values")).hasToString("[2.5,null,9.0]");
  }

  @Test
  void aPageThatFellBehindGetsOnlyTheLatestSeconds() throws Exception {
    long cursor = since(0).get("cursor").asLong();
    for (int second = 0; second < 600; second++) {
      add(second, 250, second);
    }

    assertThat(since(cursor).at("/topics/ecg")).hasSize(26);
    assertThat(since(cursor).at("/topics/ecg/25/channels/0/values/0").asInt()).isEqualTo(599);
  }

  @Test
  void aFloodingDeviceFillsOnlyItsBudget() throws Exception {
    since(0);
    for (int millis = 0; millis < 100; millis++) {
      add(millis / 1000.0, 250, new float[10_000]);
    }

    assertThat(since(0).toString().length()).isBetween(400_000, 530_000);
  }

  @Test
  void oneWatchTooManyWaitsUntilAnotherIsIdle() {
    for (int i = 0; i < Watches.MOST_WATCHED; i++) {
      assertThat(watches.since("p" + i, 0, NOW)).isPresent();
    }

    assertThat(watches.since("late", 0, NOW.plusSeconds(1))).isEmpty();
    assertThat(watches.since("late", 0, NOW.plusSeconds(5))).isPresent();
  }

  private JsonNode since(long cursor) throws JsonProcessingException {
    return new ObjectMapper().readTree(watches.since("p", cursor, NOW).orElseThrow().toString());
  }

  private void add(double seconds, double rateHz, float... values) throws BadRecordException {
    Instant time = NOW.plusMillis(Math.round(1000 * seconds));
    SampleEncoding encoding = SampleEncoding.FLOAT32;
    var channels = List.of(Samples.pack("II", values, encoding, 1, 0));
    watches.accept(
        new TopicReader.Item(Topic.ECG, "p", time.toEpochMilli(), null),
        new SampleChunk("p", "device", Modality.ECG, time, rateHz, encoding, channels));
  }
}
