package dev.latido.connectors.recording;

import dev.latido.connectors.recording.channel.Role;
import dev.latido.connectors.recording.source.Signal;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about a recording, in place of a guess.
 *
 * @param channels roles such as {@code ecg:II}, by a channel's name or its number from 1
 * @param rateHz the sampling rate of a text file
 * @param units units by a channel's name, number or modality; the empty key stands for every
 *     channel that the unit suits
 * @param patientId replaces the id that the file's name gives
 */
public record ReadOptions(
    Map<String, String> channels,
    @Nullable Double rateHz,
    Map<String, String> units,
    @Nullable String patientId)
    implements Serializable {
  public static final ReadOptions NONE = new ReadOptions(Map.of(), null, Map.of(), null);

  private static final Pattern KINDS = Pattern.compile("(?i)|ecg|ppg|acc|accelerometer|time");

  public ReadOptions {
    channels = Map.copyOf(channels);
    units = Map.copyOf(units);
    channels.values().forEach(Role::parse);
    if (rateHz != null && !(rateHz > 0 && Double.isFinite(rateHz))) {
      throw new RecordingException("--rate " + rateHz + ": give the samples a second, such as 250");
    }
  }

  /** Takes the values of {@code --channel}, {@code --rate} and {@code --unit} as they are typed. */
  public static ReadOptions parse(
      List<String> channels, @Nullable Double rateHz, List<String> units) {
    Map<String, String> roles = byName("--channel", channels);
    if (roles.containsKey("")) {
      throw new RecordingException(
          "--channel " + roles.get("") + ": write NAME=ROLE, such as lead1=ecg:II");
    }
    return new ReadOptions(roles, rateHz, byName("--unit", units), null);
  }

  public ReadOptions withPatientId(String id) {
    return new ReadOptions(channels, rateHz, units, id);
  }

  /** Returns the role given to a channel. */
  public Optional<Role> roleOf(Signal signal) {
    return find(channels, signal).map(Role::parse);
  }

  /** Returns the unit given to a channel. */
  public Optional<String> unitOf(Signal signal) {
    return find(units, signal);
  }

  /** Returns the unit given to a kind of channel: ecg, ppg, acc or time; or to all, if empty. */
  public Optional<String> unitOfKind(String kind) {
    return find(units, key -> key.equalsIgnoreCase(kind));
  }

  /** Returns the names in {@code --channel} and {@code --unit} that none of these channels has. */
  public List<String> unknownNames(List<Signal> signals) {
    return Stream.concat(
            channels.keySet().stream(),
            units.keySet().stream().filter(key -> !KINDS.matcher(key).matches()))
        .filter(key -> signals.stream().noneMatch(signal -> names(key, signal)))
        .sorted()
        .distinct()
        .toList();
  }

  private static Optional<String> find(Map<String, String> given, Signal signal) {
    return Optional.ofNullable(given.get(signal.name()))
        .or(() -> find(given, key -> names(key, signal)));
  }

  private static Optional<String> find(Map<String, String> given, Predicate<String> matches) {
    return given.keySet().stream().filter(matches).sorted().findFirst().map(given::get);
  }

  /** A channel goes by its number, its name, or its whole heading with the unit. */
  private static boolean names(String key, Signal signal) {
    String plain = plain(key);
    return key.equals(Integer.toString(signal.number()))
        || (!plain.isEmpty()
            && (plain.equals(plain(signal.name()))
                || plain.equals(plain(signal.name() + signal.unit()))));
  }

  private static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[\\s_/()\\[\\]]", "");
  }

  private static Map<String, String> byName(String flag, List<String> pairs) {
    Map<String, String> values = new HashMap<>();
    for (String pair : pairs) {
      int equals = pair.lastIndexOf('=');
      String value = pair.substring(equals + 1).strip();
      String earlier = values.put(pair.substring(0, Math.max(0, equals)).strip(), value);
      if (earlier != null && !earlier.equals(value)) {
        throw new RecordingException(
            flag + " " + pair + ": " + earlier + " was given too; write NAME=VALUE once for each");
      }
    }
    return values;
  }
}
