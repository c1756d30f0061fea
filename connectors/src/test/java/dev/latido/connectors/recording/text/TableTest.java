package dev.latido.connectors.recording.text;

import static dev.latido.connectors.recording.Fixtures.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TableTest {
  @TempDir Path folder;

  @Test
  void findsColumnsByNameBelowATitle() {
    Path file =
        write(
            folder.resolve("t.csv"),
            "Ward 3; labels\nPatient ID;Ratio\n\"a;\"\"b\"\"\";0,5\n\nc;\n");
    List<String> read = new ArrayList<>();
    try (Table table = Table.open(file, "patient_id", "ratio")) {
      while (table.next()) {
        read.add(table.text("patient_id") + " " + table.numberOrNaN("ratio"));
      }
    }
    assertThat(read).containsExactly("a;\"b\" 0.5", "c NaN");
  }

  @Test
  void readsATableOfWordsAlone() {
    try (Table table =
        Table.open(
            write(folder.resolve("t.csv"), "record,label\nbed 1,not assessable\n"), "label")) {
      assertThat(table.next()).isTrue();
      assertThat(table.text("record")).isEqualTo("bed 1");
    }
  }

  @Test
  void namesAMissingColumnAndABadCell() {
    Path file = write(folder.resolve("t.csv"), "a,b\n1,x\n");
    assertThatThrownBy(() -> Table.open(file, "c"))
        .hasMessageEndingWith("has no column c; its columns are \"a\", \"b\"");
    try (Table table = Table.open(file)) {
      table.next();
      assertThatThrownBy(() -> table.number("b"))
          .hasMessageEndingWith("line 2: \"x\" is not a number in column b");
    }
  }
}
