package dev.latido.schema;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Decodes a chunk in one pass. Its samples stay where they are, in the bytes that were given. */
public final class ChunkDecoder {
  private static final Modality[] MODALITIES = Modality.values();
  private static final SampleEncoding[] ENCODINGS = SampleEncoding.values();

  /** Past every modality's own limit, which gives the clearer message. */
  private static final int MOST_CHANNELS = 256;

  private ChunkDecoder() {}

  /** Reads a single-object value. {@link ChunkLimits#check} says whether it can be analysed. */
  public static SampleChunk decode(byte[] bytes) throws BadRecordException {
    if (PackedChunk.isPacked(bytes)) {
      return PackedChunk.unpack(bytes);
    }
    Schema schema = SingleObject.schemaOf(requireSize(bytes));
    if (!schema.equals(SampleChunk.getClassSchema())) {
      throw new BadRecordException(
          RejectReason.WRONG_TOPIC,
          "expected a SampleChunk, but the record is a " + schema.getName());
    }
    try {
      BoundedInput in = open(bytes);
      SampleChunk chunk = read(in, null);
      in.requireEnd();
      return chunk;
    } catch (IOException e) {
      throw BoundedInput.undecodable(e);
    }
  }

  private static byte[] requireSize(byte[] bytes) throws BadRecordException {
    if (bytes.length > ChunkLimits.MOST_BYTES) {
      throw new BadRecordException(
          RejectReason.TOO_LARGE,
          "the value has " + bytes.length + " bytes; the limit is " + ChunkLimits.MOST_BYTES);
    }
    return bytes;
  }

  static BoundedInput open(byte[] bytes) throws BadRecordException {
    return new BoundedInput(requireSize(bytes), SingleObject.HEADER_BYTES);
  }

  /** Reads a plain chunk's fields. With {@code codes}, each channel ends in one, which is added. */
  static SampleChunk read(BoundedInput in, @Nullable List<ByteBuffer> codes)
      throws IOException, BadRecordException {
    String patientId = in.text("patient_id", ChunkLimits.LONGEST_ID_BYTES);
    String deviceId = in.text("device_id", ChunkLimits.LONGEST_ID_BYTES);
    Modality modality = MODALITIES[in.index(MODALITIES.length)];
    Instant start = Micros.toInstant(in.int64());
    double rateHz = in.float64();
    SampleEncoding encoding = ENCODINGS[in.index(ENCODINGS.length)];
    return new SampleChunk(
        patientId, deviceId, modality, start, rateHz, encoding, channels(in, codes));
  }

  private static List<Channel> channels(BoundedInput in, @Nullable List<ByteBuffer> codes)
      throws IOException, BadRecordException {
    List<Channel> channels = new ArrayList<>(3);
    for (int count = in.blockCount(); count > 0; count = in.blockCount()) {
      if (channels.size() + count > MOST_CHANNELS) {
        throw new BadRecordException(
            RejectReason.BAD_CHANNELS, "there are more than " + MOST_CHANNELS + " channels");
      }
      for (int i = 0; i < count; i++) {
        String label = in.text("a channel's label", ChunkLimits.LONGEST_LABEL_BYTES);
        channels.add(new Channel(label, in.float64(), in.float64(), in.view()));
        if (codes != null) {
          codes.add(in.view());
        }
      }
    }
    return channels;
  }
}
