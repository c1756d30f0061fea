package dev.latido.connectors.recording.channel;

import dev.latido.connectors.recording.ReadOptions;
import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.recording.SignalStream;
import dev.latido.connectors.recording.SignalStream.Member;
import dev.latido.connectors.recording.source.Limits;
import dev.latido.connectors.recording.source.Numbers;
import dev.latido.connectors.recording.source.Signal;
import dev.latido.connectors.recording.source.Source;
import dev.latido.connectors.result.SafeText;
import dev.latido.schema.ChunkLimits;
import dev.latido.schema.Modality;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;

/** Chooses one stream for each modality from a file's channels, and settles their units. */
public final class ChannelSelector {
  private static final int MAX_LABEL_CHARS = 16;

  private final Source source;
  private final ReadOptions options;
  private final LeftOut ignored;
  private final List<String> warnings = new ArrayList<>();

  /**
   * @param chosen by the user, and so preferred to what was recognised
   */
  private record Candidate(int index, Signal signal, Role.Wave role, String unit, boolean chosen) {}

  private ChannelSelector(Source source, ReadOptions options) {
    this.source = source;
    this.options = options;
    ignored = new LeftOut(source.signals());
  }

  /** Refuses a file with no usable channel. */
  public static Selection select(Object file, Source source, ReadOptions options) {
    ChannelSelector selector = new ChannelSelector(source, options);
    List<Candidate> candidates = new ArrayList<>();
    for (int index = 0; index < source.signals().size(); index++) {
      selector.candidate(index).ifPresent(candidates::add);
    }
    List<SignalStream> streams = new ArrayList<>();
    for (Modality modality : Modality.values()) {
      List<Candidate> own = candidates.stream().filter(c -> c.role.modality() == modality).toList();
      List<Member> members = selector.calibrated(modality, selector.together(modality, own));
      if (!members.isEmpty()) {
        streams.add(selector.stream(modality, members));
      }
    }
    if (streams.isEmpty()) {
      throw RecordingException.in(file, selector.ignored.nothingUsable());
    }
    return new Selection(
        List.copyOf(streams), selector.ignored.notes(), List.copyOf(selector.warnings));
  }

  /** Returns the modality that a channel may turn out to have, so that its cells must be read. */
  public static Optional<Modality> possibleModality(Signal signal, ReadOptions options) {
    Role role = options.roleOf(signal).orElse(signal.role());
    if (role == null && ChannelNames.isBareAxis(signal.name())) {
      return Optional.of(Modality.ACCELEROMETER);
    }
    if (role == null) {
      role = ChannelNames.recognise(signal.name(), options.unitOf(signal).orElse(signal.unit()));
    }
    return role instanceof Role.Wave wave ? Optional.of(wave.modality()) : Optional.empty();
  }

  private SignalStream stream(Modality modality, List<Member> members) {
    double rateHz = members.get(0).signal().rateHz();
    int averaged = (int) Math.ceil(rateHz / ChunkLimits.of(modality).highestRateHz());
    if (averaged > 1) {
      warnings.add(
          "%s is at %s Hz, so each %d samples are averaged into one"
              .formatted(modality, Numbers.shown(rateHz), averaged));
    }
    return new SignalStream(modality, rateHz / averaged, members);
  }

  private Optional<Candidate> candidate(int index) {
    Signal signal = source.signals().get(index);
    Optional<Role> given = options.roleOf(signal);
    String unit = options.unitOf(signal).orElse(signal.unit());
    Role role = given.orElse(signal.role() != null ? signal.role() : recognised(signal, unit));
    if (role instanceof Role.Ignored why) {
      ignored.put(index, why.reason());
    }
    if (!(role instanceof Role.Wave wave)) {
      return Optional.empty();
    }
    Modality modality = wave.modality();
    unit =
        options
            .unitOf(signal)
            .or(() -> options.unitOfKind(kind(modality)))
            .or(() -> options.unitOfKind(modality.name()))
            .or(
                () ->
                    options
                        .unitOfKind("")
                        .filter(
                            any ->
                                modality != Modality.PPG
                                    && Units.factor(modality, any).isPresent()))
            .orElse(unit);
    ChunkLimits limits = ChunkLimits.of(modality);
    if (signal.endSeconds() <= 0) {
      ignored.put(index, "no samples");
    } else if (!(signal.rateHz() >= limits.lowestRateHz()
        && signal.rateHz() <= Limits.MAX_RATE_HZ)) {
      ignored.put(
          index,
          "%s at %s Hz; it needs %s to %s Hz"
              .formatted(
                  modality,
                  Numbers.shown(signal.rateHz()),
                  Numbers.shown(limits.lowestRateHz()),
                  Limits.MAX_RATE_HZ));
    } else if (Units.factor(modality, unit).isEmpty() && !Units.isArbitrary(unit)) {
      ignored.put(
          index,
          "%s is no unit of %s; %s"
              .formatted(SafeText.quoted(unit), modality, unitAdvice(modality)));
    } else {
      return Optional.of(new Candidate(index, signal, wave, unit, given.isPresent()));
    }
    return Optional.empty();
  }

