package dev.latido.simulator.device;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latido.schema.SampleChunk;
import dev.latido.schema.Samples;
import java.nio.charset.StandardCharsets;

/** Writes a chunk as a gateway that sends JSON does. */
final class ChunkJson {
  private ChunkJson() {}

  static byte[] of(SampleChunk chunk) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("patient_id", chunk.getPatientId())
            .put("device_id", chunk.getDeviceId())
            .put("modality", chunk.getModality().name())
            .put("start_time", chunk.getStartTime().toString())
            .put("sample_rate_hz", chunk.getSampleRateHz());
    ArrayNode channels = json.putArray("channels");
    float[][] samples = Samples.unpack(chunk);
    for (int c = 0; c < samples.length; c++) {
      ArrayNode values =
          channels
              .addObject()
              .put("label", chunk.getChannels().get(c).getLabel())
              .putArray("values");
      for (float sample : samples[c]) {
        values.add(Float.isNaN(sample) ? null : (Float) sample);
      }
    }
    return json.toString().getBytes(StandardCharsets.UTF_8);
  }
}
