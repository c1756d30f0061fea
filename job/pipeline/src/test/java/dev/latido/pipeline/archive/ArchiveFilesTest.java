package dev.latido.pipeline.archive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.connectors.parquet.ParquetInput;
import dev.latido.schema.BeatRecord;
import dev.latido.schema.SingleObject;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArchiveFilesTest {
  private static final Instant NOON = Instant.parse("2027-01-01T12:00:00Z");

  /** Its row groups are small, so that a file has several. */
  private static final ArchiveTable TABLE = new ArchiveTable("alerts", BeatRecord.getClassSchema());

  @TempDir java.nio.file.Path folder;
  private ArchiveFolder archive;
  private DatePartition partition;
  private final List<String> written = new ArrayList<>();

  @BeforeEach
  void open() {
    archive = ArchiveFolder.at(folder);
    partition = archive.partition("alerts", LocalDate.of(2027, 1, 1));
  }

  private static ArchiveRow row(String patient, Instant time) {
    BeatRecord beat =
        BeatRecord.newBuilder()
            .setPatientId(patient)
            .setTime(time)
            .setLabel("NORMAL")
            .setQuality(1)
            .build();
    return ArchiveRow.of(TABLE, beat, SingleObject.encode(beat), NOON);
  }

  private Path write(int rows) throws IOException {
    Path file = new Path(partition.folder(), "part-" + written.size() + ".parquet");
    try (var stream = file.getFileSystem().create(file, FileSystem.WriteMode.NO_OVERWRITE)) {
      SortingWriter writer = new SortingWriter(List.of(TABLE), stream);
      for (int i = 0; i < rows; i++) {
        ArchiveRow row = row("p" + i * 7 % 10, NOON.plusMillis(written.size()));
        written.add(row.patientId() + " " + row.timeMicros());
        writer.addElement(row);
      }
      writer.finish();
    }
    return file;
  }

  private List<String> rows() throws IOException {
    List<String> rows = new ArrayList<>();
    for (Path file : partition.currentFiles()) {
      try (ParquetInput input = new ParquetInput(file)) {
        for (int group = 0; group < input.groups(); group++) {
          input
              .rows(group)
              .forEachRemaining(row -> rows.add(row.get("patient_id") + " " + row.get("time")));
        }
      }
    }
    return rows;
  }

  private List<String> writtenExcept(String patient) {
    return written.stream().filter(row -> !row.startsWith(patient + " ")).sorted().toList();
  }

  private String[] names() {
    return new java.io.File(partition.folder().getPath()).list();
  }

  private static DatePartition.Contents copyOf(Path file) {
    return (output, footer) -> {
      try (ParquetInput input = new ParquetInput(file);
          var writer = output.writer(TABLE.schema(), 100, footer)) {
        for (var rows = input.rows(0); rows.hasNext(); ) {
          writer.write(rows.next());
        }
      }
    };
  }

  @Test
  void enoughSmallFilesBecomeOneThatIsSortedThroughout() throws Exception {
    for (int file = 0; file < 7; file++) {
      write(5000);
    }
    Compaction.run(partition, Instant.now());
    assertThat(names()).hasSize(7);
    write(5000);
    Compaction.run(partition, Instant.now());
    assertThat(names()).hasSize(1);
    assertThat(rows()).isEqualTo(writtenExcept("nobody"));
  }

  @Test
  void aLargerFileIsLeftAloneUntilItsPartitionIsQuiet() throws Exception {
    Path large = write(40_000);
    for (int file = 0; file < 8; file++) {
      write(10);
    }
    Compaction.run(partition, Instant.now());
    assertThat(names()).hasSize(2).contains(large.getName());
    Compaction.run(partition, Instant.now().plusSeconds(7200));
    assertThat(names()).hasSize(1);
    assertThat(rows()).isEqualTo(writtenExcept("nobody"));
  }

  @Test
  void aReplacementThatIsCutShortAtAnyStepShowsEachRowOnce() throws Exception {
    Path old = write(20);
    Path draft = partition.draft(copyOf(old), Map.of("latido.replaces", old.getName()));
    assertThat(partition.currentFiles()).containsExactly(old);
    draft.getFileSystem().rename(draft, new Path(partition.folder(), "_ready-x"));
    assertThat(rows()).isEqualTo(writtenExcept("nobody"));
    old.getFileSystem().delete(old, false);
    assertThat(rows()).isEqualTo(writtenExcept("nobody"));
    partition.settle();
    assertThat(names()).containsExactly("part-x.parquet");
  }

  @Test
  void aMergeThatAnErasureOvertakesBringsNoRowBack() throws Exception {
    Path old = write(20);
    boolean replaced =
        partition.replace(
            List.of(old),
            (output, footer) -> {
              copyOf(old).write(output, footer);
              assertThat(new Erasure("p3").from(archive)).isEqualTo(2);
            });
    assertThat(replaced).isFalse();
    assertThat(rows()).isEqualTo(writtenExcept("p3"));
    assertThat(names()).hasSize(1);
  }

  @Test
  void erasingBesideMergingLeavesExactlyTheOtherPatients() throws Exception {
    for (int file = 0; file < 24; file++) {
      write(1000);
    }
    CompletableFuture<Void> merging =
        CompletableFuture.runAsync(
            () -> {
              try {
                Compaction.run(partition, Instant.now());
              } catch (IOException e) {
                // The erasure replaced a file first.
              }
            });
    assertThat(new Erasure("p3").from(archive)).isEqualTo(2400);
    merging.join();
    Compaction.run(partition, Instant.now().plusSeconds(7200));
    assertThat(rows()).isEqualTo(writtenExcept("p3"));

    assertThat(new Erasure("p9").from(archive)).isEqualTo(2400);
    assertThat(rows())
        .isEqualTo(writtenExcept("p3").stream().filter(row -> !row.startsWith("p9")).toList());
    assertThat(new Erasure("p35").from(archive)).isZero();
  }

  @Test
  void aWrongClockIsFiledUnderTheDateOfPublication() {
    assertThat(
            Stream.of("2099-05-05T00:00:00Z", "1970-01-01T00:00:02Z", "2026-12-20T23:59:59Z")
                .map(time -> row("p", Instant.parse(time)).date().toString()))
        .containsExactly("2027-01-01", "2027-01-01", "2026-12-20");
  }

  @Test
  void leftoversAndAnExpiredDateGo() throws Exception {
    write(10);
    Files.createFile(
        java.nio.file.Path.of(partition.folder().getPath(), ".part-1.parquet.inprogress.x"));
    partition.deleteLeftovers(Instant.now().minusSeconds(60));
    partition.expire();
    assertThat(names()).containsExactly(".part-1.parquet.inprogress.x");
    partition.deleteLeftovers(Instant.now().plusSeconds(60));
    partition.expire();
    assertThat(archive.partitions("alerts")).isEmpty();
  }
}
