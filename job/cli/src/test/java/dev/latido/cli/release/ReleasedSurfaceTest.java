package dev.latido.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.generic.GenericEnumSymbol;
import org.apache.avro.specific.SpecificRecord;
import org.apiguardian.api.API;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds each release, whose lists are in a folder under testdata/releases. */
class ReleasedSurfaceTest {
  private static final Path RELEASES = Run.ROOT.resolve("testdata/releases");

  @Test
  void everyPublicClassAndMemberStays() throws IOException {
    assertKept("classes.txt", ReleasedSurface.classes());
  }

  @Test
  void everyCommandAndFlagStays() throws Exception {
    assertKept("commands.txt", ReleasedSurface.commands());
  }

  @Test
  void everySettingStays() throws IOException {
    assertKept("settings.txt", ReleasedSurface.settings());
  }

  @Test
  void everyTopicStaysAndNoOutputSchemaChanges() throws IOException {
    assertKept("topics.txt", ReleasedSurface.topics());
  }

  @Test
  void everyResultColumnStaysInItsPlace(@TempDir Path folder) throws IOException {
    assertKept("columns.txt", ReleasedSurface.columns(folder));
  }

  @Test
  void aNewPublicTypeSaysWhetherUsersMayBuildOnIt() throws IOException {
    Set<String> released =
        released("classes.txt").stream()
            .map(line -> "dev.latido." + line.split(" ")[0])
            .collect(Collectors.toSet());

    assertThat(ReleasedSurface.publicClasses())
        .filteredOn(type -> type.getEnclosingClass() == null && !released.contains(type.getName()))
        .filteredOn(
            type ->
                !type.isAnnotationPresent(API.class)
                    && !SpecificRecord.class.isAssignableFrom(type)
                    && !GenericEnumSymbol.class.isAssignableFrom(type))
        .as("mark each with @API, as STABLE or INTERNAL")
        .isEmpty();
  }

  private static void assertKept(String list, Set<String> present) throws IOException {
    String storing = System.getProperty("latido.release");
    if (storing != null) {
      store(Files.createDirectories(RELEASES.resolve(storing)).resolve(list), present);
    }
    List<String> released = released(list);

    assertThat(released).isNotEmpty();
    assertThat(released.stream().filter(line -> !present.contains(line)))
        .as("released in " + list + ", and now changed or gone")
        .isEmpty();
  }

  /** Stores what is new. Of classes, that is only what is marked as stable. */
  private static void store(Path file, Set<String> present) throws IOException {
    Set<String> unpromised = new HashSet<>();
    for (Class<?> type : ReleasedSurface.publicClasses()) {
      API mark = type.getNestHost().getAnnotation(API.class);
      if (mark == null
          ? !type.getPackageName().endsWith(".schema")
          : mark.status() != API.Status.STABLE) {
        unpromised.add(type.getName());
      }
    }
    Set<String> known = new HashSet<>(released(file.getFileName().toString()));
    Files.write(
        file,
        present.stream()
            .filter(
                line ->
                    !known.contains(line)
                        && !unpromised.contains("dev.latido." + line.split(" ")[0]))
            .toList(),
        StandardOpenOption.CREATE_NEW);
  }

  private static List<String> released(String list) throws IOException {
    List<String> lines = new ArrayList<>();
    try (Stream<Path> files = Files.walk(RELEASES)) {
      for (Path file : files.filter(path -> path.endsWith(list)).toList()) {
        lines.addAll(Files.readAllLines(file));
      }
    }
    return lines;
  }
}
