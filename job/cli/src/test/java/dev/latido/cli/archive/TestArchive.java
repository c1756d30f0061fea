package dev.latido.cli.archive;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.latido.cli.sql.Answers;
import dev.latido.cli.sql.Database;
import dev.latido.cli.sql.Tables;
import dev.latido.pipeline.archive.ArchiveFolder;
import dev.latido.pipeline.archive.ArchiveRow;
import dev.latido.pipeline.archive.ArchiveTable;
import dev.latido.pipeline.archive.DatePartition;
import dev.latido.pipeline.archive.MembershipRenewal;
import dev.latido.pipeline.archive.SortingWriter;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.IncidentRecord;
import dev.latido.schema.RhythmRecord;
import dev.latido.schema.SingleObject;
import dev.latido.schema.VitalsRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.flink.core.fs.FileSystem;

/** Lays records down as the archive's job does, with no job. */
public final class TestArchive {
  private final Path folder;
  private final LatidoSettings settings;
  private final List<ArchiveTable> tables;
  private final Map<DatePartition, List<ArchiveRow>> waiting = new HashMap<>();

  public TestArchive(Path folder, String zone) {
    this.folder = folder;
    settings = LatidoSettings.of(Map.of("archive.time-zone", zone));
    tables = ArchiveTable.all(settings);
  }

  public LatidoSettings settings() {
    return settings;
  }

  ArchiveTable table(String name) {
    return tables.stream().filter(one -> one.name().equals(name)).findAny().orElseThrow();
  }

  /** Published at the record's own time. */
  public void add(String table, GenericRecord record) {
    Instant time = (Instant) record.get(record.hasField("time") ? "time" : "window_start");
    add(ArchiveRow.of(table(table), record, SingleObject.encodeAny(record), time));
  }

  public void add(String table, Map<String, Object> fields) {
    GenericRecord record = new GenericData.Record(table(table).schema());
    fields.forEach(record::put);
    add(table, record);
  }

  void add(ArchiveRow row) {
    waiting
        .computeIfAbsent(
            ArchiveFolder.at(folder).partition(row.table(), row.date()), any -> new ArrayList<>())
        .add(row);
  }

  public void join(String patientId, Instant since, String... cohorts) throws IOException {
    add(MembershipRenewal.row(patientId, since, List.of(cohorts)));
  }

  /** Writes a file in each partition that has new rows. */
  public void flush() throws IOException {
    for (var rows : waiting.entrySet()) {
      var file =
          new org.apache.flink.core.fs.Path(
              rows.getKey().folder(), "part-" + UUID.randomUUID() + ".parquet");
      try (var stream = file.getFileSystem().create(file, FileSystem.WriteMode.NO_OVERWRITE)) {
        SortingWriter writer = new SortingWriter(tables, stream);
        for (ArchiveRow row : rows.getValue()) {
          writer.addElement(row);
        }
        writer.finish();
      }
    }
    waiting.clear();
  }

  public ArrayNode ask(String sql) throws IOException, SQLException {
    try (Database database =
        new Database(Tables.ofArchive(folder, settings, LocalDate.MIN, LocalDate.MAX))) {
      return database.query(sql, List.of(), Answers::toJson).orElseThrow();
    }
  }

  /** A still patient with every reading. */
  public static VitalsRecord vitals(
      String id, Instant time, double rate, double spo2, double breaths) {
    return VitalsRecord.newBuilder()
        .setPatientId(id)
        .setTime(time)
        .setHeartRateBpm(rate)
        .setSpo2Percent(spo2)
        .setBreathsPerMin(breaths)
        .setActivityG(0.005)
        .setHeartRateQuality(1)
        .setPulseRateQuality(1)
        .setEcgStatus("USABLE")
        .setPpgStatus("USABLE")
        .setEcgQuality(List.of())
        .setPpgQuality(List.of())
        .build();
  }

  public static RhythmRecord verdict(String id, Instant end, String source, String rhythm) {
    return RhythmRecord.newBuilder()
        .setPatientId(id)
        .setTime(end)
        .setWindowS(30)
        .setSource(source)
        .setRhythm(rhythm)
        .setConfidence(1)
        .setPauses(0)
        .build();
  }

  public static IncidentRecord incident(String patientId, String id, Instant opened, int sequence) {
    return IncidentRecord.newBuilder()
        .setPatientId(patientId)
        .setIncidentId(id)
        .setTime(opened.plusSeconds(sequence - 1L))
        .setOpened(opened)
        .setSequence(sequence)
        .setState(sequence == 1 ? "OPENED" : "CLOSED")
        .setPriority("HIGH")
        .setType("ASYSTOLE")
        .setKind("PHYSIOLOGICAL")
        .setAlertId(sequence == 1 ? id : null)
        .setAlerts(1)
        .setActive(false)
        .setCalling(false)
        .setCalls(1)
        .setDelayed(false)
        .setCohorts(List.of())
        .build();
  }
}
