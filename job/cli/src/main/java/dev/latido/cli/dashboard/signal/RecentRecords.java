package dev.latido.cli.dashboard.signal;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.time.Duration;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.TreeSet;

/** One patient's latest records of one topic, as JSON, bounded in age and in size. */
final class RecentRecords {
  /** Over ten seconds of the largest ECG. */
  static final int MOST_CHARACTERS = 512 * 1024;

  private record Entry(long timestampMillis, String json, long sequence) {}

  private final Duration kept;

  /** The sequence is left out of the order, so that a record that is read again is no news. */
  private final NavigableSet<Entry> entries =
      new TreeSet<>(Comparator.comparingLong(Entry::timestampMillis).thenComparing(Entry::json));

  private long characters;

  RecentRecords(Duration kept) {
    this.kept = kept;
  }

  void add(long timestampMillis, String json, long sequence) {
    if (entries.add(new Entry(timestampMillis, json, sequence))) {
      characters += json.length();
    }
    long oldestMillis = entries.last().timestampMillis - kept.toMillis();
    while (entries.size() > 1
        && (characters > MOST_CHARACTERS || entries.first().timestampMillis < oldestMillis)) {
      characters -= entries.first().json.length();
      entries.pollFirst();
    }
  }

  void copyAfter(long sequence, ArrayNode into) {
    for (Entry entry : entries) {
      if (entry.sequence > sequence) {
        into.addRawValue(new RawValue(entry.json));
      }
    }
  }
}
