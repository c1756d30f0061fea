package dev.latido.pipeline.input;

import dev.latido.dsp.alarm.AlarmProfile;
import dev.latido.dsp.alarm.AlarmSettings;
import dev.latido.dsp.alarm.AlertType;
import dev.latido.dsp.alarm.Limit;
import dev.latido.dsp.oximetry.CalibrationCurve;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.ChunkLimits;
import dev.latido.schema.MutedAlert;
import dev.latido.schema.PatientProfile;
import dev.latido.schema.RejectReason;
import dev.latido.schema.SingleObject;
import dev.latido.schema.Spo2Calibration;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A patient's profile that has passed the checks.
 *
 * @param cohorts begins with {@link #EVERYONE}
 * @param mutedUntilMillis by arrival time, so that a mute expires whatever the device's clock says
 */
public record Profile(
    List<String> cohorts,
    Map<Limit, Double> limits,
    @Nullable CalibrationCurve curve,
    Map<AlertType, Long> mutedUntilMillis,
    boolean discharged) {
  /** The cohort that every patient is in. */
  public static final String EVERYONE = "all";

  public static final Profile NONE =
      new Profile(List.of(EVERYONE), Map.of(), null, Map.of(), false);

  private static final int MOST_COHORTS = 8;
  private static final int LONGEST_COHORT = 64;
  private static final int MOST_BYTES = 16_384;

  /** Reads a profile as it travels in a {@link Delivery}. */
  public static Profile decode(byte[] value) throws BadRecordException {
    if (value.length > MOST_BYTES) {
      throw new BadRecordException(
          RejectReason.TOO_LARGE,
          "the profile has " + value.length + " bytes; the limit is " + MOST_BYTES);
    }
    return value.length == 0 ? NONE : of(SingleObject.decode(value, PatientProfile.class));
  }

  public static Profile of(PatientProfile record) throws BadRecordException {
    ChunkLimits.checkPatientId(record.getPatientId());
    try {
      Map<Limit, Double> limits = new EnumMap<>(Limit.class);
      for (Limit limit : Limit.values()) {
        if (record.get(limit.key()) instanceof Double value) {
          limits.put(limit, value);
        }
      }
      Map<AlertType, Long> muted = new EnumMap<>(AlertType.class);
      for (MutedAlert mute : record.getMuted()) {
        muted.merge(alertType(mute.getType()), mute.getUntil().toEpochMilli(), Math::max);
      }
      Spo2Calibration calibration = record.getSpo2Calibration();
      return new Profile(
          cohorts(record.getCohorts()),
          new AlarmProfile(limits, Map.of()).limits(),
          calibration == null ? null : curve(calibration),
          muted,
          record.getDischarged());
    } catch (IllegalArgumentException e) {
      throw refusal(e);
    }
  }

  /** Refuses limits that cross those of the job's settings. */
  public void checkAgainst(AlarmSettings settings) throws BadRecordException {
    try {
      new AlarmProfile(limits, Map.of()).checkAgainst(settings);
    } catch (IllegalArgumentException e) {
      throw refusal(e);
    }
  }

  /** The limits, and the mutes that last beyond {@code nowMillis}. */
  public AlarmProfile alarmsAt(long nowMillis) {
    Map<AlertType, Double> muted = new EnumMap<>(AlertType.class);
    mutedUntilMillis.forEach(
        (type, until) -> {
          if (until > nowMillis) {
            muted.put(type, Double.MAX_VALUE);
          }
        });
    return new AlarmProfile(limits, muted);
  }

  /** When the next mute expires, or {@code Long.MAX_VALUE}. */
  public long nextExpiryMillis(long nowMillis) {
    return mutedUntilMillis.values().stream()
        .filter(until -> until > nowMillis)
        .reduce(Long.MAX_VALUE, Math::min);
  }

  private static BadRecordException refusal(IllegalArgumentException cause) {
    return new BadRecordException(RejectReason.BAD_PROFILE, String.valueOf(cause.getMessage()));
  }

  private static List<String> cohorts(List<String> named) {
    if (named.size() > MOST_COHORTS
        || named.stream().anyMatch(name -> name.isBlank() || name.length() > LONGEST_COHORT)) {
      throw new IllegalArgumentException(
          "a patient can be in %s cohorts, each with a name of 1 to %s characters"
              .formatted(MOST_COHORTS, LONGEST_COHORT));
    }
    return Stream.concat(Stream.of(EVERYONE), named.stream()).distinct().toList();
  }

  private static AlertType alertType(String name) {
    return Arrays.stream(AlertType.values())
        .filter(type -> type.name().equalsIgnoreCase(name))
        .findAny()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "\"%.64s\" cannot be muted; the alert types are %s"
                        .formatted(name, Arrays.toString(AlertType.values()))));
  }

  private static CalibrationCurve curve(Spo2Calibration given) {
    Double red = given.getRedNm();
    Double infrared = given.getInfraredNm();
    boolean wavelengths = red != null || infrared != null;
    boolean polynomial = !given.getPolynomial().isEmpty();
    boolean table = !given.getTableRatios().isEmpty() || !given.getTablePercents().isEmpty();
    if (red != null && infrared != null && !polynomial && !table) {
      return new CalibrationCurve.BeerLambert(red, infrared);
    }
    if (wavelengths || polynomial == table) {
      throw new IllegalArgumentException(
          "spo2_calibration needs one of: red_nm with infrared_nm, polynomial, or table_ratios"
              + " with table_percents");
    }
    return polynomial
        ? new CalibrationCurve.Polynomial(given.getPolynomial())
        : new CalibrationCurve.Table(given.getTableRatios(), given.getTablePercents());
  }
}
