package dev.latido.benchmarks;

import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.patient.DiscardingOutput;
import dev.latido.pipeline.patient.PatientSession;
import dev.latido.pipeline.patient.SavedSession;
import dev.latido.pipeline.patient.SessionSerializer;
import dev.latido.pipeline.patient.SessionSettings;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.SampleChunk;
import dev.latido.simulator.Ward;
import dev.latido.simulator.device.SimulatedDevice;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.time.Instant;
import java.util.Map;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;

/**
 * The time to write and to read the state of a moving standard patient. The textbook way is Java's
 * serialization, here of as many bytes in arrays of 32 floats, which flatters it.
 */
public class StateBenchmark extends Timed {
  private static final int SECONDS = 330;
  private static final int MOVING_PATIENT = 4;

  private final SessionSettings settings = LatidoSettings.of(Map.of()).session(true);
  private final SessionSerializer serializer = new SessionSerializer();
  private final PatientSession session = new PatientSession("p", settings);
  private final DataOutputSerializer target = new DataOutputSerializer(1 << 17);
  private byte[] written;
  private float[][] arrays;
  private byte[] writtenArrays;

  @Setup
  public void monitor() throws IOException {

    SimulatedDevice device =
        new SimulatedDevice("p", Ward.standard(1, MOVING_PATIENT).scenario(), Instant.EPOCH);
    for (int second = 1; second <= SECONDS; second++) {
      for (SampleChunk chunk : device.chunksUntil(second)) {
        session.offer(
            Delivery.of(chunk, 1000L * second), 1000L * second - 1, new DiscardingOutput());
      }
    }
    serializer.serialize(new SavedSession(session), target);
    written = target.getCopyOfBuffer();
    arrays = new float[written.length / (32 * Float.BYTES)][32];
    writtenArrays = javaSerialized(arrays);
  }

  @Benchmark
  public int latidoWrite() throws IOException {
    target.clear();
    serializer.serialize(new SavedSession(session), target);
    return target.length();
  }

  @Benchmark
  public PatientSession latidoRead() throws IOException {
    return serializer.deserialize(new DataInputDeserializer(written)).restore("p", settings);
  }

  @Benchmark
  public byte[] textbookWrite() throws IOException {
    return javaSerialized(arrays);
  }

  @Benchmark
  public Object textbookRead() throws IOException, ClassNotFoundException {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(writtenArrays))) {
      return in.readObject();
    }
  }

  private static byte[] javaSerialized(float[][] arrays) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(1 << 16);
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(arrays);
    }
    return bytes.toByteArray();
  }
}
