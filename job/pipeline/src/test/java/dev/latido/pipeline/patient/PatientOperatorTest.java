package dev.latido.pipeline.patient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.latido.connectors.message.InputMessage;
import dev.latido.connectors.message.OutputMessage;
import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.pipeline.state.OutputSerializer;
import dev.latido.schema.PatientProfile;
import dev.latido.schema.RejectedRecord;
import dev.latido.schema.StatusRecord;
import dev.latido.schema.Topic;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.state.memory.MemCheckpointStreamFactory;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFinalizer;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFutures;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PatientOperatorTest {
  private static final SessionSettings SETTINGS = LatidoSettings.of(Map.of()).session(true);
  private static final Sender SENDER = Sender.of(Scenario.seeded(11), 40);
  private static final long LIVE = 500;
  private static final long AN_HOUR_BEHIND = 3_600_000;

  /** The operator, with a wall clock that stands a fixed time after the records' arrival. */
  private static final class Harness
      extends KeyedOneInputStreamOperatorTestHarness<String, Delivery, OutputMessage> {
    private final long lagMillis;

    Harness(long lagMillis, OperatorSubtaskState snapshot) throws Exception {
      this(lagMillis, snapshot, false);
    }

    Harness(long lagMillis, OperatorSubtaskState snapshot, boolean watchesItself) throws Exception {
      this(lagMillis, snapshot, watchesItself, Set.of());
    }

    Harness(
        long lagMillis, OperatorSubtaskState snapshot, boolean watchesItself, Set<String> unwritten)
        throws Exception {
      super(
          new PatientOperator(SETTINGS, "latido.", watchesItself, unwritten),
          Delivery::patientId,
          Types.STRING);
      this.lagMillis = lagMillis;
      setup(new OutputSerializer());
      if (snapshot != null) {
        initializeState(snapshot);
      }
      setProcessingTime(watchesItself ? Sender.millis(0) + lagMillis : 0);
      open();
    }

    void feed(List<Delivery> deliveries) throws Exception {
      for (Delivery delivery : deliveries) {
        pass(delivery.arrivalMillis() - 1);
        processElement(delivery, delivery.arrivalMillis());
      }
    }

    /** A job that is behind works through a second of arrival time in a tenth of one. */
    void pass(long watermarkMillis) throws Exception {
      long saved = lagMillis == LIVE ? 0 : (watermarkMillis - Sender.millis(0)) * 9 / 10;
      setProcessingTime(Math.max(getProcessingTime(), watermarkMillis + lagMillis - saved));
      processWatermark(watermarkMillis);
    }

    /** Takes a checkpoint's synchronous part only. */
    OperatorSnapshotFutures begin(long id) throws Exception {
      prepareSnapshotPreBarrier(id);
      return getOperator()
          .snapshotState(
              id,
              0,
              CheckpointOptions.forCheckpointWithDefaultLocation(),
              new MemCheckpointStreamFactory(1 << 20));
    }

    OperatorSubtaskState checkpoint(long id) throws Exception {
      prepareSnapshotPreBarrier(id);
      return snapshot(id, 0);
    }
  }

  @ParameterizedTest
  @CsvSource({"false, 500", "true, 500", "false, 3600000", "true, 3600000"})
  void givesTheSessionsResultsAcrossASnapshotAndLeavesNoStateOrTimer(
      boolean topicByTopic, long lagMillis) throws Exception {
    List<Delivery> order = SENDER.deliveries();
    int withoutWatermarks = topicByTopic ? 80 : 0;
    if (topicByTopic) {
      order.sort(Comparator.comparing(Delivery::topic).reversed());
    }
    Bench seen = new Bench(Map.of());
    OperatorSubtaskState snapshot;
    try (Harness first = new Harness(lagMillis, null)) {
      for (Delivery early : order.subList(0, withoutWatermarks)) {
        first.processElement(early, early.arrivalMillis());
      }
      first.feed(order.subList(withoutWatermarks, 90));
      first.checkpoint(1);
      first.feed(order.subList(90, 100));
      snapshot = first.checkpoint(2);
      seen.messages.addAll(first.extractOutputValues());
    }
    try (Harness second = new Harness(lagMillis, snapshot)) {
      second.feed(order.subList(100, 120));
      second.pass(Sender.millis(55));
      second.checkpoint(3);
      seen.messages.addAll(second.extractOutputValues());
      assertThat(seen.published())
          .isEqualTo(Bench.run(SENDER).published())
          .containsKey(Topic.PAIRS);

      second.pass(Sender.millis(90_000));
      second.checkpoint(4);
      assertThat(second.getSideOutput(PatientOperator.ALERTS))
          .extracting(one -> one.getValue().topicName())
          .containsExactly("alerts", "incidents", "alerts", "incidents", "incidents");
      assertThat(second.numKeyedStateEntries()).isZero();
      assertThat(second.getProcessingTimeService().getNumActiveTimers()).isZero();
    }
  }

  @ParameterizedTest
  @CsvSource({"0", "1", "2"})
  void twoCheckpointsInFlightHoldTheSessionAsItWasWheneverTheyAreWritten(int writtenAtOnce)
      throws Exception {
    List<Delivery> all = SENDER.deliveries();
    List<OutputMessage> before;
    List<OperatorSubtaskState> snapshots = new ArrayList<>();
    try (Harness first = new Harness(LIVE, null)) {
      first.feed(all.subList(0, 60));
      List<OperatorSnapshotFutures> begun = List.of(first.begin(1), first.begin(2));
      before = first.extractOutputValues();
      for (OperatorSnapshotFutures early : begun.subList(0, writtenAtOnce)) {
        snapshots.add(OperatorSnapshotFinalizer.create(early).getJobManagerOwnedState());
      }
      first.feed(all.subList(60, 120));
      for (OperatorSnapshotFutures late : begun.subList(writtenAtOnce, 2)) {
        snapshots.add(OperatorSnapshotFinalizer.create(late).getJobManagerOwnedState());
      }
    }
    for (OperatorSubtaskState snapshot : snapshots) {
      Bench seen = new Bench(Map.of());
      seen.messages.addAll(before);
      try (Harness second = new Harness(LIVE, snapshot)) {
        second.feed(all.subList(60, 120));
        second.pass(Sender.millis(50));
        seen.messages.addAll(second.extractOutputValues());
      }
      assertThat(seen.published()).isEqualTo(Bench.run(SENDER).published());
    }
  }

  @Test
  void aRestoredPatientWhoSendsNothingMoreIsReportedSilent() throws Exception {
    OperatorSubtaskState snapshot;
    try (Harness first = new Harness(LIVE, null)) {
      first.feed(SENDER.deliveries());
      first.checkpoint(1);
      snapshot = first.checkpoint(2);
    }
    try (Harness second = new Harness(LIVE, snapshot)) {
      second.pass(Sender.millis(41));
      assertThat(second.getSideOutput(PatientOperator.ALERTS)).isNull();

      second.pass(Sender.millis(400));
      Bench seen = new Bench(Map.of());
      second.getSideOutput(PatientOperator.ALERTS).forEach(a -> seen.messages.add(a.getValue()));
      assertThat(seen.alerts("DEVICE_SILENT")).hasSize(1);
    }
  }

  @Test
  void aProfileWithNoStreamsIsKeptThroughRestores() throws Exception {
    OperatorSubtaskState snapshot = null;
    for (int run = 1; run <= 2; run++) {
      try (Harness idle = new Harness(LIVE, snapshot)) {
        if (run == 1) {
          PatientProfile.Builder profile =
              PatientProfile.newBuilder().setPatientId("p").setDischarged(true);
          idle.feed(List.of(Sender.profile(profile, -60)));
        }
        idle.pass(Sender.millis(-30 + run));
        snapshot = idle.checkpoint(run);
      }
    }
    try (Harness last = new Harness(LIVE, snapshot)) {
      last.feed(SENDER.deliveries().subList(0, 6));
      last.pass(Sender.millis(10));
      Bench seen = new Bench(Map.of());
      seen.messages.addAll(last.extractOutputValues());
      assertThat(seen.records(Topic.REJECTED, RejectedRecord.class))
          .hasSize(6)
          .allMatch(record -> record.getReason().equals("DISCHARGED"));
    }
  }

  @Test
  void patientsWhoseIdsHashAlikeKeepTheirOwnResults() throws Exception {
    Map<String, Sender> senders =
        Map.of(
            "Aa", new Sender("Aa", Scenario.seeded(1), 20, () -> 1),
            "BB", new Sender("BB", Scenario.seeded(2).heartRate(100), 14, () -> 1));
    assertThat("Aa").hasSameHashCodeAs("BB");
    List<Delivery> both = new ArrayList<>();
    senders.values().forEach(sender -> both.addAll(sender.deliveries()));
    both.sort(Delivery.BY_ARRIVAL);

    List<String> together = resultsOf(both);
    for (String id : senders.keySet()) {
      assertThat(together)
          .filteredOn(result -> result.startsWith(id))
          .hasSizeGreaterThan(40)
          .isEqualTo(
              resultsOf(senders.get(id).deliveries()).stream()
                  .filter(result -> result.startsWith(id))
                  .toList());
    }
  }

  @Test
  void aLiveRecordWaitsAFewMillisecondsWithNoFurtherInput() throws Exception {
    try (Harness live = new Harness(LIVE, null)) {
      live.feed(SENDER.deliveries().subList(0, 30));
      int before = live.extractOutputValues().size();

      live.setProcessingTime(live.getProcessingTime() + 15);
      assertThat(live.extractOutputValues()).hasSizeGreaterThan(before);
      int after = live.extractOutputValues().size();
      live.checkpoint(1);
      assertThat(live.extractOutputValues()).hasSize(after);
    }
  }

  @Test
  void theWatermarkNeverPassesARecordThatStillWaits() throws Exception {
    List<Delivery> all = SENDER.deliveries();
    try (Harness behind = new Harness(AN_HOUR_BEHIND, null)) {
      behind.feed(all.subList(0, 30));
      behind.checkpoint(1);
      behind.feed(all.subList(30, 36));
      assertThat(lastWatermark(behind)).isEqualTo(Sender.millis(11) - 1);

      behind.getOneInputOperator().processWatermarkStatus(WatermarkStatus.IDLE);
      assertThat(lastWatermark(behind)).isEqualTo(Sender.millis(12) - 1);
    }
  }

  @Test
  void aFloodFromOnePatientIsNotGathered() throws Exception {
    try (Harness behind = new Harness(AN_HOUR_BEHIND, null)) {
      behind.setProcessingTime(Sender.millis(3600));
      for (Delivery delivery : SENDER.deliveries()) {
        behind.processWatermark(delivery.arrivalMillis() - 1);
        behind.processElement(delivery, delivery.arrivalMillis());
      }
      assertThat(lastWatermark(behind)).isGreaterThan(Sender.millis(35));
    }
  }

  private static long lastWatermark(Harness harness) {
    return harness.getOutput().stream()
        .filter(Watermark.class::isInstance)
        .mapToLong(mark -> ((Watermark) mark).getTimestamp())
        .max()
        .orElseThrow();
  }

  private static List<String> resultsOf(List<Delivery> deliveries) throws Exception {
    try (Harness harness = new Harness(AN_HOUR_BEHIND, null)) {
      harness.feed(deliveries);
      harness.pass(Sender.millis(35));
      harness.checkpoint(1);
      return harness.extractOutputValues().stream()
          .map(message -> message.key() + " " + Arrays.toString(message.value()))
          .toList();
    }
  }

  @ParameterizedTest
  @CsvSource({"500, false", "3600000, true"})
  void oneThatWatchesItselfSendsHeartbeatsAndMarksWhatItIsLateWith(long lagMillis, boolean late)
      throws Exception {
    Bench seen = new Bench(Map.of());
    try (Harness harness = new Harness(lagMillis, null, true)) {
      harness.processElement(
          new Delivery("0", Topic.PPG, 3, InputMessage.OUTAGE_BEGINS, 0, new byte[0]), 0);
      harness.feed(Sender.of(Scenario.seeded(1).with(Episode.pause(10, 8)), 20).deliveries());
      harness.checkpoint(1);
      harness
          .getSideOutput(PatientOperator.ALERTS)
          .forEach(one -> seen.messages.add(one.getValue()));
    }

    assertThat(seen.alerts("ASYSTOLE")).extracting("delayed").containsExactly(late);
    assertThat(seen.records(Topic.STATUS, StatusRecord.class))
        .last()
        .extracting("unreachablePartitions")
        .isEqualTo(List.of("latido.ppg-3"));
  }

  @ParameterizedTest
  @CsvSource({"500, 50, false", "3600000, 5, false", "3600000, 50, true"})
  void onlyAJobThatIsBehindPutsOffBackfillAndOnlyAStormOfIt(
      long lagMillis, int phones, boolean putOff) throws Exception {
    List<Delivery> all = new ArrayList<>();
    for (int phone = 0; phone < phones; phone++) {
      all.addAll(
          new Sender("p" + phone, Scenario.seeded(1), 220, () -> 1)
              .change(one -> one.within(0, 180), one -> one.arrivalSeconds = 190)
              .deliveries());
    }
    all.sort(Delivery.BY_ARRIVAL);
    Bench seen = new Bench(Map.of());
    try (Harness harness = new Harness(lagMillis, null, true)) {
      harness.feed(all);
      for (int second = 221; second < 330; second++) {
        harness.pass(Sender.millis(second));
      }
      harness
          .getSideOutput(PatientOperator.ALERTS)
          .forEach(one -> seen.messages.add(one.getValue()));
      assertThat(
              harness.extractOutputValues().stream()
                  .filter(one -> one.topicName().equals("backfill.beats"))
                  .map(OutputMessage::key)
                  .distinct())
          .hasSize(phones);
    }
    List<StatusRecord> heartbeats = seen.records(Topic.STATUS, StatusRecord.class);
    assertThat(heartbeats.stream().anyMatch(one -> one.getDeferred().contains("BACKFILL")))
        .isEqualTo(putOff);
    assertThat(heartbeats.get(heartbeats.size() - 1).getDeferred()).isEmpty();
  }

  @Test
  void aTopicThatIsOffLosesItsOwnRecordsAlone() throws Exception {
    List<List<String>> topics = new ArrayList<>();
    for (String off : List.of("", "beats,pairs")) {
      try (Harness harness =
          new Harness(
              LIVE,
              null,
              false,
              LatidoSettings.of(Map.of("results.off", off)).results().unwritten())) {
        harness.feed(SENDER.deliveries());
        topics.add(harness.extractOutputValues().stream().map(OutputMessage::topicName).toList());
      }
    }
    assertThat(topics.get(0)).contains("beats", "pairs", "vitals");
    assertThat(topics.get(1))
        .isEqualTo(topics.get(0).stream().filter(name -> !name.matches("beats|pairs")).toList());
    assertThatThrownBy(() -> LatidoSettings.of(Map.of("results.off", "alerts")))
        .hasMessageContaining("\"alerts\" is not one of");
  }
}
