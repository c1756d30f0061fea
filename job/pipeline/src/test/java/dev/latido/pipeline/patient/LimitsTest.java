package dev.latido.pipeline.patient;

import static dev.latido.schema.Modality.ECG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.dsp.state.StateIo;
import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.BeatRecord;
import dev.latido.schema.RejectReason;
import dev.latido.schema.Topic;
import dev.latido.schema.VitalsRecord;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.device.SimulatedDevice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

/** Whatever one patient sends, their state and their work stay bounded. */
class LimitsTest {
  private static final Scenario CALM = Scenario.seeded(7);

  @Test
  void stateStaysFlatOverADayAndGoesWhenThePatientLeaves() {
    Scenario day =
        CALM.with(Episode.pause(100, 6).every(900), Episode.running(200, 60, 150).every(900));
    SimulatedDevice device = new SimulatedDevice("p", day, Sender.START);
    Bench bench = new Bench(Map.of());
    List<Integer> hourly = new ArrayList<>();
    for (int second = 2; second <= 86_400; second += 2) {
      long arrival = Sender.millis(second);
      List<Delivery> deliveries =
          device.chunksUntil(second).stream().map(chunk -> Delivery.of(chunk, arrival)).toList();
      bench.read(deliveries, -1).messages.clear();
      if (second % 3600 == 0) {
        hourly.add(StateIo.save(bench.session).length);
      }
    }
    assertThat(Collections.max(hourly)).isLessThan((int) (1.05 * hourly.get(0)));
    assertThat(bench.idle(86_000).session.isEmpty()).isFalse();
    assertThat(bench.idle(500).session.isEmpty()).as("the pauses wait for a person").isFalse();
    bench.read(
        List.of(Sender.acknowledgement(bench.incidents.get(0).getIncidentId(), 173_000)), -1);
    assertThat(bench.idle(1800).session.isEmpty()).isTrue();
    assertThat(bench.alerts("DEVICE_SILENT"))
        .extracting("state")
        .containsExactly("RAISED", "CLEARED");
  }

  @Test
  void aFloodIsRejectedOnceItsBurstIsUsedUp() {
    Sender sender = Sender.of(CALM, 1000).drop(one -> !one.is(ECG));
    sender.change(any -> true, one -> one.arrivalSeconds = 1);
    Bench bench = new Bench(Map.of("streams.flood-burst-megabytes", "1"));
    int weight = sender.deliveries().get(0).value().length + 1024;
    assertThat(bench.read(sender.deliveries(), -1).rejections)
        .containsOnly(RejectReason.FLOOD)
        .hasSize(1000 - 1_000_000 / weight);
  }

  @Test
  void anUploadBeyondWhatMayWaitIsAnalysedWholeInBoundedState() {
    Sender sender = Sender.of(CALM, 1500);
    sender.change(any -> true, one -> one.arrivalSeconds = 1500 + one.seconds / 1e4);
    Bench bench = new Bench(Map.of("streams.most-waiting-megabytes", "2"));
    int largest = 0;
    for (Delivery delivery : sender.deliveries()) {
      bench.session.offer(delivery, Sender.millis(0), bench);
      if (delivery.offset() % 100 == 0) {
        largest = Math.max(largest, StateIo.save(bench.session).length);
      }
    }
    bench.session.advance(Sender.millis(1512), bench);
    assertThat(largest).isBetween(500_000, 2_000_000);
    assertThat(bench.published()).isEqualTo(Bench.run(sender).published());
  }

  @Test
  void aDeviceThatCyclesThroughIdsAndLabelsMeetsTheLimitOnRestarts() {
    Sender sender = new Sender("p", CALM, 120, () -> 0.2).drop(one -> !one.is(ECG));
    sender.change(one -> one.seconds < 60, one -> one.chunk.setDeviceId("d" + one.seconds));
    sender.change(
        one -> one.seconds >= 60, one -> one.chunk.getChannels().get(0).setLabel("" + one.seconds));
    Bench bench = new Bench(Map.of()).read(sender.deliveries(), -1);
    assertThat(StateIo.save(bench.session).length).isLessThan(40_000);
    // Each of three streams has a burst of 12 changes, and 12 more in each of the two minutes.
    assertThat(bench.idle(10).rejections)
        .containsOnly(RejectReason.FLOOD, RejectReason.OTHER_DEVICE)
        .hasSizeGreaterThan(520);
    assertThat(bench.alerts("CHUNKS_REJECTED")).hasSize(1);
  }

  @Test
  void aSecondDeviceOfOneModalityStandsByWhileTheFirstSendsAndTakesOverWhenItStops() {
    Sender sender = Sender.of(CALM, 60).drop(one -> !one.is(ECG));
    for (Sender.Sent one : List.copyOf(sender.sent.subList(10, 60))) {
      Sender.Sent other = one.again(0.3);
      other.chunk.setDeviceId("second");
      sender.sent.add(other);
    }
    sender.drop(one -> one.seconds >= 30 && !one.chunk.getDeviceId().equals("second"));
    Bench bench = Bench.run(sender);
    assertThat(bench.rejections).isEmpty();
    List<Double> times =
        bench.records(Topic.BEATS, BeatRecord.class).stream()
            .map(beat -> Sender.seconds(beat.getTime()))
            .toList();
    assertThat(times.stream().mapToDouble(t -> t).filter(t -> t < 28 || t > 34).toArray())
        .containsExactly(
            Arrays.stream(CALM.start().beatTimes(0, 60)).filter(t -> t < 28 || t > 34).toArray(),
            within(0.02));
  }

  @Property(tries = 150, seed = "1", shrinking = ShrinkingMode.OFF)
  void afterAnyChaosOfStampsAPatientIsMeasuredAgain(@ForAll long seed) {
    Random random = new Random(seed);
    double share = random.nextDouble();
    Sender sender = Sender.of(CALM, 150);
    sender.change(
        one -> one.seconds < 40 && random.nextDouble() < share,
        one -> {
          one.shiftStamp(random.nextGaussian() * Math.pow(10, random.nextInt(11) - 2));
          one.arrivalSeconds += random.nextInt(3) * 3 * random.nextDouble();
        });
    List<VitalsRecord> vitals = Bench.run(sender).records(Topic.VITALS, VitalsRecord.class);
    VitalsRecord last = vitals.get(vitals.size() - 1);
    assertThat(Sender.seconds(last.getTime())).isBetween(148.0, 150.0);
    assertThat(last.getEcgRateBpm()).isBetween(65.0, 80.0);
    assertThat(last.getPulseRateBpm()).isBetween(65.0, 80.0);
  }

  @Test
  void aRestoreWithOtherDetectorsRestartsOnlyTheirAnalysis() {
    List<Delivery> all = Sender.of(CALM, 60).deliveries();
    Bench bench = new Bench(Map.of()).read(all.subList(0, 90), -1);
    bench.restore(LatidoSettings.of(Map.of("ecg.detector", "wavelet")).session(true));
    bench.read(all.subList(90, 180), -1).idle(10);
    List<BeatRecord> beats = bench.records(Topic.BEATS, BeatRecord.class);
    assertThat(beats.stream().filter(beat -> beat.getRrMs() == null)).hasSize(2);
    assertThat(beats).hasSizeGreaterThan(CALM.start().beatTimes(0, 60).length - 3);
    assertThat(bench.published().get(Topic.PULSES))
        .isEqualTo(Bench.run(Sender.of(CALM, 60)).published().get(Topic.PULSES));
  }
}
