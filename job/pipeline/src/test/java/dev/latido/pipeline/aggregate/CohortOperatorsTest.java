package dev.latido.pipeline.aggregate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.connectors.message.OutputMessage;
import dev.latido.dsp.settings.Settings;
import dev.latido.pipeline.state.OutputSerializer;
import dev.latido.schema.AggregateRecord;
import dev.latido.schema.SingleObject;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;

class CohortOperatorsTest {
  @Test
  void manyPatientsOfOneCohortLeaveASubtaskAsOneRecordBeforeEachCheckpoint() throws Exception {
    try (var harness = new OneInputStreamOperatorTestHarness<>(new CohortCombiner())) {
      harness.setup(new CohortSerializer());
      harness.open();
      for (int i = 0; i < 10_000; i++) {
        harness.processElement(onePatient(), 0);
      }
      assertThat(harness.extractOutputValues()).isEmpty();
      harness.prepareSnapshotPreBarrier(1);
      assertThat(harness.extractOutputValues()).hasSize(1);
      assertThat(decode(harness.extractOutputValues().get(0).publish()).getPatientsReporting())
          .isEqualTo(10_000);
    }
  }

  @Test
  void aWindowClosesAfterItsGraceIsRevisedAndThenGoes() throws Exception {
    CohortFunction function = new CohortFunction(Settings.defaults(AggregateSettings.class), true);
    try (var harness =
        new KeyedOneInputStreamOperatorTestHarness<String, CohortWindow, OutputMessage>(
            new KeyedProcessOperator<>(function), CohortWindow::key, Types.STRING)) {
      harness.setup(new OutputSerializer());
      harness.open();
      harness.processElement(onePatient(), 0);
      harness.processWatermark(79_999);
      assertThat(harness.extractOutputValues()).isEmpty();
      harness.processWatermark(80_000);
      harness.processElement(onePatient(), 0);
      harness.processElement(onePatient(), 0);
      harness.processWatermark(100_000_000);
      assertThat(harness.extractOutputValues()).hasSize(2);
      AggregateRecord revised = decode(harness.extractOutputValues().get(1));
      assertThat(revised.getRevision()).isEqualTo(1);
      assertThat(revised.getPatientsReporting()).isEqualTo(3);
      assertThat(harness.numKeyedStateEntries() + harness.numEventTimeTimers()).isZero();
    }
  }

  private static CohortWindow onePatient() {
    CohortWindow change = new CohortWindow("all", 30, 60);
    change.tally().add(MinuteSums.Sum.PATIENTS, 1);
    return change;
  }

  private static AggregateRecord decode(OutputMessage message) throws Exception {
    return SingleObject.decode(message.value(), AggregateRecord.class);
  }
}
