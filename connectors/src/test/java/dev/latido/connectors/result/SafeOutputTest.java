package dev.latido.connectors.result;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SafeOutputTest {
  private static String row(Object... cells) throws IOException {
    StringWriter text = new StringWriter();
    try (CsvTable table = new CsvTable(text, Collections.nCopies(cells.length, "c"))) {
      table.row(cells);
    }
    return text.toString().split("\n", 2)[1].stripTrailing();
  }

  @Test
  void textNeverBecomesAFormula() throws IOException {
    assertThat(row("=1+1", "@x", "-2+3", " +a", "a,\"b", "a-b", "'=1+1"))
        .isEqualTo("'=1+1,'@x,'-2+3,' +a,\"a,\"\"b\",a-b,''=1+1");
  }

  @Test
  void numbersStayNumbersAndAbsentValuesAreEmpty() throws IOException {
    assertThat(
            row(
                -1.05,
                -3,
                -0.1f,
                2.0,
                86_400.0000004,
                -2.5e-7,
                Double.NaN,
                null,
                Float.POSITIVE_INFINITY,
                0.9999999))
        .isEqualTo("-1.05,-3,-0.1,2,86400,-2.5E-7,,,,1");
  }

  @Test
  void terminalTextHasNoControlsButKeepsOtherScripts() {
    assertThat(SafeText.forTerminal("é环\033[2J\n" + (char) 0x202e))
        .isEqualTo("é环\\u001b[2J\\u000a\\u202e");
  }

  @Test
  void fileNamesStayInTheirFolderAndStayDistinct() {
    List<String> names =
        Stream.of("../a", "..\\a", "..", "", "CON", "-rf", "x".repeat(300), "x".repeat(301))
            .map(SafeText::forFileName)
            .toList();
    assertThat(names)
        .doesNotHaveDuplicates()
        .allMatch(name -> name.matches("\\w{0,60}-[0-9a-f]{8}"));
    assertThat(SafeText.forFileName("bed-01.a")).isEqualTo("bed-01.a");
  }
}
