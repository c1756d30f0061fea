package dev.latido.pipeline.archive;

import dev.latido.schema.Micros;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import org.apache.avro.generic.GenericRecord;
import org.apiguardian.api.API;

/**
 * A record on its way into a table.
 *
 * @param table the {@linkplain ArchiveTable#name name} of that
 * @param date of the partition that takes it
 * @param value an Avro single object
 */
@API(status = API.Status.INTERNAL)
public record ArchiveRow(
    String table, LocalDate date, String patientId, long timeMicros, byte[] value) {
  /** Signal may come late, but further from its publication than these a clock is wrong. */
  private static final Duration MOST_BEHIND = Duration.ofDays(30);

  private static final Duration MOST_AHEAD = Duration.ofDays(1);

  /**
   * Files a record under its own date in UTC. One from a wrong clock goes under the date of its
   * publication, so that it makes no partition of its own and expires with the others.
   */
  public static ArchiveRow of(
      ArchiveTable table, GenericRecord record, byte[] value, Instant published) {
    long micros = ArchiveTable.microsOf(record);
    Instant time = Micros.toInstant(micros);
    boolean plausible =
        time.isAfter(published.minus(MOST_BEHIND)) && time.isBefore(published.plus(MOST_AHEAD));
    return new ArchiveRow(
        table.name(),
        dateOf(plausible ? time : published),
        ArchiveTable.patientOf(record),
        micros,
        value);
  }

  static LocalDate dateOf(Instant time) {
    return LocalDate.ofInstant(time, ZoneOffset.UTC);
  }

  ArchiveRow filedOn(LocalDate another) {
    return new ArchiveRow(table, another, patientId, timeMicros, value);
  }
}
