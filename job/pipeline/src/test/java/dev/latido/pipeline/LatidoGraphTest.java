package dev.latido.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.latido.connectors.message.InputMessage;
import dev.latido.pipeline.patient.Sender;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.pipeline.state.VersionedSerializer;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.PatientProfile;
import dev.latido.schema.RejectedRecord;
import dev.latido.schema.SingleObject;
import dev.latido.schema.Topic;
import dev.latido.simulator.Scenario;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.streaming.api.graph.StreamNode;
import org.junit.jupiter.api.Test;

class LatidoGraphTest {
  private static final Scenario CALM = Scenario.seeded(2);

  @Test
  void everyOperatorHasAUidAndNoTypeFallsBackToKryo() {
    StreamGraph graph = GraphRun.environment(Map.of()).getStreamGraph();
    assertThat(graph.getExecutionConfig().getSerializerConfig().hasGenericTypesDisabled()).isTrue();
    for (StreamNode node : graph.getStreamNodes()) {
      assertThat(node.getTransformationUID()).as(node.getOperatorName()).isNotNull();
      assertThat(node.getTypeSerializersIn()).allMatch(VersionedSerializer.class::isInstance);
    }
    assertThat(graph.getJobGraph().getNumberOfVertices())
        .as("tasks: three between the shuffles, and two for sinks that commit")
        .isEqualTo(5);
  }

  @Test
  void theClustersCheckpointSettingsStandUnlessTheUserSetsOthers() {
    Map<String, String> cluster =
        Map.of("execution.checkpointing.interval", "45 s", "parallelism.default", "7");
    assertThat(configured(Map.of(), Map.of()).getCheckpointInterval()).isEqualTo(10_000);
    assertThat(configured(cluster, Map.of()).getCheckpointInterval()).isEqualTo(45_000);
    assertThat(configured(cluster, Map.of()).getParallelism()).isEqualTo(7);
    assertThat(configured(cluster, Map.of("flink.parallelism.default", "3")).getParallelism())
        .isEqualTo(3);
    assertThatThrownBy(() -> configured(cluster, Map.of("flink.pipeline.max-parallelism", "8")))
        .hasMessageContaining("needs it at 720");
  }

  @Test
  void badRecordsAndAFloodAreRejectedAndChangeNobodysResultsAtAnyParallelism() throws Exception {
    List<InputMessage> good = new ArrayList<>();
    for (String id : List.of("a", "b", "c")) {
      good.addAll(messages(new Sender(id, CALM, 30, () -> 1)));
    }
    byte[] chunk = good.get(0).value();
    byte[] huge = new byte[2_000_000];
    List<InputMessage> mixed = new ArrayList<>(good);
    mixed.add(bad(Topic.ECG, 1, "a", "{\"not\": \"avro\"}".getBytes(UTF_8)));
    mixed.add(bad(Topic.ECG, 2, "a", Arrays.copyOf(chunk, 100)));
    mixed.add(bad(Topic.PPG, 3, "a", chunk));
    mixed.add(bad(Topic.ECG, 4, "b", chunk));
    mixed.add(bad(Topic.ECG, 5, "a", null));
    mixed.add(bad(Topic.ECG, 6, "a", huge));
    Sender flood = new Sender("flood", CALM, 2000, () -> 2);
    mixed.addAll(messages(flood.change(any -> true, one -> one.arrivalSeconds = 12)));

    Map<String, String> settings = Map.of("streams.flood-burst-megabytes", "1");
    GraphRun disturbed = GraphRun.of(mixed, 2, settings);
    List<RejectedRecord> rejected = disturbed.records(Topic.REJECTED, RejectedRecord.class);
    assertThat(rejected.stream().filter(one -> one.getPartition() == 3))
        .extracting("offset", "reason", "topic")
        .containsExactly(
            tuple(1L, "UNDECODABLE", "latido.ecg"),
            tuple(2L, "UNDECODABLE", "latido.ecg"),
            tuple(3L, "WRONG_TOPIC", "latido.ppg"),
            tuple(4L, "BAD_ID", "latido.ecg"),
            tuple(5L, "UNDECODABLE", "latido.ecg"),
            tuple(6L, "UNDECODABLE", "latido.ecg"));
    assertThat(rejected).anyMatch(one -> ByteBuffer.wrap(chunk).equals(one.getValue()));
    assertThat(rejected).anyMatch(one -> one.getReason().equals("FLOOD"));
    assertThat(disturbed.output()).allMatch(message -> message.value().length < 1_000_000);
    GraphRun calm = GraphRun.of(good, 1, settings);
    for (String id : List.of("a", "b", "c")) {
      assertThat(resultsOf(id, disturbed)).isEqualTo(resultsOf(id, calm)).hasSizeGreaterThan(100);
    }
  }

  @Test
  void aBadProfileIsRejectedAndTheOldOneStays() throws Exception {
    List<InputMessage> all = new ArrayList<>(messages(new Sender("a", CALM, 90, () -> 1)));
    PatientProfile.Builder profile = PatientProfile.newBuilder().setPatientId("a");
    all.add(GraphRun.message(Sender.profile(profile.setHeartRateHighBpm(60.0), 0)));
    all.add(
        bad(
            Topic.PATIENTS,
            1,
            "a",
            SingleObject.encode(profile.setHeartRateHighBpm(999.0).build())));
    GraphRun run = GraphRun.of(all, 1, Map.of());
    assertThat(run.records(Topic.REJECTED, RejectedRecord.class))
        .extracting("reason", "detail")
        .containsExactly(tuple("BAD_PROFILE", "heart_rate_high_bpm is 999.0; use 60 to 250"));
    assertThat(run.records(Topic.ALERTS, AlertRecord.class))
        .extracting("type", "state", "limit")
        .contains(tuple("HEART_RATE_HIGH", "RAISED", 60.0));
  }

  private static StreamExecutionEnvironment configured(
      Map<String, String> cluster, Map<String, String> values) {
    StreamExecutionEnvironment env = new StreamExecutionEnvironment(Configuration.fromMap(cluster));
    FlinkOptions.apply(env, LatidoSettings.of(values));
    return env;
  }

  private static List<String> resultsOf(String patientId, GraphRun run) {
    return run.output().stream()
        .filter(message -> message.key().equals(patientId) && message.topic() != Topic.REJECTED)
        .map(message -> HexFormat.of().formatHex(message.value()))
        .sorted()
        .toList();
  }

  private static List<InputMessage> messages(Sender sender) {
    return sender.deliveries().stream().map(GraphRun::message).toList();
  }

  private static InputMessage bad(Topic topic, long offset, String key, byte[] value) {
    return new InputMessage(topic, 3, offset, Sender.millis(10), key.getBytes(UTF_8), value);
  }
}
