package dev.latido.dsp.alarm;

import dev.latido.dsp.state.StateIo;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/**
 * One patient's own limits and muted alerts. A limit out of its range is refused with an {@link
 * IllegalArgumentException} whose message is meant for the user.
 *
 * @param mutedUntilSeconds when each mute expires, on the patient's timeline
 * @param othersMutedUntilSeconds the same by name, for the types that {@link AlertType} lacks
 * @param silentAfterSeconds how long a stream may be absent; 0 leaves it to the settings
 */
public record AlarmProfile(
    Map<Limit, Double> limits,
    Map<AlertType, Double> mutedUntilSeconds,
    Map<String, Double> othersMutedUntilSeconds,
    double silentAfterSeconds) {
  public static final AlarmProfile NONE = new AlarmProfile(Map.of(), Map.of());

  public AlarmProfile(Map<Limit, Double> limits, Map<AlertType, Double> mutedUntilSeconds) {
    this(limits, mutedUntilSeconds, Map.of(), 0);
  }

  public AlarmProfile {
    othersMutedUntilSeconds = Map.copyOf(othersMutedUntilSeconds);
    limits = Map.copyOf(limits);
    mutedUntilSeconds = Map.copyOf(mutedUntilSeconds);
    new TreeMap<>(limits).forEach(Limit::check);
    new TreeMap<>(mutedUntilSeconds)
        .forEach(
            (type, until) -> {
              if (!Double.isFinite(until)) {
                throw new IllegalArgumentException("the mute of " + type + " needs an expiry");
              }
            });
  }

  /** Refuses a low limit that is not under its high limit, the settings' limits included. */
  public void checkAgainst(AlarmSettings settings) {
    checkOrder(Limit.EXTREME_BRADYCARDIA_BPM, Limit.EXTREME_TACHYCARDIA_BPM, settings);
    checkOrder(Limit.HEART_RATE_LOW_BPM, Limit.HEART_RATE_HIGH_BPM, settings);
    checkOrder(Limit.BREATHING_LOW_PER_MIN, Limit.BREATHING_HIGH_PER_MIN, settings);
  }

  private void checkOrder(Limit low, Limit high, AlarmSettings settings) {
    Limit.checkOrder(low.key(), limit(low, settings), high.key(), limit(high, settings));
  }

  /** The limit in force. */
  public double limit(Limit limit, AlarmSettings settings) {
    Double own = limits.get(limit);
    return own == null ? limit.in(settings) : own;
  }

  boolean mutes(String name, double seconds) {
    AlertType type = AlertType.named(name);
    Double until =
        type == AlertType.OTHER ? othersMutedUntilSeconds.get(name) : mutedUntilSeconds.get(type);
    return until != null && seconds < until;
  }

  public AlarmProfile transfer(StateIo io) {
    if (io.bool(equals(NONE))) {
      return NONE;
    }
    return new AlarmProfile(
        transfer(limits, Limit.SPO2_LOW_PERCENT, io::choice, io),
        transfer(mutedUntilSeconds, AlertType.ASYSTOLE, io::choice, io),
        io.version() == 1 ? Map.of() : transfer(othersMutedUntilSeconds, "", io::text, io),
        io.version() == 1 ? 0 : io.f64(silentAfterSeconds));
  }

  private static <K extends Comparable<K>> Map<K, Double> transfer(
      Map<K, Double> map, K anyKey, UnaryOperator<K> moveKey, StateIo io) {
    List<Map.Entry<K, Double>> entries = new ArrayList<>(new TreeMap<>(map).entrySet());
    io.items(
        entries,
        Map.entry(anyKey, 0.0),
        (entry, to) -> Map.entry(moveKey.apply(entry.getKey()), to.f64(entry.getValue())));
    Map<K, Double> moved = new HashMap<>();
    entries.forEach(entry -> moved.put(entry.getKey(), entry.getValue()));
    return moved;
  }
}
