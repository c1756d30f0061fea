package dev.latido.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PackedChunkTest {
  private static final Path MANUAL =
      Path.of(System.getProperty("latido.root"), "docs/packed-samples.md");

  private record Vector(int width, int[] samples, String hex) {}

  private static List<Vector> vectors() throws IOException {
    List<Vector> vectors =
        Pattern.compile("(?m)^\\| (16|32) \\| `(.*)` \\| `(.*)` \\|$")
            .matcher(Files.readString(MANUAL))
            .results()
            .map(
                row -> {
                  int width = Integer.parseInt(row.group(1));
                  return new Vector(
                      width,
                      Stream.of(row.group(2).split(" "))
                          .mapToInt(
                              one -> one.equals("-") ? -1 << (width - 1) : Integer.parseInt(one))
                          .toArray(),
                      row.group(3).replace(" ", ""));
                })
            .toList();
    assertThat(vectors).hasSizeGreaterThan(4);
    return vectors;
  }

  private static SampleChunk chunk(int width, int[]... channels) {
    SampleEncoding encoding = width == 16 ? SampleEncoding.INT16 : SampleEncoding.INT32;
    List<Channel> all = new ArrayList<>();
    for (int[] samples : channels) {
      ByteBuffer bytes = Samples.allocate(samples.length, encoding);
      for (int sample : samples) {
        ByteBuffer unused = width == 16 ? bytes.putShort((short) sample) : bytes.putInt(sample);
      }
      all.add(new Channel("II", 0.5, 2.0, bytes.flip()));
    }
    return new SampleChunk("p", "d", Modality.ECG, Instant.ofEpochSecond(9), 250.0, encoding, all);
  }

  /** A walk with steps of any size, leaps to either end of the range, and missing samples. */
  private static int[] wild(Random random, int width, int count) {
    int step = 1 << random.nextInt(width - 1);
    int[] samples = new int[count];
    int level = random.nextInt();
    for (int i = 0; i < count; i++) {
      level += random.nextInt(step) - step / 2;
      int lowest = -1 << (width - 1);
      samples[i] =
          switch (random.nextInt(40)) {
            case 0, 1 -> lowest;
            case 2 -> lowest + 1;
            case 3 -> ~lowest;
            default -> width == 16 ? (short) level : level;
          };
    }
    return samples;
  }

  @Test
  void theManualsVectorsHoldBothWays() throws Exception {
    for (Vector vector : vectors()) {
      assertThat(HexFormat.of().formatHex(RiceCode.encode(vector.samples, vector.width)))
          .isEqualTo(vector.hex);
      assertThat(
              RiceCode.decode(
                  ByteBuffer.wrap(HexFormat.of().parseHex(vector.hex)),
                  vector.samples.length,
                  vector.width))
          .isEqualTo(chunk(vector.width, vector.samples).getChannels().get(0).getSamples());
    }
  }

  @Test
  void theManualsEncoderInCWritesTheSameBytes(@TempDir Path folder) throws Exception {
    assumeTrue(Files.isExecutable(Path.of("/usr/bin/cc")), "there is no C compiler");
    Path source =
        Files.writeString(
            folder.resolve("pack.c"),
            Files.readString(MANUAL).replaceFirst("(?s).*```c\n(.*?)```.*", "$1")
                + """
        #include <stdio.h>
        int main(void) {
          static int32_t x[999]; static uint8_t bytes[5003]; int width, count;
          while (scanf("%d %d", &width, &count) == 2) {
            for (int i = 0; i < count; i++) if (scanf("%d", &x[i]) != 1) return 1;
            for (size_t i = 0, n = pack(x, count, width, bytes); i < n; i++) printf("%02x", bytes[i]);
            puts("");
          }
        }
        """);
    assertThat(
            new ProcessBuilder("/usr/bin/cc", "-Wall", "-o", folder + "/pack", source.toString())
                .inheritIO()
                .start()
                .waitFor())
        .isZero();
    List<Vector> cases = new ArrayList<>(vectors());
    Random random = new Random(2);
    for (int i = 0; i < 200; i++) {
      int width = 16 << (i % 2);
      int[] samples = wild(random, width, 1 + random.nextInt(100));
      cases.add(
          new Vector(width, samples, HexFormat.of().formatHex(RiceCode.encode(samples, width))));
    }
    Path input =
        Files.write(
            folder.resolve("input"),
            cases.stream()
                .map(
                    one ->
                        one.width
                            + " "
                            + one.samples.length
                            + " "
                            + Arrays.toString(one.samples).replaceAll("[\\[,\\]]", ""))
                .toList());
    assertThat(
            new ProcessBuilder(folder + "/pack")
                .redirectInput(input.toFile())
                .start()
                .inputReader(StandardCharsets.UTF_8)
                .lines())
        .containsExactlyElementsOf(cases.stream().map(Vector::hex).toList());
  }

  @Test
  void anyChunkComesBackBitForBit() throws Exception {
    Random random = new Random(1);
    for (int i = 0; i < 2000; i++) {
      int width = 16 << (i % 2);
      int count = 1 + random.nextInt(300);
      SampleChunk chunk = chunk(width, wild(random, width, count), wild(random, width, count));
      assertThat(SingleObject.encode(ChunkDecoder.decode(new PackedChunk(chunk).encode())))
          .isEqualTo(SingleObject.encode(chunk));
    }
  }

  @Test
  void damageGivesAChunkOrARejectionAndNothingElse() {
    Random random = new Random(3);
    int rejected = 0;
    for (int i = 0; i < 30_000; i++) {
      int width = 16 << (i % 2);
      byte[] bytes =
          new PackedChunk(chunk(width, wild(random, width, 1 + random.nextInt(70)))).encode();
      for (int hits = 1 + random.nextInt(3); hits > 0; hits--) {
        bytes[random.nextInt(SingleObject.HEADER_BYTES, bytes.length)] = (byte) random.nextInt();
      }
      try {
        ChunkLimits.check(
            ChunkDecoder.decode(
                random.nextInt(8) == 0
                    ? Arrays.copyOf(bytes, random.nextInt(bytes.length + 9))
                    : bytes));
      } catch (BadRecordException e) {
        rejected++;
      }
    }
    assertThat(rejected).isBetween(10_000, 29_999);
  }

  @Test
  void avroItselfReadsItAndAHugeCountIsRefusedBeforeAnyIsUnpacked() throws Exception {
    Schema schema = new Schema.Parser().parse(PackedChunk.schema().toString());
    assertThat(
            SchemaCompatibility.checkReaderWriterCompatibility(schema, SampleChunk.getClassSchema())
                .getType())
        .isEqualTo(SchemaCompatibility.SchemaCompatibilityType.COMPATIBLE);
    GenericRecord record =
        new BinaryMessageDecoder<GenericRecord>(new GenericData(), schema)
            .decode(new PackedChunk(chunk(16, new int[] {5, 5, 6, 4})).encode());
    assertThat(record.get("packed_count")).isEqualTo(4);
    record.put("packed_count", Integer.MAX_VALUE);
    byte[] huge =
        new BinaryMessageEncoder<GenericRecord>(new GenericData(), schema).encode(record).array();
    assertThatThrownBy(() -> ChunkDecoder.decode(huge))
        .isInstanceOfSatisfying(
            BadRecordException.class,
            e -> assertThat(e.reason()).isEqualTo(RejectReason.TOO_LARGE));
  }
}
