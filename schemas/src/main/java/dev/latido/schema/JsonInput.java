package dev.latido.schema;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.apiguardian.api.API;

/** Reads a JSON value of an input topic into the topic's record. A rejection names the field. */
@API(status = API.Status.INTERNAL)
public final class JsonInput {
  private static final int DEEPEST = 16;
  private static final int LONGEST_NUMBER = 64;

  private static final ObjectMapper JSON =
      JsonMapper.builder(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder()
                          .maxNestingDepth(DEEPEST)
                          .maxNumberLength(LONGEST_NUMBER)
                          .build())
                  .build())
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private static final byte[] BYTE_ORDER_MARK = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};

  private JsonInput() {}

  /** Whether a value starts with a brace, after any byte-order mark and white space. */
  public static boolean isJson(byte[] value) {
    int at = value.length > 3 && Arrays.equals(value, 0, 3, BYTE_ORDER_MARK, 0, 3) ? 3 : 0;
    while (at < value.length && " \t\r\n".indexOf(value[at]) >= 0) {
      at++;
    }
    return at < value.length && value[at] == '{';
  }

  /** Returns the value as a single object, which still has to pass the checks of any other. */
  public static byte[] toSingleObject(Schema schema, byte[] value) throws BadRecordException {
    if (value.length > ChunkLimits.MOST_BYTES) {
      throw new BadRecordException(
          RejectReason.TOO_LARGE,
          "the value has " + value.length + " bytes; the limit is " + ChunkLimits.MOST_BYTES);
    }
    try {
      // The parser lets some malformed UTF-8 through, and two damaged ids could then merge.
      String text = StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(value)).toString();
      return SingleObject.encode(
          record(schema, JSON.readTree(text.substring(Math.max(0, text.indexOf('{')))), ""));
    } catch (CharacterCodingException e) {
      throw new BadRecordException(RejectReason.UNDECODABLE, "the JSON is not in UTF-8");
    } catch (JsonProcessingException e) {
      String near =
          e.getProcessor() instanceof JsonParser parser
              ? parser.getParsingContext().pathAsPointer().toString()
              : "";
      throw new BadRecordException(
          RejectReason.UNDECODABLE,
          "the JSON is malformed%.100s: %.200s"
              .formatted(near.isEmpty() ? "" : " at " + near, e.getOriginalMessage()));
    }
  }

  private static SpecificRecord record(Schema schema, JsonNode node, String path)
      throws BadRecordException {
    if (!node.isObject()) {
      throw misfit(
          path.isEmpty() ? "the value" : path.substring(0, path.length() - 1), node, "an object");
    }
    requireKnownFields(schema, node, path);
    SpecificRecord record = (SpecificRecord) SpecificData.get().newRecord(null, schema);
    for (Schema.Field field : schema.getFields()) {
      JsonNode given = node.path(field.name());
      if (record instanceof SampleChunk chunk && field.name().equals("encoding")) {
        chunk.setEncoding(SampleEncoding.FLOAT32);
      } else if (record instanceof Channel channel && field.name().equals("samples")) {
        channel.setSamples(samples(node.path("values"), path + "values"));
      } else if (!given.isMissingNode() && !given.isNull()) {
        record.put(field.pos(), value(field.schema(), given, path + field.name()));
      } else if (field.hasDefaultValue()) {
        record.put(field.pos(), SpecificData.get().getDefaultValue(field));
      } else {
        throw new BadRecordException(RejectReason.UNDECODABLE, path + field.name() + " is missing");
      }
    }
    return record;
  }

  /** Bridges add fields of their own to what they carry, but a misspelt limit must not pass. */
  private static void requireKnownFields(Schema schema, JsonNode node, String path)
      throws BadRecordException {
    if (Set.of("SampleChunk", "Channel", "DeviceStatus", "Acknowledgement")
        .contains(schema.getName())) {
      return;
    }
    for (Map.Entry<String, JsonNode> given : node.properties()) {
      if (schema.getField(given.getKey()) == null) {
        throw new BadRecordException(
            RejectReason.UNDECODABLE,
            "%s%.64s is no field of a %s".formatted(path, given.getKey(), schema.getName()));
      }
    }
  }

  private static Object value(Schema schema, JsonNode node, String path) throws BadRecordException {
    return switch (schema.getType()) {
      case UNION -> value(schema.getTypes().get(1), node, path);
      case RECORD -> record(schema, node, path + ".");
      case ARRAY -> items(schema.getElementType(), node, path);
      case ENUM -> symbol(schema, node, path);
      case LONG -> time(node, path);
      case DOUBLE -> require(node.isNumber(), node, path, "a number").doubleValue();
      case BOOLEAN -> require(node.isBoolean(), node, path, "true or false").booleanValue();
      default -> text(node, path);
    };
  }

  /** A whole number will do, since ids often are one. */
  private static String text(JsonNode node, String path) throws BadRecordException {
    String text = require(node.isTextual() || node.isIntegralNumber(), node, path, "text").asText();
    require(
        StandardCharsets.UTF_8.newEncoder().canEncode(text),
        node,
        path,
        "text of whole characters");
    return text;
  }

  private static List<Object> items(Schema item, JsonNode node, String path)
      throws BadRecordException {
    List<Object> items = new ArrayList<>();
    for (JsonNode one : require(node.isArray(), node, path, "a list")) {
      items.add(value(item, one, path + "[" + items.size() + "]"));
    }
    return items;
  }

  private static Object symbol(Schema schema, JsonNode node, String path)
      throws BadRecordException {
    String name = node.asText().toUpperCase(Locale.ROOT);
    require(schema.hasEnumSymbol(name), node, path, "one of " + schema.getEnumSymbols());
    return SpecificData.get().createEnum(name, schema);
  }

  private static Instant time(JsonNode node, String path) throws BadRecordException {
    try {
      if (node.isNumber() && node.canConvertToExactIntegral() && node.canConvertToLong()) {
        return Micros.toInstant(node.longValue());
      }
      OffsetDateTime time =
          OffsetDateTime.parse(
              node.asText().replaceFirst(" ", "T").replaceFirst("([-+]\\d\\d)(\\d\\d)$", "$1:$2"));
      if (Math.abs(time.getYear()) <= 9999) {
        return time.toInstant();
      }
    } catch (DateTimeParseException e) {
      // The rejection below says what is wanted.
    }
    throw new BadRecordException(
        RejectReason.BAD_TIME,
        misfit(
                path,
                node,
                "a time with a zone, such as 2030-01-31T08:00:00Z, or whole microseconds since 1970")
            .detail());
  }

  private static ByteBuffer samples(JsonNode values, String path) throws BadRecordException {
    require(values.isArray(), values, path, "a list of numbers");
    ByteBuffer packed = Samples.allocate(values.size(), SampleEncoding.FLOAT32);
    for (int i = 0; i < values.size(); i++) {
      JsonNode sample = values.get(i);
      if (!sample.isNumber() && !sample.isNull()) {
        throw misfit(path + "[" + i + "]", sample, "a number or null");
      }
      packed.putFloat(sample.isNull() ? Float.NaN : sample.floatValue());
    }
    return packed.flip();
  }

  private static JsonNode require(boolean fits, JsonNode node, String path, String wanted)
      throws BadRecordException {
    if (!fits) {
      throw misfit(path, node, wanted);
    }
    return node;
  }

  private static BadRecordException misfit(String path, JsonNode node, String wanted) {
    return new BadRecordException(
        RejectReason.UNDECODABLE,
        "%s is %.40s, but must be %s"
            .formatted(path, node.isMissingNode() ? "missing" : node, wanted));
  }
}
