package dev.latido.cli.sql;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latido.connectors.result.CsvTable;
import java.math.BigDecimal;
import java.sql.Array;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import org.duckdb.DuckDBStruct;
import org.jspecify.annotations.Nullable;

/** Turns a query's rows into CSV or JSON. */
@API(status = API.Status.INTERNAL)
public final class Answers {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private Answers() {}

  public static List<String> columns(ResultSet rows) throws SQLException {
    List<String> names = new ArrayList<>();
    for (int column = 1; column <= rows.getMetaData().getColumnCount(); column++) {
      names.add(rows.getMetaData().getColumnLabel(column));
    }
    return names;
  }

  /**
   * A time is in ISO 8601 with the zone's offset, and a list or a struct is JSON. Counts the rows.
   */
  public static long toCsv(ResultSet rows, CsvTable table, ZoneId zone) throws SQLException {
    int columns = rows.getMetaData().getColumnCount();
    long count = 0;
    for (; rows.next(); count++) {
      for (int column = 1; column <= columns; column++) {
        Object value = rows.getObject(column);
        JsonNode json = json(value, zone);
        table.cell(
            value == null || value instanceof Number
                ? value
                : json.isContainerNode() ? json.toString() : json.asText());
      }
      table.endRow();
    }
    return count;
  }

  /** An object for each row, with its times in UTC. */
  public static ArrayNode toJson(ResultSet rows) throws SQLException {
    List<String> names = columns(rows);
    ArrayNode all = NODES.arrayNode();
    while (rows.next()) {
      ObjectNode row = all.addObject();
      for (int column = 1; column <= names.size(); column++) {
        row.set(names.get(column - 1), json(rows.getObject(column), ZoneId.of("UTC")));
      }
    }
    return all;
  }

  private static JsonNode json(@Nullable Object value, ZoneId zone) throws SQLException {
    if (value == null
        || (value instanceof Number number && !Double.isFinite(number.doubleValue()))) {
      return NODES.nullNode();
    } else if (value instanceof Number number) {
      return NODES.numberNode(new BigDecimal(number.toString()));
    } else if (value instanceof Boolean truth) {
      return NODES.booleanNode(truth);
    } else if (value instanceof OffsetDateTime time) {
      return NODES.textNode(
          DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time.atZoneSameInstant(zone)));
    } else if (value instanceof Timestamp time) {
      return NODES.textNode(DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time.toLocalDateTime()));
    } else if (value instanceof Array list) {
      ArrayNode items = NODES.arrayNode();
      for (Object item : (Object[]) list.getArray()) {
        items.add(json(item, zone));
      }
      return items;
    } else if (value instanceof DuckDBStruct struct) {
      ObjectNode fields = NODES.objectNode();
      for (Map.Entry<String, Object> field : struct.getMap().entrySet()) {
        fields.set(field.getKey(), json(field.getValue(), zone));
      }
      return fields;
    }
    return NODES.textNode(value.toString());
  }
}
