package dev.latido.connectors.recording;

import dev.latido.connectors.recording.channel.Role;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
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

  /** Returns the role given to the channel with this name or number. */
  public Optional<Role> roleOf(String name, int number) {
    return find(channels, name).or(() -> find(channels, "" + number)).map(Role::parse);
  }

  /** Returns the unit given to the channel with this name or number. */
  public Optional<String> unitOf(String name, int number) {
    return find(units, name).or(() -> find(units, "" + number));
  }

  /** Returns the unit given to a kind of channel: ecg, ppg, acc or time; or to all, if empty. */
  public Optional<String> unitOfKind(String kind) {
    return find(units, kind);
  }

  private static Optional<String> find(Map<String, String> given, String name) {
    return Optional.ofNullable(given.get(name))
        .or(
            () ->
                new TreeMap<>(given)
                    .entrySet().stream()
                        .filter(entry -> entry.getKey().equalsIgnoreCase(name))
                        .map(Map.Entry::getValue)
                        .findFirst());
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
