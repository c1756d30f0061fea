package dev.latido.connectors.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputFolderTest {
  @TempDir Path folder;

  @Test
  void filesAppearOnlyWhenCommitted() {
    try (OutputFolder out = OutputFolder.open(folder.resolve("new"), false, List.of("a.csv"))) {
      out.table("a.csv", "x").row(1);
      assertThat(folder.resolve("new/a.csv")).doesNotExist();
      out.commit();
    }
    assertThat(folder.resolve("new").toFile().list()).containsExactly("a.csv");
    assertThat(folder.resolve("new/a.csv")).hasContent("x\n1\n");
  }

  @Test
  void aRunThatFailsLeavesTheOldResultAndNothingElse() throws IOException {
    Files.writeString(folder.resolve("a.csv"), "old");
    try (OutputFolder out = OutputFolder.open(folder, true, List.of("a.csv"))) {
      out.write("a.csv", "new");
    }
    assertThat(folder.toFile().list()).containsExactly("a.csv");
    assertThat(folder.resolve("a.csv")).hasContent("old");
  }

  @Test
  void replacesAFileOnlyOnRequest() throws IOException {
    Files.writeString(folder.resolve("a.csv"), "old");
    assertThatThrownBy(() -> OutputFolder.open(folder, false, List.of("a.csv")))
        .isInstanceOf(OutputException.class)
        .hasMessageContaining("--overwrite");
    try (OutputFolder out = OutputFolder.open(folder, true, List.of("a.csv"))) {
      out.write("a.csv", "new");
      out.commit();
    }
    assertThat(folder.resolve("a.csv")).hasContent("new");
  }

  @Test
  void keepsAFileThatAppearedDuringTheRun() throws IOException {
    try (OutputFolder out = OutputFolder.open(folder, false, List.of())) {
      out.write("a.csv", "mine");
      Files.writeString(folder.resolve("a.csv"), "theirs");
      assertThatThrownBy(out::commit).isInstanceOf(OutputException.class);
    }
    assertThat(folder.resolve("a.csv")).hasContent("theirs");
  }
}
