package dev.latido.cli.dashboard.history;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import org.apiguardian.api.API;

/**
 * The time that the history shows.
 *
 * @param step the width of a point on its plots
 */
@API(status = API.Status.INTERNAL)
public record TimeSpan(Instant from, Instant to, Duration step) {
  private static final Duration LAST_HOURS = Duration.ofHours(6);
  private static final int NIGHT_BEGINS_HOUR = 20;
  private static final int NIGHT_ENDS_HOUR = 8;

  /** Empty for an unknown kind. A night or a week ends on {@code day}. */
  public static Optional<TimeSpan> of(String kind, LocalDate day, ZoneId zone, Instant now) {
    Instant end = day.plusDays(1).atStartOfDay(zone).toInstant();
    Instant nextMinute = now.truncatedTo(ChronoUnit.MINUTES).plusSeconds(60);
    return Optional.ofNullable(
        switch (kind) {
          case "hours" ->
              new TimeSpan(nextMinute.minus(LAST_HOURS), nextMinute, Duration.ofMinutes(1));
          case "night" ->
              new TimeSpan(
                  day.minusDays(1).atTime(NIGHT_BEGINS_HOUR, 0).atZone(zone).toInstant(),
                  day.atTime(NIGHT_ENDS_HOUR, 0).atZone(zone).toInstant(),
                  Duration.ofMinutes(2));
          case "day" ->
              new TimeSpan(day.atStartOfDay(zone).toInstant(), end, Duration.ofMinutes(4));
          case "week" ->
              new TimeSpan(
                  day.minusDays(6).atStartOfDay(zone).toInstant(), end, Duration.ofMinutes(30));
          default -> null;
        });
  }
}
