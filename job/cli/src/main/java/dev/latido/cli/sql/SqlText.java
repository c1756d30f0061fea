package dev.latido.cli.sql;

import java.util.stream.Collectors;
import org.apache.avro.Schema;

/** Spells names, paths and types in DuckDB's SQL. What a user asks for is a parameter instead. */
final class SqlText {
  private SqlText() {}

  static String literal(String text) {
    return "'" + text.replace("'", "''") + "'";
  }

  static String name(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  /** DuckDB takes each path for a pattern. */
  static String path(String path) {
    return literal(path.replaceAll("[\\[*?]", "[$0]"));
  }

  static Schema withoutNull(Schema type) {
    return type.isUnion() ? type.getTypes().get(1) : type;
  }

  static String type(Schema nullable) {
    Schema type = withoutNull(nullable);
    return switch (type.getType()) {
      case RECORD ->
          type.getFields().stream()
              .map(field -> name(field.name()) + " " + type(field.schema()))
              .collect(Collectors.joining(", ", "STRUCT(", ")"));
      case ARRAY -> type(type.getElementType()) + "[]";
      case LONG -> type.getLogicalType() == null ? "BIGINT" : "TIMESTAMPTZ";
      case INT, FLOAT, DOUBLE, BOOLEAN -> type.getType().name();
      default -> "VARCHAR";
    };
  }
}
