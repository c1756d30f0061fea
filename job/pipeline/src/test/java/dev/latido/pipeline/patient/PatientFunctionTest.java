package dev.latido.pipeline.patient;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.connectors.message.OutputMessage;
import dev.latido.dsp.state.StateIo;
import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.pipeline.state.OutputSerializer;
import dev.latido.schema.Topic;
import dev.latido.simulator.Scenario;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PatientFunctionTest {
  private static final SessionSettings SETTINGS = LatidoSettings.of(Map.of()).session(true);
  private static final Sender SENDER = Sender.of(Scenario.seeded(11), 40);

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void givesTheSessionsResultsAcrossASnapshotAndLeavesNoStateOrTimer(boolean topicByTopic)
      throws Exception {
    List<Delivery> order = SENDER.deliveries();
    if (topicByTopic) {
      order.sort(Comparator.comparing(Delivery::topic).reversed());
    }
    Bench seen = new Bench(Map.of());
    OperatorSubtaskState snapshot;
    try (var first = harness()) {
      first.open();
      feed(first, order.subList(0, 100), topicByTopic ? 80 : 0);
      snapshot = first.snapshot(1, 0);
      seen.messages.addAll(first.extractOutputValues());
    }
    try (var second = harness()) {
      second.initializeState(snapshot);
      second.open();
      feed(second, order.subList(100, 120), 0);
      second.processWatermark(Sender.millis(50));
      seen.messages.addAll(second.extractOutputValues());
      assertThat(seen.published())
          .isEqualTo(Bench.run(SENDER).published())
          .containsKey(Topic.PAIRS);

      second.processWatermark(Sender.millis(90_000));
      assertThat(second.getSideOutput(PatientFunction.ALERTS)).hasSize(2);
      assertThat(second.numKeyedStateEntries()).isZero();
      assertThat(second.numEventTimeTimers()).isZero();
    }
  }

  @Test
  void aCopyOfTheStateSharesNothingWithIt() {
    List<Delivery> all = SENDER.deliveries();
    SessionState original = new SessionState();
    Bench bench = new Bench(Map.of());
    bench.session = original.open("p", SETTINGS);
    bench.read(all.subList(0, 60), -1);
    byte[] before = StateIo.save(bench.session);

    SessionState copy = new SessionSerializer().copy(original);
    SessionState idle = new SessionSerializer().copy(original);
    bench.session = copy.open("p", SETTINGS);
    bench.read(all.subList(60, 120), -1);
    assertThat(StateIo.save(original.open("p", SETTINGS))).isEqualTo(before);

    bench.session = original.open("p", SETTINGS);
    bench.read(all.subList(60, 120), -1);
    assertThat(StateIo.save(idle.open("p", SETTINGS))).isEqualTo(before);
    assertThat(StateIo.save(bench.session)).isEqualTo(StateIo.save(copy.open("p", SETTINGS)));
  }

  private static void feed(
      KeyedOneInputStreamOperatorTestHarness<String, Delivery, OutputMessage> harness,
      List<Delivery> deliveries,
      int withoutWatermarks)
      throws Exception {
    List<Delivery> all = new ArrayList<>(deliveries);
    for (int i = 0; i < all.size(); i++) {
      if (i >= withoutWatermarks) {
        harness.processWatermark(all.get(i).arrivalMillis() - 1);
      }
      harness.processElement(all.get(i), all.get(i).arrivalMillis());
    }
  }

  private static KeyedOneInputStreamOperatorTestHarness<String, Delivery, OutputMessage> harness()
      throws Exception {
    var harness =
        new KeyedOneInputStreamOperatorTestHarness<String, Delivery, OutputMessage>(
            new KeyedProcessOperator<>(new PatientFunction(SETTINGS, "latido.")),
            Delivery::patientId,
            Types.STRING);
    harness.setup(new OutputSerializer());
    return harness;
  }
}
