package dev.latido.cli.archive;

import static dev.latido.pipeline.output.Fields.rounded;

import dev.latido.cli.CommandException;
import dev.latido.pipeline.archive.ArchiveFolder;
import dev.latido.pipeline.archive.ArchiveRow;
import dev.latido.pipeline.archive.ArchiveTable;
import dev.latido.pipeline.archive.SortingWriter;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.ChannelQuality;
import dev.latido.schema.HrvRecord;
import dev.latido.schema.RhythmRecord;
import dev.latido.schema.SingleObject;
import dev.latido.schema.VitalsRecord;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.flink.core.fs.FSDataOutputStream;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;

/**
 * A fleet's day for the benchmark, in files as large as merging leaves them. Every value has fresh
 * noise down to the last digit that the job publishes, so none compresses better than a real one.
 */
final class GeneratedDay {
  static final LocalDate DATE = LocalDate.of(2027, 1, 1);
  static final int VITALS_A_PATIENT = 43_200;

  private static final Instant START = DATE.atStartOfDay(ZoneOffset.UTC).toInstant();
  private static final int ROWS_A_FILE = 1_800_000;
  private static final int DAY_SECONDS = 86_400;
  private static final int COHORTS = 10;

  private interface Maker {
    GenericRecord make(int patient, Instant time, SplittableRandom random);
  }

  private final ArchiveFolder archive;
  private final List<ArchiveTable> tables;
  private final int patients;

  GeneratedDay(ArchiveFolder archive, LatidoSettings settings, int patients) {
    this.archive = archive;
    this.tables = ArchiveTable.all(settings);
    this.patients = patients;
  }

  static String patientId(int patient) {
    return "patient-" + (1_000_000 + patient);
  }

  void write() {
    write("vitals", 2, GeneratedDay::vitals);
    write("rhythm", 30, GeneratedDay::rhythm);
    // A row a minute from the ECG, and one from the PPG.
    write("hrv", 30, GeneratedDay::hrv);
    write("activity", 60, this::activity);
    write("memberships", DAY_SECONDS, GeneratedDay::membership);
  }

  private void write(String name, int everySeconds, Maker maker) {
    int span =
        Math.min(DAY_SECONDS / everySeconds, Math.max(1, ROWS_A_FILE / patients)) * everySeconds;
    tables.stream()
        .filter(table -> table.name().equals(name))
        .forEach(
            table ->
                IntStream.rangeClosed(0, (DAY_SECONDS - 1) / span)
                    .parallel()
                    .forEach(
                        file ->
                            write(
                                table,
                                file * span,
                                Math.min(DAY_SECONDS, (file + 1) * span),
                                everySeconds,
                                maker)));
  }

  private void write(ArchiveTable table, int from, int to, int everySeconds, Maker maker) {
    SplittableRandom random = new SplittableRandom(from);
    Path file =
        new Path(archive.partition(table.name(), DATE).folder(), "part-" + from + ".parquet");
    try (FSDataOutputStream stream =
        file.getFileSystem().create(file, FileSystem.WriteMode.NO_OVERWRITE)) {
      SortingWriter writer = new SortingWriter(tables, stream);
      for (int patient = 0; patient < patients; patient++) {
        for (int second = from; second < to; second += everySeconds) {
          GenericRecord row = maker.make(patient, START.plusSeconds(second), random);
          writer.addElement(ArchiveRow.of(table, row, SingleObject.encodeAny(row), START));
        }
      }
      writer.finish();
    } catch (IOException e) {
      throw new CommandException("cannot write " + file, e);
    }
  }

  /**
   * A tenth of the time is in motion, and one patient in five has a dip in oxygen every 4 minutes.
   */
  private static GenericRecord vitals(int patient, Instant time, SplittableRandom random) {
    long second = time.getEpochSecond() + 997L * patient;
    boolean moving = second % 3000 < 300;
    double rate =
        58
            + patient % 29
            + 6 * Math.sin(second / 2000.0)
            + (moving ? 30 : 0)
            + 2 * random.nextGaussian();
    double spo2 =
        94
            + patient % 5
            + 0.4 * random.nextGaussian()
            - (patient % 5 == 0 && second % 240 < 24 ? 6 : 0);
    String motion = moving ? "MOTION" : null;
    return new VitalsRecord(
        patientId(patient),
        time,
        rounded(rate),
        null,
        rounded(rate + 0.1 * random.nextGaussian()),
        null,
        rounded(rate + 0.5 * random.nextGaussian()),
        null,
        moving ? null : rounded(spo2),
        motion,
        moving ? null : rounded(12 + patient % 7 + random.nextGaussian()),
        motion,
        quality(random),
        quality(random),
        moving ? null : rounded((110 - spo2) / 25),
        moving ? null : rounded(1 + patient % 4 + 0.1 * random.nextGaussian()),
        rounded(random.nextDouble(moving ? 0.4 : 0.01)),
        "USABLE",
        "USABLE",
        List.of(new ChannelQuality("II", quality(random))),
        List.of(
            new ChannelQuality("RED", quality(random)),
            new ChannelQuality("INFRARED", quality(random))));
  }

  private static float quality(SplittableRandom random) {
    return (float) rounded(1 - 0.2 * random.nextDouble());
  }

  private static GenericRecord rhythm(int patient, Instant time, SplittableRandom random) {
    return RhythmRecord.newBuilder()
        .setPatientId(patientId(patient))
        .setTime(time.plusSeconds(29))
        .setWindowS(30)
        .setSource("ECG")
        .setRhythm(patient % 20 == 0 ? "ATRIAL_FIBRILLATION" : "SINUS")
        .setConfidence(quality(random))
        .setBeats(30 + random.nextInt(10))
        .setVentricularBeats(random.nextInt(2))
        .setSupraventricularBeats(random.nextInt(2))
        .setPauses(0)
        .build();
  }

  private static GenericRecord hrv(int patient, Instant time, SplittableRandom random) {
    return HrvRecord.newBuilder()
        .setPatientId(patientId(patient))
        .setTime(time)
        .setSource(time.getEpochSecond() % 60 == 0 ? "ECG" : "PPG")
        .setCoveragePercent(100)
        .setIntervals(350)
        .setSdnnMs(rounded(random.nextDouble(30, 70)))
        .setRmssdMs(rounded(random.nextDouble(20, 50)))
        .build();
  }

  private GenericRecord activity(int patient, Instant time, SplittableRandom random) {
    Schema schema =
        tables.stream()
            .filter(table -> table.name().equals("activity"))
            .findAny()
            .orElseThrow()
            .schema();
    int walking = random.nextInt(10);
    return record(
        schema,
        Map.of(
            "patient_id",
            patientId(patient),
            "time",
            time.plusSeconds(59),
            "window_s",
            60.0,
            "steps",
            2 * walking,
            "walking_s",
            (double) walking,
            "running_s",
            0.0));
  }

  private static GenericRecord membership(int patient, Instant time, SplittableRandom unused) {
    return record(
        ArchiveTable.MEMBERSHIPS.schema(),
        Map.of(
            "patient_id",
            patientId(patient),
            "time",
            time,
            "cohorts",
            List.of("cohort-" + patient % COHORTS)));
  }

  private static GenericRecord record(Schema schema, Map<String, Object> fields) {
    GenericRecord record = new GenericData.Record(schema);
    fields.forEach(record::put);
    return record;
  }
}
