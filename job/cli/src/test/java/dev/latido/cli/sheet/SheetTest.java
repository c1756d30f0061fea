package dev.latido.cli.sheet;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class SheetTest {
  @Test
  void printsTextLeftAndNumbersRight() {
    Sheet sheet = new Sheet("name", "unwanted", "share");
    sheet.add("a", 1, 99.456);
    sheet.add("longer", 2, Double.NaN);
    assertThat(printed(sheet.only("name", "share")).lines())
        .containsExactly("Title", "name    share", "a       99.46", "longer      -", "");
  }

  @Test
  void textCannotSteerTheTerminal() {
    Sheet sheet = new Sheet("name");
    sheet.add("bed\u001b[2J");
    assertThat(printed(sheet)).contains("bed").doesNotContain("\u001b");
  }

  private static String printed(Sheet sheet) {
    StringWriter text = new StringWriter();
    sheet.print("Title", new PrintWriter(text));
    return text.toString();
  }
}