  private Role recognised(Signal signal, String unit) {
    Role role = ChannelNames.recognise(signal.name(), unit);
    if (role instanceof Role.Ignored
        && ChannelNames.isBareAxis(signal.name())
        && Units.isArbitrary(unit)) {
      String given = options.unitOfKind("acc").or(() -> options.unitOfKind("")).orElse("");
      if (Units.isPhysical(given)) {
        return ChannelNames.recognise(signal.name(), given);
      }
      boolean besidePpg =
          source.signals().stream()
              .map(other -> ChannelNames.recognise(other.name(), other.unit()))
              .anyMatch(
                  other -> other instanceof Role.Wave wave && wave.modality() == Modality.PPG);
      return besidePpg
          ? new Role.Wave(Modality.ACCELEROMETER, "")
          : new Role.Ignored("ECG leads or axes; settle it with --unit mV or --unit g");
    }
    return role;
  }

  /** Keeps the best group of channels that share a clock, up to as many as a stream may have. */
  private List<Candidate> together(Modality modality, List<Candidate> candidates) {
    Map<List<Number>, List<Candidate>> groups = new LinkedHashMap<>();
    for (Candidate candidate : candidates) {
      List<Number> clock = List.of(candidate.signal.part(), candidate.signal.rateHz());
      groups.computeIfAbsent(clock, unused -> new ArrayList<>()).add(candidate);
    }
    List<Candidate> best =
        groups.values().stream()
            .max(
                Comparator.<List<Candidate>, Boolean>comparing(
                        g -> g.stream().anyMatch(Candidate::chosen))
                    .thenComparing(List::size)
                    .thenComparing(group -> group.get(0).signal.rateHz()))
            .orElse(List.of());
    int most = ChunkLimits.of(modality).mostChannels();
    List<Candidate> kept =
        best.stream()
            .sorted(Comparator.comparing(candidate -> !candidate.chosen))
            .limit(most)
            .sorted(Comparator.comparing(Candidate::index))
            .toList();
    for (Candidate candidate : candidates) {
      if (!kept.contains(candidate)) {
        ignored.put(
            candidate.index,
            best.contains(candidate)
                ? "%s has at most %d channels; --channel chooses them".formatted(modality, most)
                : "not sampled with the other "
                    + modality
                    + " channels; --channel chooses it instead");
      }
    }
    return kept;
  }

  private List<Member> calibrated(Modality modality, List<Candidate> kept) {
    List<Candidate> bare =
        kept.stream().filter(c -> Units.factor(modality, c.unit).isEmpty()).toList();
    Optional<String> guess = bare.isEmpty() ? Optional.empty() : guessUnit(modality, bare);
    List<String> freeAxes = new ArrayList<>(List.of("X", "Y", "Z"));
    kept.forEach(candidate -> freeAxes.remove(label(candidate)));
    List<Member> members = new ArrayList<>();
    for (Candidate candidate : kept) {
      String unit = bare.contains(candidate) ? guess.orElse("") : candidate.unit;
      OptionalDouble factor = Units.factor(modality, unit);
      if (factor.isEmpty()) {
        ignored.put(candidate.index, "no unit, and gravity shows none; " + unitAdvice(modality));
        continue;
      }
      String label = label(candidate).isEmpty() ? freeAxes.remove(0) : label(candidate);
      members.add(new Member(candidate.index, candidate.signal, label, unit, factor.getAsDouble()));
    }
    if (modality == Modality.ECG && bare.isEmpty() && !members.isEmpty()) {
      Plausibility.ofVoltage(source, members).ifPresent(warnings::add);
    } else if (modality == Modality.PPG) {
      Plausibility.ofLights(source, members).ifPresent(warnings::add);
    }
    return members;
  }

  private Optional<String> guessUnit(Modality modality, List<Candidate> bare) {
    List<Integer> indexes = bare.stream().map(Candidate::index).toList();
    double rateHz = bare.get(0).signal.rateHz();
    Optional<String> guess =
        modality == Modality.ECG
            ? Optional.of(UnitGuess.voltage(source, indexes, rateHz))
            : UnitGuess.acceleration(source, indexes, rateHz);
    String names = bare.stream().map(c -> c.signal.name()).collect(Collectors.joining(", "));
    guess.ifPresent(
        unit ->
            warnings.add(
                "%s: no unit is stated, and the values' size suggests %s; --unit %s=UNIT overrides it"
                    .formatted(names, unit, kind(modality))));
    return guess;
  }

  private static String label(Candidate candidate) {
    Modality modality = candidate.role.modality();
    String given = candidate.role.label();
    String usual = ChannelNames.label(modality, given.isEmpty() ? candidate.signal.name() : given);
    boolean generic = usual.startsWith(modality.name());
    return generic && given.matches("[\\w-]{1," + MAX_LABEL_CHARS + "}") ? given : usual;
  }

  private static String unitAdvice(Modality modality) {
    return modality == Modality.ECG
        ? "give one, as in --unit ecg=uV"
        : "give one, as in --unit acc=m/s2 or --unit acc=1/4096g";
  }

  private static String kind(Modality modality) {
    return modality.name().substring(0, 3).toLowerCase(Locale.ROOT);
  }
}
