package dev.latido.cli.analyze;

import dev.latido.connectors.result.CsvTable;
import dev.latido.connectors.result.OutputFolder;
import dev.latido.schema.ChannelQuality;
import dev.latido.schema.Micros;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/**
 * One topic as a CSV file with a column for each field. A nested field's column joins the names, a
 * time's name gains {@code _s}, and a list fills one cell with spaces between its items.
 */
final class RecordTable {
  private record Column(String name, List<Integer> path) {}

  private final List<Column> columns = new ArrayList<>();
  private final CsvTable table;

  /** The columns named in {@code first} lead, in that order. */
  RecordTable(OutputFolder folder, String file, Schema schema, List<String> first) {
    addColumns(schema, "", List.of());
    columns.sort(
        Comparator.comparingInt(
            c -> first.contains(c.name) ? first.indexOf(c.name) : first.size()));
    table = folder.table(file, columns.stream().map(Column::name).toList());
  }

  private void addColumns(Schema record, String prefix, List<Integer> above) {
    for (Schema.Field field : record.getFields()) {
      Schema type = field.schema().isUnion() ? field.schema().getTypes().get(1) : field.schema();
      List<Integer> path = Stream.concat(above.stream(), Stream.of(field.pos())).toList();
      String name = prefix + field.name();
      if (type.getType() == Schema.Type.RECORD) {
        addColumns(type, name + "_", path);
      } else {
        columns.add(new Column(type.getLogicalType() == null ? name : name + "_s", path));
      }
    }
  }

  void write(IndexedRecord record) {
    for (Column column : columns) {
      Object value = record;
      for (int position : column.path) {
        value = value instanceof IndexedRecord holder ? holder.get(position) : null;
      }
      cell(value);
    }
    table.endRow();
  }

  private void cell(@Nullable Object value) {
    if (value instanceof Instant time) {
      table.number(Micros.of(time) / 1e6, 6);
    } else if (value instanceof List<?> items) {
      table.cell(items.stream().map(RecordTable::item).collect(Collectors.joining(" ")));
    } else if (value instanceof ByteBuffer bytes) {
      table.cell(StandardCharsets.US_ASCII.decode(Base64.getEncoder().encode(bytes)));
    } else {
      table.cell(value);
    }
  }

  private static String item(Object item) {
    return item instanceof ChannelQuality channel
        ? channel.getLabel() + ":" + channel.getQuality()
        : item.toString();
  }
}
