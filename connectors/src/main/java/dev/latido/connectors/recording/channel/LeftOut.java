package dev.latido.connectors.recording.channel;

import dev.latido.connectors.recording.source.Signal;
import dev.latido.connectors.result.SafeText;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The channels of a file that are not read, each with its reason. */
final class LeftOut {
  private static final int MOST_NAMED_IN_ERROR = 12;

  private final List<Signal> signals;
  private final TreeMap<Integer, String> reasons = new TreeMap<>();

  LeftOut(List<Signal> signals) {
    this.signals = signals;
  }

  void put(int index, String reason) {
    reasons.put(index, reason);
  }

  /** One line for each reason, as {@code names (reason)}. */
  List<String> notes() {
    return byReason().entrySet().stream()
        .map(group -> String.join(", ", group.getValue()) + " (" + group.getKey() + ")")
        .toList();
  }

  /** The cause to give when no channel is left. */
  String nothingUsable() {
    if (reasons.isEmpty()) {
      return "has no channel that holds a signal";
    }
    String found =
        byReason().entrySet().stream()
            .limit(MOST_NAMED_IN_ERROR)
            .map(group -> quoted(group.getValue()) + " (" + group.getKey() + ")")
            .collect(Collectors.joining("; "));
    return "no usable channel: %s. Say what a channel is by its name or number, as in --channel %d=ecg:II"
        .formatted(found, signals.get(reasons.firstKey()).number());
  }

  private static String quoted(Set<String> names) {
    return names.stream()
        .limit(MOST_NAMED_IN_ERROR)
        .map(SafeText::quoted)
        .collect(Collectors.joining(", ", "", names.size() > MOST_NAMED_IN_ERROR ? ", ..." : ""));
  }

  private Map<String, Set<String>> byReason() {
    Map<String, Set<String>> names = new LinkedHashMap<>();
    reasons.forEach(
        (index, reason) ->
            names
                .computeIfAbsent(reason, unused -> new LinkedHashSet<>())
                .add(signals.get(index).name()));
    return names;
  }
}
