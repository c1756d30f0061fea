package dev.latido.schema;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A chunk whose integer samples are packed without loss. It has a later version of the chunk's
 * schema, and the job turns it into a plain chunk as it reads it.
 */
@API(status = API.Status.STABLE)
public final class PackedChunk {
  private static final Schema SCHEMA = laterSchema();
  private static final byte[] HEADER = SingleObject.header(SCHEMA);

  private final SampleChunk plain;
  private final int count;
  private final List<byte[]> codes = new ArrayList<>();

  /** Packs a chunk of INT16 or INT32. One of floats is left as it is. */
  public PackedChunk(SampleChunk chunk) {
    count = chunk.getEncoding() == SampleEncoding.FLOAT32 ? 0 : Samples.count(chunk);
    List<Channel> emptied = new ArrayList<>();
    for (Channel channel : count == 0 ? List.<Channel>of() : chunk.getChannels()) {
      ByteBuffer bytes = channel.getSamples().slice().order(ByteOrder.LITTLE_ENDIAN);
      int width = widthOf(chunk.getEncoding());
      if (Byte.SIZE * bytes.remaining() != count * width) {
        throw new IllegalArgumentException("the channels of a chunk must have one length");
      }
      int[] samples = new int[count];
      Arrays.setAll(samples, i -> width == Short.SIZE ? bytes.getShort() : bytes.getInt());
      codes.add(RiceCode.encode(samples, width));
      emptied.add(
          new Channel(
              channel.getLabel(), channel.getScale(), channel.getOffset(), ByteBuffer.allocate(0)));
    }
    plain =
        with(
            chunk,
            chunk.getPatientId(),
            chunk.getStartTime(),
            count == 0 ? chunk.getChannels() : emptied);
  }

  public static Schema schema() {
    return SCHEMA;
  }

  private static Schema laterSchema() {
    Schema chunk = SampleChunk.getClassSchema();
    Schema channel =
        extended(
            Channel.getClassSchema(),
            null,
            new Schema.Field(
                "packed",
                Schema.create(Schema.Type.BYTES),
                "The samples in a Rice code, in place of samples.",
                new byte[0]));
    return extended(
        chunk,
        Schema.createArray(channel),
        new Schema.Field(
            "packed_count",
            Schema.create(Schema.Type.INT),
            "The number of packed samples in each channel; 0 for a plain chunk.",
            0));
  }

  private static Schema extended(Schema record, @Nullable Schema channels, Schema.Field added) {
    List<Schema.Field> fields = new ArrayList<>();
    record
        .getFields()
        .forEach(
            field ->
                fields.add(
                    new Schema.Field(
                        field,
                        field.name().equals("channels")
                            ? requireNonNull(channels)
                            : field.schema())));
    fields.add(added);
    return Schema.createRecord(
        record.getName(), record.getDoc(), record.getNamespace(), false, fields);
  }

  /** The bytes of all channels' codes. */
  public int codeBytes() {
    return codes.stream().mapToInt(code -> code.length).sum();
  }

  /** As a single object, in the oldest schema that holds it. */
  public byte[] encode() {
    return encodeAs(plain.getPatientId(), plain.getStartTime());
  }

  /** The same samples for another patient and time. */
  public byte[] encodeAs(String patientId, Instant start) {
    if (count == 0) {
      return SingleObject.encode(with(plain, patientId, start, plain.getChannels()));
    }
    PrimitiveOutput out = new PrimitiveOutput();
    out.start(HEADER);
    out.text(patientId);
    out.text(plain.getDeviceId());
    out.whole(plain.getModality().ordinal());
    out.whole(Micros.of(start));
    out.float64(plain.getSampleRateHz());
    out.whole(plain.getEncoding().ordinal());
    out.whole(codes.size());
    for (int c = 0; c < codes.size(); c++) {
      Channel channel = plain.getChannels().get(c);
      out.text(channel.getLabel());
      out.float64(channel.getScale());
      out.float64(channel.getOffset());
      out.whole(0);
      out.sized(codes.get(c));
    }
    out.whole(0);
    out.whole(count);
    return out.finish();
  }

  public static boolean isPacked(byte[] value) {
    return value.length >= HEADER.length
        && Arrays.equals(HEADER, 0, HEADER.length, value, 0, HEADER.length);
  }

  /** Whether a writer's schema is this version, whatever its comments. */
  public static boolean isItsSchema(Schema writer) {
    return SchemaNormalization.toParsingForm(writer)
        .equals(SchemaNormalization.toParsingForm(SCHEMA));
  }

  /**
   * Reads a single object of this version. {@link ChunkLimits#check} says if it can be analysed.
   */
  public static SampleChunk unpack(byte[] value) throws BadRecordException {
    try {
      List<ByteBuffer> codes = new ArrayList<>();
      BoundedInput in = ChunkDecoder.open(value);
      SampleChunk chunk = ChunkDecoder.read(in, codes);
      int count = in.int32();
      in.requireEnd();
      if (count != 0 || codes.stream().anyMatch(ByteBuffer::hasRemaining)) {
        unpack(chunk, codes, count);
      }
      return chunk;
    } catch (IOException e) {
      throw BoundedInput.undecodable(e);
    }
  }

  private static void unpack(SampleChunk chunk, List<ByteBuffer> codes, int count)
      throws IOException, BadRecordException {
    if (count <= 0
        || chunk.getEncoding() == SampleEncoding.FLOAT32
        || chunk.getChannels().stream().anyMatch(channel -> channel.getSamples().hasRemaining())) {
      throw new IOException(
          "a packed chunk needs a packed_count above 0, an integer encoding, and empty samples");
    }
    long bytes = (long) count * codes.size() * Samples.bytesPerSample(chunk.getEncoding());
    if (bytes > ChunkLimits.MOST_BYTES) {
      throw new BadRecordException(
          RejectReason.TOO_LARGE,
          "the samples have " + bytes + " bytes unpacked; the limit is " + ChunkLimits.MOST_BYTES);
    }
    for (int c = 0; c < codes.size(); c++) {
      chunk
          .getChannels()
          .get(c)
          .setSamples(RiceCode.decode(codes.get(c), count, widthOf(chunk.getEncoding())));
    }
  }

  private static int widthOf(SampleEncoding encoding) {
    return Byte.SIZE * Samples.bytesPerSample(encoding);
  }

  private static SampleChunk with(
      SampleChunk chunk, String patientId, Instant start, List<Channel> channels) {
    return new SampleChunk(
        patientId,
        chunk.getDeviceId(),
        chunk.getModality(),
        start,
        chunk.getSampleRateHz(),
        chunk.getEncoding(),
        channels);
  }
}
