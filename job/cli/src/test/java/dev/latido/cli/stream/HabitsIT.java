package dev.latido.cli.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.latido.cli.local.DataFolder;
import dev.latido.cli.local.EmbeddedBroker;
import dev.latido.cli.local.LocalFlink;
import dev.latido.cli.local.LocalJob;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.Publisher;
import dev.latido.connectors.kafka.TopicAdmin;
import dev.latido.connectors.kafka.TopicReader;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.BeatRecord;
import dev.latido.schema.RejectedRecord;
import dev.latido.schema.Topic;
import dev.latido.schema.VitalsRecord;
import dev.latido.simulator.device.Habit;
import dev.latido.simulator.device.HabitPlayer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.generic.IndexedRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each habit of real devices, through a real broker, with the arrival times that it would have. */
class HabitsIT {
  private static final int SECONDS = 200;
  private static final Map<String, List<IndexedRecord>> PUBLISHED = new HashMap<>();

  @TempDir static Path folder;
  private static Instant zero;

  @BeforeAll
  static void play() throws Exception {
    zero = Instant.ofEpochSecond(Instant.now().getEpochSecond() / 2 * 2 - SECONDS - 10);
    try (DataFolder data = DataFolder.open(folder);
        EmbeddedBroker broker = EmbeddedBroker.start(data.broker(), 0)) {
      LatidoSettings settings =
          LatidoSettings.of(
              Map.of(
                  "kafka.bootstrap-servers", broker.bootstrapServers(), "kafka.partitions", "2"));
      KafkaCluster cluster = settings.kafka().cluster();
      try (TopicAdmin admin = new TopicAdmin(cluster);
          Publisher publisher = new Publisher(cluster)) {
        admin.createMissing(settings.kafka().topicLayout());
        admin.acceptDatedInput(true);
        publish(publisher);
      }
      try (LocalFlink unused = LocalJob.start(settings, data, warning -> {});
          TopicReader reader =
              TopicReader.of(
                  cluster,
                  settings.topics().stream()
                      .filter(
                          topic ->
                              !topic.isInput()
                                  && !topic.equals(Topic.STATUS.spec())
                                  && topic.schema() != null)
                      .collect(Collectors.toMap(topic -> topic, topic -> Instant.EPOCH)))) {
        for (int polls = 0; !hasEnded() || reader.lag(Duration.ofSeconds(30)) > 0; polls++) {
          assertThat(polls).isLessThan(3000);
          for (TopicReader.Item item : reader.poll(Duration.ofMillis(100))) {
            PUBLISHED
                .computeIfAbsent(item.spec().name() + " " + item.key(), key -> new ArrayList<>())
                .add(reader.decode(item));
          }
        }
      }
    }
  }

  private static void publish(Publisher publisher) {
    List<HabitPlayer> players = HabitPlayer.ofEach(1, zero);
    for (int second = 1; second <= SECONDS; second++) {
      List<Map.Entry<String, HabitPlayer.Sending>> sent = new ArrayList<>();
      players.forEach(
          player ->
              player.nextSecond().forEach(one -> sent.add(Map.entry(player.patientId(), one))));
      sent.add(
          Map.entry(
              "broken",
              new HabitPlayer.Sending(
                  second, Topic.ECG, "{\"patient_id\": \"broken\"}".getBytes(UTF_8))));
      sent.sort(Comparator.comparingDouble(one -> one.getValue().seconds()));
      sent.forEach(
          one ->
              publisher.send(
                  one.getValue().topic(),
                  one.getKey(),
                  one.getValue().value(),
                  zero.toEpochMilli() + Math.round(1e3 * one.getValue().seconds())));
    }
    publisher.flush();
  }

  private static boolean hasEnded() {
    return Stream.of(Habit.values())
        .filter(habit -> habit != Habit.SPOT_CHECKS && habit != Habit.UPLOADS)
        .allMatch(
            habit ->
                of("vitals", habit, VitalsRecord.class).stream()
                    .anyMatch(one -> seconds(one.getTime()) >= SECONDS - 2));
  }

  private static <T> List<T> of(String topic, Habit habit, Class<T> type) {
    return PUBLISHED.getOrDefault(topic + " " + habit.patientId(), List.of()).stream()
        .map(type::cast)
        .toList();
  }

