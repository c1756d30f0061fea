package dev.latido.pipeline.patient;

import static dev.latido.schema.Modality.ACCELEROMETER;
import static dev.latido.schema.Modality.ECG;
import static dev.latido.schema.Modality.PPG;
import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.pipeline.input.Delivery;
import dev.latido.schema.Modality;
import dev.latido.schema.PatientProfile;
import dev.latido.schema.Topic;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.device.Habit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The results are the same however the three streams are cut, delayed, read or restored. */
class InvarianceTest {
  private static final double SECONDS = 75;
  private static final Scenario SCENARIO =
      Scenario.seeded(3)
          .with(
              Episode.prematureAtrialBeats(5, 8, 4),
              Episode.pause(15, 7),
              Episode.ectopicBeats(24, 6, 3),
              Episode.running(30, 35, 160));
  private static final Map<String, String> SETTINGS = Map.of("ppg.publish-cleaned", "true");
  private static final Map<Topic, List<String>> PLAIN = published(Sender.of(SCENARIO, SECONDS));

  @Test
  void theRunThatTheOthersMustEqualHasEveryKindOfResult() {
    assertThat(PLAIN)
        .containsKeys(
            Topic.BEATS,
            Topic.PULSES,
            Topic.PAIRS,
            Topic.VITALS,
            Topic.COHERENCE,
            Topic.HRV,
            Topic.RHYTHM,
            Topic.ALERTS,
            Topic.AGGREGATES,
            Topic.CLEANED_PPG);
  }

  @Property(tries = 12, seed = "1", shrinking = ShrinkingMode.OFF)
  void chunksOfAnySizeGiveTheSameResults(@ForAll long seed) {
    Random random = new Random(seed);
    double longest = List.of(0.03, 0.3, 1.0, 2.0).get(random.nextInt(4));
    Sender sender = new Sender("p", SCENARIO, SECONDS, () -> longest * random.nextDouble());
    assertSame(published(sender), PLAIN);
  }

  @Property(tries = 12, seed = "2", shrinking = ShrinkingMode.OFF)
  void chunksReorderedWithinTheWaitAndRepeatedGiveTheSameResults(@ForAll long seed) {
    Random random = new Random(seed);
    double size = List.of(0.2, 0.5, 1.0).get(random.nextInt(3));
    Sender sender = new Sender("p", SCENARIO, SECONDS, () -> size);
    sender.change(any -> true, one -> one.arrivalSeconds += 1.9 * random.nextDouble());
    for (Sender.Sent one : List.copyOf(sender.sent)) {
      if (random.nextInt(5) == 0) {
        sender.sent.add(one.again(3 * random.nextDouble()));
      }
    }
    Bench bench = new Bench(SETTINGS).read(sender.deliveries(), -1).idle(8);
    assertSame(bench.published(), PLAIN);
    assertThat(bench.rejections).isEmpty();
    assertThat(bench.duplicates).isPositive();
  }

  @Test
  void anUploadOfEverythingAtOnceGivesTheSameResults() {
    Sender sender = Sender.of(SCENARIO, SECONDS);
    sender.change(any -> true, one -> one.arrivalSeconds = 20 + one.seconds / 1000);
    assertSame(published(sender), PLAIN);
  }

  @Property(tries = 60, seed = "3", shrinking = ShrinkingMode.OFF)
  void aTroubledPatientGivesTheSameResultsInAnyInterleavingAndAcrossARestore(@ForAll long seed) {
    Random random = new Random(seed);
    List<Delivery> live = troubled(random);
    List<Delivery> caughtUp = interleaved(live, random);
    Bench expected = new Bench(SETTINGS).read(live, -1).idle(40);
    Bench actual = new Bench(SETTINGS).read(caughtUp, random.nextInt(live.size())).idle(40);
    assertSame(actual.published(), expected.published());
    assertThat(actual.rejections).containsExactlyInAnyOrderElementsOf(expected.rejections);
  }

  @Property(tries = 3, seed = "4", shrinking = ShrinkingMode.OFF)
  void aRestoreAfterEveryRecordChangesNothing(@ForAll long seed) {
    List<Delivery> live = troubled(new Random(seed));
    Bench restored = new Bench(SETTINGS);
    live.forEach(delivery -> restored.read(List.of(delivery), 0));
    assertSame(
        restored.idle(40).published(), new Bench(SETTINGS).read(live, -1).idle(40).published());
  }

