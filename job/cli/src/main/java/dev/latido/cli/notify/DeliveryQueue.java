package dev.latido.cli.notify;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * What one receiver has yet to take, in a line for each subject. A notification that fails is tried
 * again, ever more slowly, and holds up only its own line.
 */
final class DeliveryQueue {
  /** {@code partition} is null for one that is not from Kafka. */
  record Queued(Notification notification, @Nullable TopicPartition partition, long offset) {}

  private static final class Line {
    final Deque<Queued> waiting = new ArrayDeque<>();
    long pauseMillis;
    Instant due = Instant.EPOCH;
  }

  private static final long FIRST_PAUSE_MILLIS = 250;
  private static final long LONGEST_PAUSE_MILLIS = 15_000;

  /** After this long the caller gets its thread back, to read what is new. */
  private static final Duration TURN = Duration.ofSeconds(1);

  private final Receiver receiver;
  private final Consumer<String> notes;
  private final Map<String, Line> lines = new LinkedHashMap<>();
  private int size;

  DeliveryQueue(Receiver receiver, Consumer<String> notes) {
    this.receiver = receiver;
    this.notes = notes;
  }

  int size() {
    return size;
  }

  void add(Queued queued) {
    lines.computeIfAbsent(queued.notification().subject(), any -> new Line()).waiting.add(queued);
    size++;
  }

  /** The offset of the oldest that waits, for each partition that has one. */
  Map<TopicPartition, Long> oldestOffsets() {
    Map<TopicPartition, Long> oldest = new HashMap<>();
    lines.values().stream()
        .flatMap(line -> line.waiting.stream())
        .filter(one -> one.partition() != null)
        .forEach(one -> oldest.merge(one.partition(), one.offset(), Math::min));
    return oldest;
  }

  /**
   * Delivers those that are due, the untried first. {@code complete} may hold one back a moment.
   */
  void deliver(Predicate<Notification> complete) throws InterruptedException {
    Instant end = Instant.now().plus(TURN);
    for (Line line :
        lines.values().stream().sorted(Comparator.comparing(one -> one.due)).toList()) {
      while (!line.waiting.isEmpty()
          && line.due.isBefore(Instant.now())
          && Instant.now().isBefore(end)
          && complete.test(line.waiting.element().notification())) {
        attempt(line);
      }
    }
    lines.values().removeIf(line -> line.waiting.isEmpty());
  }

  private void attempt(Line line) throws InterruptedException {
    Notification notification = line.waiting.element().notification();
    try {
      receiver.deliver(notification);
      line.waiting.remove();
      line.pauseMillis = 0;
      size--;
    } catch (IOException e) {
      if (line.pauseMillis == 0) {
        notes.accept(
            "%s did not take %s of %s (%s); trying again until it does"
                .formatted(receiver, notification.type(), notification.subject(), e));
      }
      line.pauseMillis =
          Math.min(LONGEST_PAUSE_MILLIS, Math.max(FIRST_PAUSE_MILLIS, 2 * line.pauseMillis));
      line.due = Instant.now().plusMillis(line.pauseMillis);
    }
  }
}
