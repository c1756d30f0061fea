package dev.latido.cli.report;

import dev.latido.cli.plot.Page;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** One recording's alerts: how many there were of each kind, and the most urgent in full. */
final class Alerts {
  private static final int MOST_LISTED = 100;

  private final Map<String, AlertSpan> listed = new HashMap<>();
  private final Map<String, Integer> counts = new TreeMap<>();

  /** Every alert's time, with those that touch merged, so that a trend can shade them all. */
  private final NavigableMap<Double, Double> shaded = new TreeMap<>();

  private final Map<String, Double> openOnsets = new HashMap<>();

  void add(String patientId, ResultRow row) {
    String id = row.text("alert_id");
    if (row.text("state").equals("CLEARED")) {
      openOnsets.remove(id);
      shade(row.number("onset_s"), row.number("time_s"));
      listed.computeIfPresent(id, (unused, episode) -> episode.cleared(row.number("time_s")));
      return;
    }
    AlertSpan episode = AlertSpan.raised(patientId, row);
    openOnsets.put(id, episode.onsetSeconds());
    if (listed.putIfAbsent(id, episode) == null) {
      counts.merge(episode.type(), 1, Integer::sum);
    }
    if (listed.size() > MOST_LISTED) {
      // The only alert of its type stays, however many of other types there are.
      listed.values().stream()
          .filter(other -> counts.getOrDefault(other.type(), 0) > 1)
          .max(AlertSpan.BY_URGENCY)
          .ifPresent(listed.values()::remove);
    }
  }

  private void shade(double from, double to) {
    double start = from;
    double end = to;
    for (var last = shaded.floorEntry(end);
        last != null && last.getValue() >= start;
        last = shaded.floorEntry(end)) {
      start = Math.min(start, last.getKey());
      end = Math.max(end, last.getValue());
      shaded.remove(last.getKey());
    }
    shaded.put(start, end);
  }

  /**
   * When any alert held, as ends by their starts. Those still open last until {@code endSeconds}.
   */
  Map<Double, Double> spans(double endSeconds) {
    openOnsets.values().forEach(onset -> shade(onset, endSeconds));
    return shaded;
  }

  int count() {
    return counts.values().stream().mapToInt(Integer::intValue).sum();
  }

  Map<String, Integer> countsByType() {
    return counts;
  }

  /** The most urgent first. */
  List<AlertSpan> episodes() {
    return listed.values().stream()
        .sorted(AlertSpan.BY_URGENCY.thenComparing(AlertSpan::type))
        .toList();
  }

  /**
   * Writes the first of these episodes as a table, and says how many of the total it leaves out.
   */
  static void write(Page page, List<AlertSpan> episodes, int total, int most) {
    List<List<Object>> rows = new ArrayList<>();
    for (AlertSpan episode : episodes.subList(0, Math.min(most, episodes.size()))) {
      String cleared =
          Double.isNaN(episode.clearedSeconds()) ? "" : Clock.text(episode.clearedSeconds());
      rows.add(
          List.of(
              episode.patientId(),
              episode.badge(),
              episode.type(),
              episode.measured(),
              Clock.text(episode.onsetSeconds()),
              Clock.text(episode.raisedSeconds()),
              cleared));
    }
    page.table(
        List.of("Recording", "Priority", "Alert", "Measured", "Onset", "Raised", "Cleared"), rows);
    if (total > rows.size()) {
      page.note(
          "The " + rows.size() + " most urgent of " + total + " alerts. alerts.csv has them all.");
    }
  }
}
