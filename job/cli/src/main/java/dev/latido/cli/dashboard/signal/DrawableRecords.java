package dev.latido.cli.dashboard.signal;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latido.connectors.message.RecordJson;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.ChunkLimits;
import dev.latido.schema.Micros;
import dev.latido.schema.SampleChunk;
import dev.latido.schema.Samples;
import org.apache.avro.specific.SpecificRecord;

/** Turns a watched patient's records into what the browser draws. */
final class DrawableRecords {
  /** About two samples a pixel, across a strip of ten seconds. */
  private static final double FINEST_HZ = 260;

  private DrawableRecords() {}

  static ObjectNode of(SpecificRecord record) throws BadRecordException {
    ObjectNode json = record instanceof SampleChunk chunk ? wave(chunk) : RecordJson.of(record);
    json.remove("patient_id");
    return json;
  }

  private static ObjectNode wave(SampleChunk chunk) throws BadRecordException {
    ChunkLimits.check(chunk);
    double rateHz = chunk.getSampleRateHz();
    int run = (int) Math.ceil(rateHz / FINEST_HZ);
    long middleMicros = Math.round(1e6 * (run - 1) / 2 / rateHz);
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("time", Micros.toInstant(Micros.of(chunk.getStartTime()) + middleMicros).toString());
    json.put("device_id", chunk.getDeviceId());
    json.put("sample_rate_hz", rateHz / run);
    ArrayNode channels = json.putArray("channels");
    float[][] samples = Samples.unpack(chunk);
    for (int c = 0; c < samples.length; c++) {
      ObjectNode channel = channels.addObject().put("label", chunk.getChannels().get(c).getLabel());
      addMeans(samples[c], run, channel.putArray("values"));
    }
    return json;
  }

  /** Adds the mean of each run of samples, or null if one of them is missing. */
  private static void addMeans(float[] samples, int run, ArrayNode into) {
    for (int from = 0; from < samples.length; from += run) {
      int count = Math.min(run, samples.length - from);
      double sum = 0;
      for (int i = 0; i < count; i++) {
        sum += samples[from + i];
      }
      if (Double.isNaN(sum)) {
        into.addNull();
      } else {
        into.add((float) (sum / count));
      }
    }
  }
}
