package dev.latido.cli.dashboard.feed;

import dev.latido.cli.dashboard.feed.FeedStatus.State;
import dev.latido.connectors.kafka.BrokerException;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.TopicReader;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.TopicSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** A thread that reads topics into a subscription, outlasts an outage, and says how it fares. */
public final class Feed implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);

  /** A poll looks the same whether the broker is quiet or gone, so it is asked this often. */
  private static final Duration CHECK_EVERY = Duration.ofSeconds(1);

  private static final Duration LOST_AFTER = Duration.ofSeconds(5);

  /** Well over the time that a result waits for its checkpoint. */
  private static final Duration BEHIND_AFTER = Duration.ofSeconds(30);

  private static final Duration LONGEST_STOP = Duration.ofSeconds(2);

  private final KafkaCluster cluster;
  private final Subscription subscription;
  private final Thread thread;

  /** Polled and not yet delivered, since a schema registry may fail in the middle of a batch. */
  private final Queue<TopicReader.Item> pending = new ArrayDeque<>();

  private @Nullable TopicReader reader;
  private long openedVersion = -1;
  private long unreadable;
  private volatile boolean closed;
  private volatile FeedStatus status = new FeedStatus(State.CATCHING_UP, "", 0);

  private Feed(String name, KafkaCluster cluster, Subscription subscription) {
    this.cluster = cluster;
    this.subscription = subscription;
    this.thread = new Thread(this::run, "latido-dashboard-" + name);
  }

  public static Feed start(String name, KafkaCluster cluster, Subscription subscription) {
    Feed feed = new Feed(name, cluster, subscription);
    feed.thread.setDaemon(true);
    feed.thread.setUncaughtExceptionHandler(
        (dead, error) -> feed.report(State.LOST, "restart the dashboard, which met " + error));
    feed.thread.start();
    return feed;
  }

  public FeedStatus status() {
    return status;
  }

  private void run() {
    while (!closed) {
      try {
        subscription.sweep(Instant.now());
        readUntilCheck();
      } catch (BrokerException e) {
        report(State.LOST, String.valueOf(e.getMessage()));
        LockSupport.parkNanos(CHECK_EVERY.toNanos());
      }
    }
    // Kafka's consumer will not close on a thread that is marked as interrupted.
    boolean unused = Thread.interrupted();
    closeReader();
  }

  private void readUntilCheck() {
    TopicReader open = currentReader();
    if (open == null) {
      report(State.LIVE, "");
      LockSupport.parkNanos(POLL.toNanos());
      return;
    }
    long oldestMillis = Long.MAX_VALUE;
    long dueNanos = System.nanoTime() + CHECK_EVERY.toNanos();
    while (System.nanoTime() - dueNanos < 0 && subscription.version() == openedVersion) {
      if (pending.isEmpty()) {
        pending.addAll(open.poll(POLL));
      }
      for (TopicReader.Item item = pending.peek(); item != null; item = pending.peek()) {
        deliver(open, item);
        oldestMillis = Math.min(oldestMillis, pending.remove().timestampMillis());
      }
    }
    boolean old = oldestMillis < System.currentTimeMillis() - BEHIND_AFTER.toMillis();
    report(open.lag(LOST_AFTER) > 0 && old ? State.CATCHING_UP : State.LIVE, "");
  }

  private @Nullable TopicReader currentReader() {
    long version = subscription.version();
    if (version != openedVersion) {
      closeReader();
      Map<TopicSpec, Instant> starts = subscription.allStarts(Instant.now());
      reader = starts.isEmpty() ? null : TopicReader.of(cluster, starts);
      openedVersion = version;
    }
    return reader;
  }

  private void deliver(TopicReader from, TopicReader.Item item) {
    try {
      if (item.value() == null && item.spec().isInput()) {
        subscription.removed(item.key());
      } else if (subscription.wants(item.key())) {
        IndexedRecord record = from.decode(item);
        if (record instanceof SpecificRecord builtIn) {
          subscription.accept(item, builtIn);
        } else {
          subscription.acceptMeasure(item, record);
        }
      }
    } catch (BadRecordException e) {
      // The job reports a device's bad chunk on its own topic.
      unreadable += item.spec().isInput() ? 0 : 1;
    }
  }

  private void report(State state, String problem) {
    status = new FeedStatus(state, problem, unreadable);
  }

  private void closeReader() {
    pending.clear();
    if (reader != null) {
      reader.close();
      reader = null;
    }
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
    try {
      TimeUnit.MILLISECONDS.timedJoin(thread, LONGEST_STOP.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
