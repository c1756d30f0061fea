package dev.latido.cli.sql;

import static java.util.Objects.requireNonNullElse;

import dev.latido.connectors.result.SafeText;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.avro.Schema;

/** Gives a CSV file of {@code analyze} the columns that its topic has in an archive. */
final class ResultFileQuery {
  /** The apostrophe that {@link SafeText#forCell} puts before what looks like a formula. */
  private static final String GUARD = SqlText.literal("^'('*\\s*[-=+@＝＋－＠]|[\\t\\r\\n])");

  private final List<String> header;

  private ResultFileQuery(List<String> header) {
    this.header = header;
  }

  /** Each time also keeps its column of seconds. */
  static String of(Path file, Schema schema) throws IOException {
    List<String> header;
    try (BufferedReader lines =
        new BufferedReader(
            new InputStreamReader(Files.newInputStream(file), StandardCharsets.UTF_8))) {
      header =
          List.of(requireNonNullElse(lines.readLine(), "").replaceAll("[\uFEFF\"]", "").split(","));
    }
    if (!header.contains("patient_id")) {
      throw new IOException(file + " does not begin with the column names that analyze writes");
    }
    ResultFileQuery query = new ResultFileQuery(header);
    List<String> columns = new ArrayList<>();
    for (Schema.Field field : schema.getFields()) {
      columns.add(query.value(field.name(), field.schema()) + " AS " + SqlText.name(field.name()));
      if (SqlText.withoutNull(field.schema()).getLogicalType() != null) {
        columns.add(
            query.cell(field.name() + "_s") + "::DOUBLE AS " + SqlText.name(field.name() + "_s"));
      }
    }
    return "SELECT %s FROM read_csv(%s, auto_detect = false, header = true, quote = '\"', escape = '\"', hive_partitioning = false, columns = {%s})"
        .formatted(
            String.join(", ", columns),
            SqlText.path(file.toAbsolutePath().toString()),
            header.stream()
                .map(name -> SqlText.literal(name) + ": 'VARCHAR'")
                .collect(Collectors.joining(", ")));
  }

  private String value(String column, Schema nullable) {
    Schema type = SqlText.withoutNull(nullable);
    if (type.getLogicalType() != null) {
      return "make_timestamptz((%s::DOUBLE * 1e6)::BIGINT)".formatted(cell(column + "_s"));
    }
    return switch (type.getType()) {
      case RECORD ->
          type.getFields().stream()
              .map(
                  field ->
                      SqlText.literal(field.name())
                          + ": "
                          + value(column + "_" + field.name(), field.schema()))
              .collect(Collectors.joining(", ", "{", "}"));
      case ARRAY ->
          "coalesce(string_split(%s, ' '), [])%s"
              .formatted(
                  text(column),
                  type.getElementType().getType() == Schema.Type.FLOAT ? "::FLOAT[]" : "");
      case STRING -> text(column);
      default -> cell(column) + "::" + SqlText.type(type);
    };
  }

  private String text(String column) {
    return "CASE WHEN starts_with(%1$s, '''') THEN regexp_replace(%1$s, %2$s, '\\1') ELSE %1$s END"
        .formatted(cell(column), GUARD);
  }

  private String cell(String column) {
    return header.contains(column) ? SqlText.name(column) : "NULL::VARCHAR";
  }
}
