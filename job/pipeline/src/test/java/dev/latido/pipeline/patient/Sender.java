package dev.latido.pipeline.patient;

import dev.latido.connectors.kafka.Framing;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.pipeline.input.Delivery;
import dev.latido.schema.Acknowledgement;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.DeviceState;
import dev.latido.schema.DeviceStatus;
import dev.latido.schema.Micros;
import dev.latido.schema.Modality;
import dev.latido.schema.PatientProfile;
import dev.latido.schema.SampleChunk;
import dev.latido.schema.Samples;
import dev.latido.schema.SingleObject;
import dev.latido.schema.Topic;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.SimulatedSignal;
import dev.latido.simulator.device.Habit;
import dev.latido.simulator.device.HabitPlayer;
import dev.latido.simulator.device.SimulatedDevice;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;

/** A simulated patient's chunks, each arriving at its end until a test disturbs it. */
public final class Sender {
  public static final Instant START = Instant.parse("2030-01-01T10:00:00Z");

  /** One chunk. {@code seconds} is its true start, whatever its stamp is changed to. */
  public static final class Sent {
    public final SampleChunk chunk;
    public final double seconds;
    public double arrivalSeconds;

    Sent(SampleChunk chunk, double seconds, double arrivalSeconds) {
      this.chunk = chunk;
      this.seconds = seconds;
      this.arrivalSeconds = arrivalSeconds;
    }

    public boolean is(Modality modality) {
      return chunk.getModality() == modality;
    }

    public boolean within(double from, double to) {
      return seconds >= from && seconds < to;
    }

    public void shiftStamp(double bySeconds) {
      long micros = Micros.of(chunk.getStartTime()) + Math.round(bySeconds * 1e6);
      chunk.setStartTime(Micros.toInstant(micros));
    }

    public Sent again(double laterSeconds) {
      return new Sent(
          SampleChunk.newBuilder(chunk).build(), seconds, arrivalSeconds + laterSeconds);
    }
  }

  public final List<Sent> sent = new ArrayList<>();

  public Sender(String patientId, Scenario scenario, double seconds, DoubleSupplier chunkSeconds) {
    SimulatedDevice device = new SimulatedDevice(patientId, scenario, START);
    for (Modality modality : Modality.values()) {
      SimulatedSignal signal = device.signal(modality);
      long total = Math.round(seconds * signal.rateHz());
      while (signal.position() < total) {
        long wanted = Math.max(1, Math.round(chunkSeconds.getAsDouble() * signal.rateHz()));
        double from = signal.position() / signal.rateHz();
        SampleChunk chunk =
            device.next(modality, (int) Math.min(wanted, total - signal.position()));
        sent.add(new Sent(chunk, from, from + Samples.count(chunk) / signal.rateHz()));
      }
    }
  }

  public static Sender of(Scenario scenario, double seconds) {
    return new Sender("p", scenario, seconds, () -> 1);
  }

  public Sender drop(Predicate<Sent> which) {
    sent.removeIf(which);
    return this;
  }

  public Sender change(Predicate<Sent> which, Consumer<Sent> how) {
    sent.stream().filter(which).forEach(how);
    return this;
  }

  /** In order of arrival. */
  public List<Delivery> deliveries() {
    List<Sent> sorted = new ArrayList<>(sent);
    sorted.sort(Comparator.comparingDouble(one -> one.arrivalSeconds));
    List<Delivery> deliveries = new ArrayList<>();
    for (Sent one : sorted) {
      deliveries.add(
          new Delivery(
              one.chunk.getPatientId(),
              Topic.of(one.chunk.getModality()),
              0,
              deliveries.size(),
              millis(one.arrivalSeconds),
              SingleObject.encode(one.chunk)));
    }
    return deliveries;
  }

  public static Delivery profile(PatientProfile.Builder builder, double arrivalSeconds) {
    PatientProfile profile = builder.build();
    byte[] value = SingleObject.encode(profile);
    return new Delivery(
        profile.getPatientId(), Topic.PATIENTS, 0, 0, millis(arrivalSeconds), value);
  }

  public static Delivery acknowledgement(String incidentId, double arrivalSeconds) {
    byte[] value = SingleObject.encode(new Acknowledgement("p", incidentId, "nurse", null));
    return new Delivery("p", Topic.ACKNOWLEDGEMENTS, 0, 0, millis(arrivalSeconds), value);
  }

  /** What a device with a habit sends, in order of arrival. */
  public static List<Delivery> play(Habit habit, Scenario scenario, int seconds) {
    HabitPlayer player = new HabitPlayer(habit, "p", scenario, START);
    List<Delivery> all = new ArrayList<>();
    for (int second = 0; second < seconds; second++) {
      player
          .nextSecond()
          .forEach(
              one ->
                  all.add(
                      new Delivery(
                          "p", one.topic(), 0, all.size(), millis(one.seconds()), checked(one))));
    }
    return all;
  }

  private static byte[] checked(HabitPlayer.Sending sent) {
    try {
      return new Framing(KafkaCluster.at("")).toSingleObject(sent.topic(), sent.value());
    } catch (BadRecordException e) {
      throw new AssertionError(e);
    }
  }

  public static Delivery status(
      String deviceId, double seconds, DeviceState state, Double battery) {
    DeviceStatus status =
        new DeviceStatus("p", deviceId, Instant.ofEpochMilli(millis(seconds)), state, battery);
    return new Delivery("p", Topic.DEVICES, 0, 0, millis(seconds), SingleObject.encode(status));
  }

  /** With more records, in order of arrival. */
  public List<Delivery> with(Delivery... more) {
    List<Delivery> all = deliveries();
    all.addAll(List.of(more));
    all.sort(Delivery.BY_ARRIVAL);
    return all;
  }

  public static long millis(double seconds) {
    return START.toEpochMilli() + Math.round(1e3 * seconds);
  }

  public static double seconds(Instant time) {
    return (Micros.of(time) - Micros.of(START)) / 1e6;
  }
}