  @ParameterizedTest
  @EnumSource(Habit.class)
  void aHabitGivesTheSameResultsInAnyInterleavingAndAcrossRestores(Habit habit) {
    List<Delivery> live = Sender.play(habit, habit.scenario(1), 200);
    Map<Topic, List<String>> expected = new Bench(SETTINGS).read(live, -1).idle(40).published();

    for (int seed = 0; seed < 4; seed++) {
      Random random = new Random(seed);
      assertSame(
          new Bench(SETTINGS)
              .read(interleaved(live, random), random.nextInt(live.size()))
              .idle(40)
              .published(),
          expected);
    }
    Bench restored = new Bench(SETTINGS);
    for (int i = 0; i < live.size(); i += 7) {
      restored.read(live.subList(i, Math.min(live.size(), i + 7)), 0);
    }
    assertSame(restored.idle(40).published(), expected);
  }

  /** The accelerometer stops and comes back, and three other things go wrong. */
  private static List<Delivery> troubled(Random random) {
    Sender sender = Sender.of(SCENARIO, SECONDS);
    double off = 32 + random.nextInt(10);
    double on = off + 1 + random.nextInt(20);
    sender.drop(one -> one.is(ACCELEROMETER) && one.within(off, on));
    for (int i = 0; i < 3; i++) {
      Modality modality = Modality.values()[random.nextInt(3)];
      double from = random.nextInt(60);
      double to = from + 1 + random.nextInt(25);
      double amount = random.nextGaussian();
      switch (random.nextInt(7)) {
        case 0 -> sender.drop(one -> one.is(modality) && one.within(from, to));
        case 1 -> sender.drop(one -> one.within(from, to));
        case 2 -> sender.change(one -> one.seconds >= from, one -> one.shiftStamp(300 * amount));
        case 3 ->
            sender.change(
                one -> one.is(modality) && one.within(from, to),
                one -> one.arrivalSeconds = to + one.seconds / 1000);
        case 4 ->
            sender.change(
                one -> one.is(modality) && one.seconds >= from,
                one -> one.arrivalSeconds += 6 * Math.abs(amount));
        case 5 ->
            sender.change(one -> one.is(ECG), one -> one.shiftStamp(random.nextDouble() / 25));
        default ->
            sender.change(
                one -> !one.is(ECG) && (one.is(PPG) || amount > 0),
                one -> {
                  one.chunk.setDeviceId("wrist");
                  one.shiftStamp(8 * amount);
                });
      }
    }
    sender.change(any -> true, one -> one.arrivalSeconds += 0.3 * random.nextDouble());
    List<Delivery> deliveries = sender.deliveries();
    PatientProfile.Builder profile =
        PatientProfile.newBuilder().setPatientId("p").setHeartRateHighBpm(61.0);
    deliveries.add(Sender.profile(profile, 30 * random.nextDouble()));
    deliveries.sort(Delivery.BY_ARRIVAL);
    return deliveries;
  }

  /** Keeps each topic's order, but reads runs of up to a minute from one topic at a time. */
  private static List<Delivery> interleaved(List<Delivery> live, Random random) {
    Map<Topic, Deque<Delivery>> topics = new TreeMap<>();
    live.forEach(one -> topics.computeIfAbsent(one.topic(), key -> new ArrayDeque<>()).add(one));
    List<Deque<Delivery>> queues = List.copyOf(topics.values());
    int longestRun = List.of(2, 6, 60).get(random.nextInt(3));
    List<Delivery> order = new ArrayList<>();
    while (order.size() < live.size()) {
      Deque<Delivery> queue = queues.get(random.nextInt(queues.size()));
      for (int run = 1 + random.nextInt(longestRun); run > 0 && !queue.isEmpty(); run--) {
        order.add(queue.remove());
      }
    }
    return order;
  }

  private static Map<Topic, List<String>> published(Sender sender) {
    return new Bench(SETTINGS).read(sender.deliveries(), -1).idle(10).published();
  }

  private static void assertSame(Map<Topic, List<String>> actual, Map<Topic, List<String>> wanted) {
    assertThat(actual.keySet()).isEqualTo(wanted.keySet());
    wanted.forEach(
        (topic, records) -> {
          List<String> found = actual.get(topic);
          for (int i = 0; i < Math.min(records.size(), found.size()); i++) {
            assertThat(found.get(i)).as("%s record %s", topic, i).isEqualTo(records.get(i));
          }
          assertThat(found.size()).as("%s records", topic).isEqualTo(records.size());
        });
  }
}
