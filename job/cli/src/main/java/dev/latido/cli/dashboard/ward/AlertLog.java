package dev.latido.cli.dashboard.ward;

import dev.latido.schema.AlertRecord;
import java.util.ArrayList;
import java.util.List;

/** One patient's open alerts and the last that were cleared. A repeated record changes nothing. */
final class AlertLog {
  /** More than end in a checkpoint interval, which is as far back as a recovery repeats. */
  static final int MOST_CLEARED = 12;

  /** Above the number of alert types, each of which is open at most once. */
  private static final int MOST_OPEN = 64;

  private final List<AlertHistory> open = new ArrayList<>();
  private final List<AlertHistory> cleared = new ArrayList<>();

  /** Returns whether the record was news. */
  boolean add(AlertRecord alert, long publishedMillis) {
    String id = alert.getAlertId();
    if (cleared.stream().anyMatch(episode -> episode.id().equals(id))) {
      return false;
    }
    AlertHistory known = open.stream().filter(e -> e.id().equals(id)).findAny().orElse(null);
    if (alert.getState().equals("CLEARED")) {
      AlertHistory ended = known == null ? AlertHistory.of(alert, publishedMillis) : known;
      open.remove(ended);
      remember(ended.clearedAt(alert.getTime()));
    } else if (known == null) {
      raise(AlertHistory.of(alert, publishedMillis));
    } else {
      return false;
    }
    return true;
  }

  /** Most urgent first. */
  List<AlertHistory> open() {
    return open;
  }

  /** Latest first. */
  List<AlertHistory> cleared() {
    return cleared;
  }

  boolean isOpen(String type) {
    return open.stream().anyMatch(episode -> episode.alert().getType().equals(type));
  }

  /** 0 when no alert is open. */
  int urgency() {
    return open.isEmpty() ? 0 : open.get(0).urgency();
  }

  private void raise(AlertHistory episode) {
    // A job that lost its state never clears what it had raised; its next of that type takes over.
    // One from back-fill tells of another time, and has an end of its own.
    if (!episode.alert().getDelayed()) {
      open.removeIf(earlier -> earlier.alert().getType().equals(episode.alert().getType()));
    }
    open.add(episode);
    open.sort(AlertHistory.MOST_URGENT_FIRST);
    if (open.size() > MOST_OPEN) {
      open.remove(MOST_OPEN);
    }
  }

  private void remember(AlertHistory episode) {
    cleared.add(0, episode);
    if (cleared.size() > MOST_CLEARED) {
      cleared.remove(MOST_CLEARED);
    }
  }
}
