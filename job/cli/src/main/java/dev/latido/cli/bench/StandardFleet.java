package dev.latido.cli.bench;

import dev.latido.schema.SampleChunk;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.Ward;
import dev.latido.simulator.device.SimulatedDevice;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Standard patients, simulated beforehand. Many share a signal, which makes no difference to a job
 * that analyses each of them alone. Their seconds begin at evenly spread moments.
 */
final class StandardFleet {
  private static final int SIGNALS = 200;

  private final int patients;

  private final List<Scenario> special;

  /** By signal, then second. The special patients' signals come first. */
  private final List<List<List<SampleChunk>>> chunks = new ArrayList<>();

  /** One patient follows each {@code special} scenario, and the rest are standard. */
  StandardFleet(int patients, int seconds, List<Scenario> special) {
    this.patients = patients;
    this.special = special;
    List<Scenario> scenarios = new ArrayList<>(special);
    for (int i = 0; i < Math.min(SIGNALS, patients); i++) {
      scenarios.add(Ward.standard(1, i).scenario());
    }
    for (Scenario scenario : scenarios) {
      SimulatedDevice device = new SimulatedDevice("", scenario, Instant.EPOCH);
      chunks.add(IntStream.rangeClosed(1, seconds).mapToObj(s -> device.chunksUntil(s)).toList());
    }
  }

  static String id(int patient) {
    return "patient-" + patient;
  }

  int patients() {
    return patients;
  }

  /** When the chunks that end at {@code second} are sent, if the fleet starts at {@code zero}. */
  Instant sentAt(Instant zero, int patient, int second) {
    return zero.plusSeconds(second).plusMillis(1000L * patient / patients);
  }

  /** A patient's three chunks that end at {@code second}, counted from 1. */
  List<SampleChunk> chunks(Instant zero, int patient, int second) {
    int spacing = patients / Math.max(1, special.size());
    boolean isSpecial = patient % spacing == 0 && patient / spacing < special.size();
    int signal =
        isSpecial ? patient / spacing : special.size() + patient % (chunks.size() - special.size());
    List<SampleChunk> own = new ArrayList<>(3);
    for (SampleChunk shared : chunks.get(signal).get(second - 1)) {
      own.add(
          new SampleChunk(
              id(patient),
              shared.getDeviceId(),
              shared.getModality(),
              sentAt(zero, patient, second - 1),
              shared.getSampleRateHz(),
              shared.getEncoding(),
              shared.getChannels()));
    }
    return own;
  }

  /** The patient who follows one of the special scenarios. They are spread over the second. */
  int patientOf(int specialIndex) {
    return specialIndex * (patients / special.size());
  }
}
