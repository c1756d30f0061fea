package dev.latido.schema;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;

/** Decodes a chunk in one pass. Its samples stay where they are, in the bytes that were given. */
public final class ChunkDecoder {
  private static final Modality[] MODALITIES = Modality.values();
  private static final SampleEncoding[] ENCODINGS = SampleEncoding.values();

  /** Past every modality's own limit, which gives the clearer message. */
  private static final int MOST_CHANNELS = 256;

  private ChunkDecoder() {}

  /** Reads a single-object value. {@link ChunkLimits#check} says whether it can be analysed. */
  public static SampleChunk decode(byte[] bytes) throws BadRecordException {
    if (bytes.length > ChunkLimits.MOST_BYTES) {
      throw new BadRecordException(
          RejectReason.TOO_LARGE,
          "the value has " + bytes.length + " bytes; the limit is " + ChunkLimits.MOST_BYTES);
    }
    Schema schema = SingleObject.schemaOf(bytes);
    if (!schema.equals(SampleChunk.getClassSchema())) {
      throw new BadRecordException(
          RejectReason.WRONG_TOPIC,
          "expected a SampleChunk, but the record is a " + schema.getName());
    }
    try {
      BoundedInput in = new BoundedInput(bytes, SingleObject.HEADER_BYTES);
      String patientId = in.text("patient_id", ChunkLimits.LONGEST_ID_BYTES);
      String deviceId = in.text("device_id", ChunkLimits.LONGEST_ID_BYTES);
      Modality modality = MODALITIES[in.index(MODALITIES.length)];
      Instant start = Micros.toInstant(in.int64());
      double rateHz = in.float64();
      SampleEncoding encoding = ENCODINGS[in.index(ENCODINGS.length)];
      List<Channel> channels = channels(in);
      in.requireEnd();
      return new SampleChunk(patientId, deviceId, modality, start, rateHz, encoding, channels);
    } catch (IOException e) {
      throw BoundedInput.undecodable(e);
    }
  }

  private static List<Channel> channels(BoundedInput in) throws IOException, BadRecordException {
    List<Channel> channels = new ArrayList<>(3);
    for (int count = in.blockCount(); count > 0; count = in.blockCount()) {
      if (channels.size() + count > MOST_CHANNELS) {
        throw new BadRecordException(
            RejectReason.BAD_CHANNELS, "there are more than " + MOST_CHANNELS + " channels");
      }
      for (int i = 0; i < count; i++) {
        String label = in.text("a channel's label", ChunkLimits.LONGEST_LABEL_BYTES);
        channels.add(new Channel(label, in.float64(), in.float64(), in.view()));
      }
    }
    return channels;
  }
}
