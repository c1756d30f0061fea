package dev.latido.connectors.recording.channel;

import dev.latido.schema.Modality;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Recognises ECG, PPG and acceleration by a channel's name and unit. */
public final class ChannelNames {
  private static final Pattern WORD_BREAK =
      Pattern.compile("[^\\p{L}\\d]+|(?<=\\p{L})(?=\\d)|(?<=\\d)(?=\\p{L})");
  private static final Pattern JOINED =
      Pattern.compile(
          "(ecg|ekg|ppg|pleth(?!y)|accel(?!e)|acc(?=[xyz]\\b)|lead(?!s)|raw|infrared|value|signal)");
  private static final Pattern LEAD =
      Pattern.compile(
          "(ml|d)?i{1,3}|av[rlf]|v[1-9]?|v[3-6]r|mcl[1-6]?|m[lv][1-6]|c[mcs][1-6]|v[xyz]");

  /** A lead by its two electrodes, the positive one first. */
  private static final Pattern ELECTRODES =
      Pattern.compile("(?<![a-z])(la|ra|ll|rl|v[x1-6]?)[ _–-]{1,3}(la|ra|ll|rl|wct)(?![a-z])");

  private static final Map<String, String> LIMB_LEADS =
      Map.of("LA-RA", "I", "LL-RA", "II", "LL-LA", "III");

  private static final Set<String> ECG =
      Set.of("ecg", "ekg", "electrocardiogram", "elektrokardiogramm", "electrocardiograma");
  private static final Set<String> PPG =
      Set.of(
          "ppg",
          "pleth",
          "plethy",
          "plethysmogram",
          "plethysmograph",
          "photoplethysmogram",
          "plth",
          "bvp");
  private static final Set<String> ACCELERATION =
      Set.of("acc", "accel", "accl", "acceleration", "accelerometer", "gforce");
  private static final Set<String> FILLER =
      Set.of(
          "lead", "raw", "value", "signal", "data", "channel", "ch", "led", "axis", "count",
          "counts", "wave", "buffer");

  /** Words that mark a value derived from a signal, or another sensor with axes. */
  private static final Pattern OTHER =
      Pattern.compile(
          "hr|hrv|rr|rri|ibi|bpm|rate|spo|sqi|snr|quality|status|valid|flags?|peaks?|beats?|labels?"
              + "|annotations?|events?|markers?|(on|off)sets?|off|phase|time|timestamp|ts|index|amb"
              + "|ambient|gain|impedance|mag|magnitude|norm|gyro?|gyroscope|resp|eeg|emg|eog");

  private ChannelNames() {}

  /** Returns what a channel is, or why it is ignored. */
  public static Role recognise(String name, String unit) {
    List<String> words = words(name);
    String core = core(words);
    if (words.stream().noneMatch(word -> OTHER.matcher(word).matches())) {
      boolean electrodes =
          electrodes(name).isPresent()
              && (Units.isArbitrary(unit) || Units.factor(Modality.ECG, unit).isPresent());
      Modality modality = electrodes ? Modality.ECG : modality(words, core, unit);
      if (modality != null) {
        return new Role.Wave(modality, label(modality, name));
      }
    }
    return new Role.Ignored("not known as ECG, PPG or acceleration");
  }

  /** Whether a name is only X, Y or Z, which an ECG and an accelerometer both have. */
  static boolean isBareAxis(String name) {
    return core(words(name)).matches("[xyz]");
  }

  /** Returns the usual spelling of a lead, a light or an axis; for an unknown axis, nothing. */
  static String label(Modality modality, String name) {
    List<String> words = words(name);
    String core = core(words);
    String digits =
        words.contains("column") ? "" : core.replaceAll("\\D", "").replaceAll("(?<=...).+", "");
    return switch (modality) {
      case ECG -> {
        // CapnoBase calls its only lead ecg_y, after the axis of a plot.
        boolean plotted = words.equals(List.of("ecg", "y"));
        yield LEAD.matcher(core).matches() || (core.matches("[xyz]") && !plotted)
            ? core.toUpperCase(Locale.ROOT).replaceFirst("^V(?=[XYZ])", "").replace("AV", "aV")
            : electrodes(name).orElse("ECG" + digits);
      }
      case PPG -> {
        String light = light(words);
        boolean pleth = words.stream().anyMatch(word -> word.startsWith("pl"));
        yield light != null ? light : (pleth ? "PLETH" : "PPG") + digits;
      }
      case ACCELEROMETER ->
          Stream.concat(Stream.of(core.replaceFirst("^[ag](?=.$)", "")), words.stream())
              .filter(word -> word.matches("[xyz]"))
              .findFirst()
              .orElse("")
              .toUpperCase(Locale.ROOT);
    };
  }

  private static Optional<String> electrodes(String name) {
    return ELECTRODES
        .matcher(name.toLowerCase(Locale.ROOT))
        .results()
        .map(pair -> (pair.group(1) + "-" + pair.group(2)).toUpperCase(Locale.ROOT))
        .map(pair -> LIMB_LEADS.getOrDefault(pair, pair))
        .findFirst();
  }

  private static @Nullable Modality modality(List<String> words, String core, String unit) {
    boolean voltage = Units.factor(Modality.ECG, unit).isPresent();
    boolean acceleration = Units.factor(Modality.ACCELEROMETER, unit).isPresent();
    if (!Collections.disjoint(words, ECG)) {
      return Modality.ECG;
    }
    if (!Collections.disjoint(words, PPG) || light(words) != null) {
      return Modality.PPG;
    }
    if (!Collections.disjoint(words, ACCELERATION)
        || core.matches("a[xyz]")
        || (acceleration && !label(Modality.ACCELEROMETER, String.join(" ", words)).isEmpty())) {
      return Modality.ACCELEROMETER;
    }
    boolean lead = LEAD.matcher(core).matches() || (words.contains("lead") && core.matches("\\d+"));
    if ((lead && (voltage || Units.isArbitrary(unit))) || (voltage && core.matches("[xyz]"))) {
      return Modality.ECG;
    }
    return null;
  }

  private static @Nullable String light(List<String> words) {
    if (words.contains("ir") || words.contains("infrared") || words.contains("infra")) {
      return "INFRARED";
    }
    boolean ppg = !Collections.disjoint(words, PPG);
    if (words.contains("red") || (ppg && words.contains("r"))) {
      return "RED";
    }
    return words.contains("green") || (ppg && words.contains("g")) ? "GREEN" : null;
  }

  private static List<String> words(String name) {
    String spaced =
        JOINED.matcher(name.toLowerCase(Locale.ROOT).replace('_', ' ')).replaceAll(" $1 ");
    return WORD_BREAK.splitAsStream(spaced).filter(word -> !word.isEmpty()).toList();
  }

  /** What is left of a name without the words for its modality. */
  private static String core(List<String> words) {
    return words.stream()
        .filter(word -> Stream.of(ECG, PPG, ACCELERATION, FILLER).noneMatch(s -> s.contains(word)))
        .collect(Collectors.joining());
  }
}
