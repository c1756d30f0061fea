package dev.latido.pipeline.input;

import dev.latido.dsp.alarm.AlarmProfile;
import dev.latido.dsp.alarm.AlarmSettings;
import dev.latido.dsp.alarm.AlertType;
import dev.latido.dsp.alarm.Limit;
import dev.latido.dsp.alarm.RuleSet;
import dev.latido.dsp.oximetry.CalibrationCurve;
import dev.latido.dsp.settings.SettingException;
import dev.latido.dsp.settings.SettingValues;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.ChunkLimits;
import dev.latido.schema.MutedAlert;
import dev.latido.schema.PatientProfile;
import dev.latido.schema.RejectReason;
import dev.latido.schema.SingleObject;
import dev.latido.schema.Spo2Calibration;
import java.time.Duration;
import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A patient's profile that has passed the checks.
 *
 * @param cohorts begins with {@link #EVERYONE}
 * @param mutedUntilMillis by arrival time, so that a mute expires whatever the device's clock says
 * @param othersMutedUntilMillis the same by name, for the types that {@link AlertType} lacks
 * @param silentAfter how long the patient may send nothing; null leaves it to the settings
 */
public record Profile(
    List<String> cohorts,
    Map<Limit, Double> limits,
    @Nullable CalibrationCurve curve,
    Map<AlertType, Long> mutedUntilMillis,
    boolean discharged,
    Map<String, Long> othersMutedUntilMillis,
    @Nullable Duration silentAfter) {
  /** The cohort that every patient is in. */
  public static final String EVERYONE = "all";

  public static final Profile NONE =
      new Profile(List.of(EVERYONE), Map.of(), null, Map.of(), false);

  private static final Set<AlertType> BUILT_IN = EnumSet.complementOf(EnumSet.of(AlertType.OTHER));
  private static final int MOST_COHORTS = 8;
  private static final int LONGEST_COHORT = 64;
  private static final int MOST_BYTES = 16_384;

  public Profile(
      List<String> cohorts,
      Map<Limit, Double> limits,
      @Nullable CalibrationCurve curve,
      Map<AlertType, Long> mutedUntilMillis,
      boolean discharged) {
    this(cohorts, limits, curve, mutedUntilMillis, discharged, Map.of(), null);
  }

  /** Reads a profile as it travels in a {@link Delivery}. It may mute built-in alerts only. */
  public static Profile decode(byte[] value) throws BadRecordException {
    return decodeChecked(value).mutingOnly(name -> false, BUILT_IN);
  }

  /** Refuses a profile that a job with these rules cannot follow. */
  public static void check(byte[] value, RuleSet rules) throws BadRecordException {
    decodeChecked(value).mutingOnly(rules::mayRaise, rules.names()).checkAgainst(rules.settings());
  }

  /** Reads a profile whose mutes were checked by the rules of that time. */
  public static Profile decodeChecked(byte[] value) throws BadRecordException {
    if (value.length > MOST_BYTES) {
      throw new BadRecordException(
          RejectReason.TOO_LARGE,
          "the profile has " + value.length + " bytes; the limit is " + MOST_BYTES);
    }
    return value.length == 0 ? NONE : convert(SingleObject.decode(value, PatientProfile.class));
  }

  public static Profile of(PatientProfile record) throws BadRecordException {
    return convert(record).mutingOnly(name -> false, BUILT_IN);
  }

  private Profile mutingOnly(Predicate<String> known, Collection<?> types)
      throws BadRecordException {
    for (String name : othersMutedUntilMillis.keySet()) {
      if (!known.test(name)) {
        throw new BadRecordException(
            RejectReason.BAD_PROFILE,
            "\"%.64s\" cannot be muted; the alert types are %s".formatted(name, types));
      }
    }
    return this;
  }

  private static Profile convert(PatientProfile record) throws BadRecordException {
    ChunkLimits.checkPatientId(record.getPatientId());
    try {
      Map<Limit, Double> limits = new EnumMap<>(Limit.class);
      for (Limit limit : Limit.values()) {
        if (record.get(limit.key()) instanceof Double value) {
          limits.put(limit, value);
        }
      }
      Map<AlertType, Long> muted = new EnumMap<>(AlertType.class);
      Map<String, Long> othersMuted = new TreeMap<>();
      for (MutedAlert mute : record.getMuted()) {
        String name = mute.getType().toUpperCase(Locale.ROOT);
        if (AlertType.named(name) == AlertType.OTHER) {
          othersMuted.merge(name, mute.getUntil().toEpochMilli(), Math::max);
        } else {
          muted.merge(AlertType.named(name), mute.getUntil().toEpochMilli(), Math::max);
        }
      }
      Spo2Calibration calibration = record.getSpo2Calibration();
      return new Profile(
          cohorts(record.getCohorts()),
          new AlarmProfile(limits, Map.of()).limits(),
          calibration == null ? null : curve(calibration),
          muted,
          record.getDischarged(),
          othersMuted,
          silentAfter(record.getSilentAfter()));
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
    return new AlarmProfile(
        limits,
        lasting(mutedUntilMillis, nowMillis),
        lasting(othersMutedUntilMillis, nowMillis),
        silentAfter == null ? 0 : silentAfter.toMillis() / 1e3);
  }

  private static <K> Map<K, Double> lasting(Map<K, Long> untilMillis, long nowMillis) {
    return untilMillis.entrySet().stream()
        .filter(mute -> mute.getValue() > nowMillis)
        .collect(Collectors.toMap(Map.Entry::getKey, mute -> Double.MAX_VALUE));
  }

  /** When the next mute expires, or {@code Long.MAX_VALUE}. */
  public long nextExpiryMillis(long nowMillis) {
    return Stream.concat(
            mutedUntilMillis.values().stream(), othersMutedUntilMillis.values().stream())
        .filter(until -> until > nowMillis)
        .reduce(Long.MAX_VALUE, Math::min);
  }

  private static BadRecordException refusal(IllegalArgumentException cause) {
    return new BadRecordException(RejectReason.BAD_PROFILE, String.valueOf(cause.getMessage()));
  }

  private static @Nullable Duration silentAfter(@Nullable String text) {
    if (text == null) {
      return null;
    }
    try {
      Duration duration = SettingValues.duration(text);
      if (duration.toSeconds() >= 5 && duration.toDays() <= 31) {
        return duration;
      }
    } catch (SettingException e) {
      // The refusal below says what is wanted.
    }
    throw new IllegalArgumentException(
        "silent_after is \"%.32s\"; use a duration from 5s to 31d, such as 10m".formatted(text));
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
