package dev.latido.simulator.device;

import dev.latido.schema.Channel;
import dev.latido.schema.DeviceState;
import dev.latido.schema.DeviceStatus;
import dev.latido.schema.Modality;
import dev.latido.schema.PatientProfile;
import dev.latido.schema.SampleChunk;
import dev.latido.schema.Samples;
import dev.latido.schema.SingleObject;
import dev.latido.schema.Topic;
import dev.latido.simulator.Scenario;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.avro.specific.SpecificRecord;
import org.apiguardian.api.API;

/** Sends a simulated patient's records as a device with a {@link Habit} would, second by second. */
@API(status = API.Status.STABLE)
public final class HabitPlayer {
  /** A record for an input topic, and when it is sent, in seconds from the start. */
  public record Sending(double seconds, Topic topic, byte[] value) {}

  static final int CYCLE_SECONDS = 300;

  private static final int PACKETS_A_SECOND = 10;
  private static final int UPLOADED_CHUNKS_A_SECOND = 60;

  private final Habit habit;
  private final String patientId;
  private final Instant start;
  private final SimulatedDevice device;
  private final Random random = new Random(1);
  private final Deque<SampleChunk> stored = new ArrayDeque<>();
  private final List<Sending> sendings = new ArrayList<>();
  private long second;

  public HabitPlayer(Habit habit, String patientId, Scenario scenario, Instant start) {
    this.habit = habit;
    this.patientId = patientId;
    this.start = start;
    device = new SimulatedDevice(patientId, scenario, start);
  }

  /** A player for each habit, each with the habit's own patient. */
  public static List<HabitPlayer> ofEach(long seed, Instant start) {
    return Arrays.stream(Habit.values())
        .map(habit -> new HabitPlayer(habit, habit.patientId(), habit.scenario(seed), start))
        .toList();
  }

  public String patientId() {
    return patientId;
  }

  /** What is sent in the next second, up to its end, in order. */
  public List<Sending> nextSecond() {
    second++;
    long phase = (second - 1) % CYCLE_SECONDS;
    sendings.clear();
    if (second == 1 && (habit == Habit.SPOT_CHECKS || habit == Habit.UPLOADS)) {
      send(
          Topic.PATIENTS,
          PatientProfile.newBuilder().setPatientId(patientId).setSilentAfter("3m").build());
    }
    switch (habit) {
      case OUT_OF_REACH -> outOfReach(phase);
      case NEW_PATCH -> newPatch(phase);
      case WATCH_AND_OXIMETER -> watchAndOximeter();
      case SPOT_CHECKS -> spotChecks();
      case UPLOADS -> uploads();
      case BURSTS, JITTER -> packets();
      case TAKEN_OFF -> takenOff(phase);
      case JSON ->
          chunks()
              .forEach(
                  chunk ->
                      sendings.add(
                          new Sending(
                              (double) second,
                              Topic.of(chunk.getModality()),
                              ChunkJson.of(chunk))));
    }
    return List.copyOf(sendings);
  }

  private void outOfReach(long phase) {
    if (phase >= 40 && phase < 160) {
      stored.addAll(chunks());
      return;
    }
    chunks().forEach(this::send);
    for (int i = 0; i < UPLOADED_CHUNKS_A_SECOND && phase >= 170 && !stored.isEmpty(); i++) {
      send(stored.removeLast());
    }
  }

  private void newPatch(long phase) {
    long patches = (second - 1) / CYCLE_SECONDS + 1;
    for (SampleChunk chunk : chunks()) {
      if (chunk.getModality() == Modality.ECG) {
        if (phase < 160) {
          send(from("patch-" + patches, phase < 40 ? chunk : offTheBody(chunk)));
        }
        if (phase >= 50) {
          send(from("patch-" + (patches + 1), chunk));
        }
      }
    }
  }

  private void watchAndOximeter() {
    for (SampleChunk chunk : chunks()) {
      if (chunk.getModality() == Modality.PPG) {
        Channel light = chunk.getChannels().get(1);
        SampleChunk green = from("watch", chunk);
        green.setChannels(
            List.of(new Channel("GREEN", light.getScale(), light.getOffset(), light.getSamples())));
        send(green);
        send(from("oximeter", chunk));
      } else if (chunk.getModality() == Modality.ACCELEROMETER) {
        send(from("watch", chunk));
      }
    }
  }

  private void spotChecks() {
    if (second % 30 == 0) {
      SampleChunk check =
          device.next(Modality.ECG, (int) Math.round(30 * device.signal(Modality.ECG).rateHz()));
      if (second % 120 == 30) {
        send(check);
      }
    }
  }

  private void uploads() {
    stored.addAll(chunks());
    while (second % 90 == 0 && !stored.isEmpty()) {
      send(stored.removeFirst());
    }
  }

  private void packets() {
    for (int i = 1; i <= PACKETS_A_SECOND; i++) {
      long packet = (second - 1) * PACKETS_A_SECOND + i;
      double seconds = (double) packet / PACKETS_A_SECOND;
      stored.addAll(device.chunksUntil(seconds));
      while ((habit == Habit.JITTER || packet % 3 == 0) && !stored.isEmpty()) {
        SampleChunk chunk = stored.removeFirst();
        double stamp =
            habit == Habit.JITTER ? seconds - 0.1 + 0.3 * (random.nextDouble() - 0.5) : seconds;
        chunk.setStartTime(start.plusMillis(Math.round(1e3 * stamp)));
        sendings.add(
            new Sending(seconds, Topic.of(chunk.getModality()), SingleObject.encode(chunk)));
      }
    }
  }

  private void takenOff(long phase) {
    DeviceState said =
        Map.of(40L, DeviceState.NOT_WORN, 80L, DeviceState.CHARGING, 110L, DeviceState.WORN)
            .get(phase);
    for (SampleChunk chunk : chunks()) {
      if (said != null && chunk.getModality() == Modality.ECG) {
        send(
            Topic.DEVICES,
            new DeviceStatus(
                patientId,
                chunk.getDeviceId(),
                chunk.getStartTime(),
                said,
                phase == 110 ? 60.0 : 40.0));
      }
      if (phase < 80 || phase >= 110) {
        send(phase >= 40 && phase < 80 ? offTheBody(chunk) : chunk);
      }
    }
  }

  private List<SampleChunk> chunks() {
    return device.chunksUntil((double) second);
  }

  /** Each channel keeps its level, and has only the sensor's own noise. */
  private SampleChunk offTheBody(SampleChunk chunk) {
    float[][] samples = Samples.unpack(chunk);
    List<Channel> channels = new ArrayList<>();
    for (int c = 0; c < samples.length; c++) {
      Channel channel = chunk.getChannels().get(c);
      double level = chunk.getModality() == Modality.ECG ? 0 : samples[c][0];
      for (int i = 0; i < samples[c].length; i++) {
        samples[c][i] = (float) (level + 10 * channel.getScale() * random.nextGaussian());
      }
      channels.add(
          Samples.pack(channel.getLabel(), samples[c], chunk.getEncoding(), channel.getScale(), 0));
    }
    return SampleChunk.newBuilder(chunk).setChannels(channels).build();
  }

  private static SampleChunk from(String deviceId, SampleChunk chunk) {
    return SampleChunk.newBuilder(chunk).setDeviceId(deviceId).build();
  }

  private void send(SampleChunk chunk) {
    send(Topic.of(chunk.getModality()), chunk);
  }

  private void send(Topic topic, SpecificRecord record) {
    sendings.add(new Sending((double) second, topic, SingleObject.encode(record)));
  }
}
