package dev.latido.simulator.device;

import dev.latido.schema.Channel;
import dev.latido.schema.Micros;
import dev.latido.schema.Modality;
import dev.latido.schema.SampleChunk;
import dev.latido.schema.SampleEncoding;
import dev.latido.schema.Samples;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.SimulatedPatient;
import dev.latido.simulator.SimulatedSignal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;

/** A simulated patient's wearable, which packs their signals into chunks. */
@API(status = API.Status.STABLE)
public final class SimulatedDevice {
  /** Half a microvolt, fine enough for late potentials, over a range of 16 mV either way. */
  private static final double ECG_STEP_MILLIVOLTS = 0.0005;

  private static final double ACCELERATION_STEP_G = 1 / 4096.0;

  private final String patientId;
  private final SimulatedPatient patient;
  private final long startMicros;

  /** The device's clock reads {@code start} at the scenario's first sample. */
  public SimulatedDevice(String patientId, Scenario scenario, Instant start) {
    this.patientId = patientId;
    this.patient = scenario.start();
    this.startMicros = Micros.of(start);
  }

  /** A chunk of each modality that ends at {@code seconds}; none while the device is silent. */
  public List<SampleChunk> chunksUntil(double seconds) {
    List<SampleChunk> chunks = new ArrayList<>();
    for (Modality modality : Modality.values()) {
      SimulatedSignal signal = signal(modality);
      int count = (int) (Math.round(seconds * signal.rateHz()) - signal.position());
      if (count > 0) {
        chunks.add(next(modality, count));
      }
    }
    return patient.isSilent(Math.nextDown(seconds)) ? List.of() : chunks;
  }

  /** The next {@code count} samples of one modality. */
  public SampleChunk next(Modality modality, int count) {
    SimulatedSignal signal = signal(modality);
    long micros = startMicros + Math.round(1e6 * signal.position() / signal.rateHz());
    SampleEncoding encoding =
        modality == Modality.PPG ? SampleEncoding.INT32 : SampleEncoding.INT16;
    double step =
        switch (modality) {
          case ECG -> ECG_STEP_MILLIVOLTS;
          case PPG -> 1;
          case ACCELEROMETER -> ACCELERATION_STEP_G;
        };
    float[][] samples = signal.next(count);
    List<Channel> channels = new ArrayList<>();
    for (int c = 0; c < samples.length; c++) {
      channels.add(Samples.pack(signal.labels().get(c), samples[c], encoding, step, 0));
    }
    return new SampleChunk(
        patientId,
        "simulator",
        modality,
        Micros.toInstant(micros),
        signal.rateHz(),
        encoding,
        channels);
  }

  public SimulatedSignal signal(Modality modality) {
    return switch (modality) {
      case ECG -> patient.ecg();
      case PPG -> patient.ppg();
      case ACCELEROMETER -> patient.accelerometer();
    };
  }
}
