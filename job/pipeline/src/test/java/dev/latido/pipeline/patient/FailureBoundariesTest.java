package dev.latido.pipeline.patient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.connectors.message.OutputMessage;
import dev.latido.pipeline.input.Delivery;
import dev.latido.schema.BeatRecord;
import dev.latido.schema.Modality;
import dev.latido.schema.RejectReason;
import dev.latido.schema.Topic;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A fault in ordering or publishing costs one patient a moment, and is told. */
class FailureBoundariesTest {
  private static final Scenario ARREST = Scenario.seeded(4).with(Episode.pause(20, 25));

  @Test
  void aFailureInOrderingRestartsTheStreamsAndLeavesAnOpenAlertOpen() {
    Bench bench =
        new Bench(Map.of()) {
          @Override
          public void gap() {
            throw new IllegalStateException("ordering broke");
          }
        };
    bench.mayFail = true;
    Sender sender = Sender.of(ARREST, 90).drop(one -> one.is(Modality.PPG) && one.within(28, 29));

    bench.read(sender.deliveries(), 100).idle(10);

    assertThat(bench.failures).hasSize(1);
    assertThat(bench.alerts("ORDERING_NOT_WATCHED"))
        .extracting("state")
        .containsExactly("RAISED", "CLEARED");
    assertThat(bench.alerts("ASYSTOLE")).hasSize(2);
    assertThat(Sender.seconds(bench.alerts("ASYSTOLE").get(1).getTime())).isBetween(45.0, 55.0);
    assertThat(
            bench.records(Topic.BEATS, BeatRecord.class).stream()
                .mapToDouble(beat -> Sender.seconds(beat.getTime()))
                .filter(t -> t > 50 && t < 89)
                .toArray())
        .containsExactly(ARREST.start().beatTimes(50, 89), within(0.02));
  }

  @Test
  void aResultThatCannotBePublishedIsLostAlone() {
    Bench bench =
        new Bench(Map.of()) {
          @Override
          public void result(OutputMessage message) {
            if (message.topic() == Topic.PULSES) {
              throw new IllegalStateException("no pulse can be written");
            }
            super.result(message);
          }
        };
    bench.mayFail = true;
    Sender sender = Sender.of(ARREST, 60);

    bench.read(sender.deliveries(), -1).idle(10);

    Bench plain = Bench.run(sender);
    assertThat(bench.alerts("PUBLISHING_NOT_WATCHED")).isNotEmpty();
    assertThat(bench.alerts("ASYSTOLE")).isEqualTo(plain.alerts("ASYSTOLE"));
    assertThat(bench.published().get(Topic.BEATS)).isEqualTo(plain.published().get(Topic.BEATS));
  }

  @ParameterizedTest
  @CsvSource({"ECG", "PATIENTS"})
  void aRecordThatCannotBeReadAfterAllIsRejectedAlone(Topic topic) {
    Sender sender = Sender.of(ARREST, 30);
    List<Delivery> all = sender.deliveries();
    all.add(30, new Delivery("p", topic, 1, 0, Sender.millis(10), new byte[] {1, 2, 3}));
    Bench bench = new Bench(Map.of());
    bench.mayFail = true;

    bench.read(all, -1).idle(10);

    assertThat(bench.rejections).containsExactly(RejectReason.ANALYSIS_FAILED);
    assertThat(bench.published()).isEqualTo(Bench.run(sender).published());
  }
}
