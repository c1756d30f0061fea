package dev.latido.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaCompatibility.SchemaCompatibilityType;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.RandomData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SchemasTest {
  private static final Path RELEASED =
      Path.of(System.getProperty("latido.root"), "testdata/schemas");

  static List<Schema> schemas() {
    return Arrays.stream(Topic.values()).flatMap(t -> t.schema().stream()).distinct().toList();
  }

  @ParameterizedTest
  @MethodSource("schemas")
  void writesTheBytesThatAvroWrites(Schema schema) throws Exception {
    BinaryMessageEncoder<Object> avro = new BinaryMessageEncoder<>(GenericData.get(), schema);
    for (Object datum : new RandomData(schema, 50, 1)) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      avro.encode(datum, bytes);
      SpecificRecord record = SingleObject.decode(bytes.toByteArray(), SpecificRecord.class);
      assertThat(SingleObject.encodeAny(record)).isEqualTo(bytes.toByteArray());
    }
  }

  @ParameterizedTest
  @MethodSource("schemas")
  void eachSchemaIsStoredAndStaysCompatibleBothWaysWithEveryReleasedOne(Schema schema)
      throws Exception {
    Set<Long> stored = new HashSet<>();
    for (Schema released : released(schema.getName())) {
      stored.add(SchemaNormalization.parsingFingerprint64(released));
      assertThat(compatibility(schema, released)).isEqualTo(SchemaCompatibilityType.COMPATIBLE);
      assertThat(compatibility(released, schema)).isEqualTo(SchemaCompatibilityType.COMPATIBLE);
      ByteArrayOutputStream old = new ByteArrayOutputStream();
      new BinaryMessageEncoder<>(GenericData.get(), released)
          .encode(new RandomData(released, 1, 1).iterator().next(), old);
      assertThat(SingleObject.decode(old.toByteArray(), SpecificRecord.class).getSchema())
          .isEqualTo(schema);
    }
    assertThat(stored)
        .as("copy the changed schema to a new folder under testdata/schemas")
        .contains(SchemaNormalization.parsingFingerprint64(schema));
  }

  @Test
  void refusesABodyThatClaimsEndlessValuesOfNoLength() {
    Schema nulls = Schema.createArray(Schema.createArray(Schema.create(Schema.Type.NULL)));
    byte[] body = new byte[4000];
    Arrays.fill(body, (byte) 126);
    assertThatThrownBy(() -> BodyCheck.verify(nulls, body, 0)).hasMessageContaining("too many");
  }

  private static SchemaCompatibilityType compatibility(Schema reader, Schema writer) {
    return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer).getType();
  }

  private static List<Schema> released(String name) throws IOException {
    try (Stream<Path> files = Files.walk(RELEASED)) {
      List<Schema> schemas = new ArrayList<>();
      for (Path file : files.filter(path -> path.endsWith(name + ".avsc")).toList()) {
        schemas.add(new Schema.Parser().parse(file.toFile()));
      }
      return schemas;
    }
  }

  @Test
  void aProfileOfTheFirstReleaseIsStillBuiltWrittenAndReadAsItWas() throws Exception {
    PatientProfile profile =
        new PatientProfile(
            "p", List.of(), null, null, null, null, 85.0, null, null, null, List.of(), false);
    Schema first = new Schema.Parser().parse(RELEASED.resolve("v1/PatientProfile.avsc").toFile());

    byte[] written = SingleObject.encode(profile);

    GenericRecord old =
        new org.apache.avro.message.BinaryMessageDecoder<GenericRecord>(GenericData.get(), first)
            .decode(written);
    assertThat(old.get("spo2_low_percent")).isEqualTo(85.0);
    assertThat(PatientProfile.fromByteBuffer(ByteBuffer.wrap(written))).isEqualTo(profile);
    profile.setSilentAfter("10m");
    assertThat(SingleObject.decode(SingleObject.encode(profile), PatientProfile.class))
        .isEqualTo(profile);
  }
}
