package dev.latido.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class ChunkDecoderTest {
  private static final float[] VALUES = {0.5f, -1.25f, Float.NaN, 3};

  @ParameterizedTest
  @EnumSource(SampleEncoding.class)
  void readsWhatAvroWroteAndUnpacksItsValues(SampleEncoding encoding) throws Exception {
    SampleChunk chunk = chunk(encoding);
    SampleChunk decoded = ChunkDecoder.decode(byAvro(chunk));
    ChunkLimits.check(decoded);
    assertThat(decoded).isEqualTo(chunk);
    assertReadsInPlace(byAvro(chunk), chunk);
    assertThat(Samples.unpack(decoded)).isEqualTo(new float[][] {VALUES, VALUES});
  }

  @Test
  void unpacksLittleEndianWithTheLowestIntegerAsMissing() {
    SampleChunk chunk = chunk(SampleEncoding.INT16);
    byte[] samples = {1, 1, 0, (byte) 0x80, (byte) 0xFF, (byte) 0xFF};
    chunk.setChannels(List.of(new Channel("II", 2.0, 10.0, ByteBuffer.wrap(samples))));
    assertThat(Samples.unpack(chunk)).isEqualTo(new float[][] {{524, Float.NaN, 8}});
  }

  static Stream<Arguments> faults() {
    Channel infinite = channel(new float[] {1, Float.POSITIVE_INFINITY, 0, 0});
    return Stream.of(
        fault(RejectReason.BAD_ID, c -> c.setPatientId(" ")),
        fault(RejectReason.TOO_LARGE, c -> c.setDeviceId("d".repeat(257))),
        fault(RejectReason.WRONG_RATE, c -> c.setSampleRateHz(99)),
        fault(RejectReason.WRONG_RATE, c -> c.setSampleRateHz(Double.NaN)),
        fault(RejectReason.BAD_TIME, c -> c.setStartTime(Micros.toInstant(1L << 62))),
        fault(RejectReason.BAD_CHANNELS, c -> c.setChannels(List.of())),
        fault(
            RejectReason.BAD_CHANNELS,
            c -> c.setChannels(Collections.nCopies(17, channel(VALUES)))),
        fault(RejectReason.BAD_CHANNELS, c -> c.setChannels(List.of(channel(new float[0])))),
        fault(
            RejectReason.RAGGED_CHANNELS,
            c -> c.setChannels(List.of(channel(VALUES), channel(new float[3])))),
        fault(RejectReason.BAD_VALUE, c -> c.setChannels(List.of(channel(VALUES), infinite))),
        fault(RejectReason.BAD_VALUE, c -> c.getChannels().get(0).setScale(1e300)),
        fault(RejectReason.BAD_VALUE, c -> c.getChannels().get(0).setScale(0)),
        fault(RejectReason.BAD_VALUE, c -> c.getChannels().get(0).setOffset(Double.NaN)),
        fault(RejectReason.TOO_LARGE, c -> c.setChannels(List.of(channel(new float[15_001])))),
        fault(RejectReason.TOO_LARGE, c -> c.setChannels(List.of(channel(new float[250_001])))));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void namesTheReasonForEachFault(RejectReason reason, Consumer<SampleChunk> fault)
      throws IOException {
    SampleChunk chunk = chunk(SampleEncoding.FLOAT32);
    fault.accept(chunk);
    assertThat(refusal(byAvro(chunk)).reason()).isEqualTo(reason);
  }

  @Test
  void refusesALengthOfGigabytesWithoutAllocatingIt() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(byAvro(chunk(SampleEncoding.INT16)), 0, SingleObject.HEADER_BYTES);
    BinaryEncoder encoder = EncoderFactory.get().directBinaryEncoder(bytes, null);
    encoder.writeLong(2_000_000_000L);
    assertThat(refusal(bytes.toByteArray()))
        .hasMessageContaining("claims 2000000000 bytes where 0 bytes remain");
  }

  @Test
  void refusesAnUnknownSchemaAndAnotherTopicsRecord() throws IOException {
    byte[] bytes = byAvro(chunk(SampleEncoding.INT16));
    bytes[5] ^= 1;
    assertThat(refusal(bytes).reason()).isEqualTo(RejectReason.UNKNOWN_SCHEMA);
    byte[] profile = SingleObject.encode(PatientProfile.newBuilder().setPatientId("p").build());
    assertThat(refusal(profile).reason()).isEqualTo(RejectReason.WRONG_TOPIC);
  }

  /** Whatever the bytes, the outcome is a reason, or the chunk that Avro itself reads from them. */
  @Property(tries = 20_000, seed = "1")
  void damagedBytesAreRefusedOrReadAsAvroReadsThem(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    byte[] bytes = byAvro(chunk(SampleEncoding.values()[random.nextInt(3)]));
    bytes = Arrays.copyOf(bytes, random.nextInt(8) == 0 ? 1 + random.nextInt(200) : bytes.length);
    for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
      int at = random.nextInt(bytes.length);
      int run = random.nextInt(4) == 0 ? Math.min(bytes.length, at + random.nextInt(11)) : at;
      Arrays.fill(bytes, at, run, (byte) 0xFF);
      bytes[at] = (byte) random.nextInt(256);
    }
    try {
      SampleChunk chunk = ChunkDecoder.decode(bytes);
      ChunkLimits.check(chunk);
      assertThat(chunk).isEqualTo(SampleChunk.fromByteBuffer(ByteBuffer.wrap(bytes)));
      assertThat(chunk).isEqualTo(SingleObject.decode(bytes, SampleChunk.class));
      assertReadsInPlace(bytes, chunk);
      for (float[] channel : Samples.unpack(chunk)) {
        for (float value : channel) {
          assertThat(Math.abs(value) > 1.001e12).isFalse();
        }
      }
    } catch (BadRecordException e) {
      assertThat(e.detail()).isNotBlank().doesNotContain("null");
    }
  }

  @Test
  void readsSizedBlocksAndOverlongNumbersInPlace() throws Exception {
    SampleChunk chunk = chunk(SampleEncoding.INT16);
    chunk.setDeviceId("pãtch");
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(byAvro(chunk), 0, SingleObject.HEADER_BYTES);
    BinaryEncoder encoder = EncoderFactory.get().directBinaryEncoder(bytes, null);
    encoder.writeString(chunk.getPatientId());
    encoder.writeString(chunk.getDeviceId());
    encoder.writeLong(1L << 31);
    encoder.writeLong(Micros.of(chunk.getStartTime()));
    encoder.writeDouble(chunk.getSampleRateHz());
    encoder.writeEnum(chunk.getEncoding().ordinal());
    for (Channel channel : chunk.getChannels()) {
      ByteBuffer framed = channel.toByteBuffer();
      encoder.writeLong(-1);
      encoder.writeBytes(framed.position(SingleObject.HEADER_BYTES));
    }
    encoder.writeLong(0);

    assertThat(ChunkDecoder.decode(bytes.toByteArray())).isEqualTo(chunk);
    assertReadsInPlace(bytes.toByteArray(), chunk);
  }

  private static void assertReadsInPlace(byte[] bytes, SampleChunk chunk) {
    CheckedChunk read = new CheckedChunk(bytes);
    List<String> labels = chunk.getChannels().stream().map(Channel::getLabel).toList();
    assertThat(read.deviceId()).isEqualTo(chunk.getDeviceId());
    assertThat(read.modality()).isEqualTo(chunk.getModality());
    assertThat(read.startMicros()).isEqualTo(Micros.of(chunk.getStartTime()));
    assertThat(read.rateHz()).isEqualTo(chunk.getSampleRateHz());
    assertThat(read.labels()).isEqualTo(labels);
    assertThat(read.isFrom(chunk.getDeviceId(), labels)).isTrue();
    assertThat(read.isFrom("pitch2", labels)).isFalse();
    assertThat(read.isFrom(chunk.getDeviceId(), labels.subList(1, labels.size()))).isFalse();
    assertThat(read.isFrom(chunk.getDeviceId(), Collections.nCopies(labels.size(), "V9")))
        .isFalse();
    float[][] whole = Samples.unpack(chunk);
    float[][] rest = new float[labels.size()][read.count() - 1];
    read.unpack(1, read.count() - 1, rest);
    for (int c = 0; c < rest.length; c++) {
      assertThat(rest[c]).isEqualTo(Arrays.copyOfRange(whole[c], 1, whole[c].length));
    }
  }

  private static BadRecordException refusal(byte[] bytes) {
    return catchThrowableOfType(
        BadRecordException.class, () -> ChunkLimits.check(ChunkDecoder.decode(bytes)));
  }

  private static Arguments fault(RejectReason reason, Consumer<SampleChunk> fault) {
    return Arguments.of(reason, fault);
  }

  private static Channel channel(float[] values) {
    return Samples.pack("II", values, SampleEncoding.FLOAT32, 1, 0);
  }

  private static SampleChunk chunk(SampleEncoding encoding) {
    return new SampleChunk(
        "pé",
        "patch",
        Modality.ECG,
        Instant.parse("2030-01-01T00:00:00.000001Z"),
        250.0,
        encoding,
        List.of(
            Samples.pack("I", VALUES, encoding, 0.25, 0),
            Samples.pack("II", VALUES, encoding, -0.125, 1)));
  }

  private static byte[] byAvro(SampleChunk chunk) throws IOException {
    ByteBuffer buffer = chunk.toByteBuffer();
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(bytes);
    return bytes;
  }
}