  /** Without the silence in which every device ends. */
  private static List<AlertRecord> alerts(Habit habit) {
    return of("alerts", habit, AlertRecord.class).stream()
        .filter(alert -> seconds(alert.getTime()) < SECONDS)
        .toList();
  }

  private static double[] beats(String topic, Habit habit, double from, double to) {
    return of(topic, habit, BeatRecord.class).stream()
        .mapToDouble(beat -> seconds(beat.getTime()))
        .filter(t -> t > from && t < to)
        .toArray();
  }

  private static void assertHasItsBeats(String topic, Habit habit, double from, double to) {
    assertThat(beats(topic, habit, from, to))
        .containsExactly(habit.scenario(1).start().beatTimes(from, to), within(0.02));
  }

  private static double seconds(Instant time) {
    return Duration.between(zero, time).toMillis() / 1e3;
  }

  @Test
  void whatAPhoneHadStoredIsAnalysedAndItsAsystoleIsMarkedAsDelayed() {
    assertHasItsBeats("backfill.beats", Habit.OUT_OF_REACH, 41, 159);
    assertThat(beats("beats", Habit.OUT_OF_REACH, 41, 159)).isEmpty();
    assertThat(alerts(Habit.OUT_OF_REACH))
        .filteredOn("type", "ASYSTOLE")
        .extracting("state", "delayed")
        .containsExactly(tuple("RAISED", true), tuple("CLEARED", true));
  }

  @Test
  void theNewPatchIsFollowedWithinFifteenSecondsAndItsAsystoleIsRaised() {
    assertHasItsBeats("beats", Habit.NEW_PATCH, 65, SECONDS - 2);
    assertThat(
            alerts(Habit.NEW_PATCH).stream()
                .filter(alert -> alert.getType().equals("ASYSTOLE"))
                .mapToDouble(alert -> seconds(alert.getTime()))
                .toArray())
        .containsExactly(new double[] {44, 60, 104, 114}, within(5.0));
  }

  @Test
  void theOximetersDesaturationIsRaisedBesideTheWatch() {
    assertThat(alerts(Habit.WATCH_AND_OXIMETER))
        .extracting("type")
        .containsExactly("SPO2_LOW", "SPO2_LOW");
    assertThat(of("vitals", Habit.WATCH_AND_OXIMETER, VitalsRecord.class).get(80))
        .matches(
            one ->
                one.getPulseRateBpm() != null
                    && one.getActivityG() != null
                    && one.getSpo2Percent() > 95);
  }

  @ParameterizedTest
  @CsvSource({"SPOT_CHECKS", "UPLOADS"})
  void aPatientWhoIsExpectedToPauseIsNotCalledSilent(Habit habit) {
    assertHasItsBeats("beats", habit, 121, 149);
    assertThat(of("alerts", habit, AlertRecord.class)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"BURSTS", "JITTER", "JSON"})
  void theRateIsRight(Habit habit) {
    assertThat(of("vitals", habit, VitalsRecord.class).subList(5, 95))
        .allSatisfy(one -> assertThat(one.getHeartRateBpm()).isCloseTo(72, within(4.0)));
    assertThat(alerts(habit)).isEmpty();
  }

  @Test
  void aDeviceSaysThatItIsOffTheBodyOrCharging() {
    assertThat(alerts(Habit.TAKEN_OFF))
        .extracting("type")
        .containsExactly(
            "DEVICE_NOT_WORN", "DEVICE_NOT_WORN", "DEVICE_CHARGING", "DEVICE_CHARGING");
  }

  @Test
  void onlyTheBrokenGatewayIsRejectedAndItsPatientGetsAnAlert() {
    assertThat(PUBLISHED.keySet())
        .filteredOn(key -> key.startsWith("rejected"))
        .containsExactly("rejected broken");
    assertThat(((RejectedRecord) PUBLISHED.get("rejected broken").get(0)).getDetail())
        .isEqualTo("device_id is missing");
    assertThat(((AlertRecord) PUBLISHED.get("alerts broken").get(0)).getType())
        .isEqualTo("CHUNKS_REJECTED");
  }
}
