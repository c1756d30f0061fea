package dev.latido.cli.dashboard;

import dev.latido.cli.CommandException;
import dev.latido.cli.UsageException;
import dev.latido.cli.dashboard.cohort.Cohorts;
import dev.latido.cli.dashboard.feed.Feed;
import dev.latido.cli.dashboard.feed.FeedStatus;
import dev.latido.cli.dashboard.history.ArchiveQueries;
import dev.latido.cli.dashboard.signal.Watches;
import dev.latido.cli.dashboard.ward.Patients;
import dev.latido.cli.dashboard.ward.ProfileSubscription;
import dev.latido.cli.dashboard.ward.WardSubscription;
import dev.latido.cli.dashboard.web.Access;
import dev.latido.cli.dashboard.web.Api;
import dev.latido.cli.dashboard.web.WebServer;
import dev.latido.cli.health.JobHealth;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.TopicAdmin;
import dev.latido.schema.TopicSpec;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The live dashboard: feeds read the topics into memory, and a web server shows what they hold. */
public final class Dashboard implements AutoCloseable {
  public static final int DEFAULT_PORT = 8470;

  private final List<Feed> feeds;
  private final WebServer server;

  private Dashboard(List<Feed> feeds, WebServer server) {
    this.feeds = feeds;
    this.server = server;
  }

  /**
   * Returns once it listens.
   *
   * @param port 0 for any free port
   * @param staleAfter the age of vitals, by their Kafka timestamp, at which they are shown as stale
   */
  public static Dashboard start(
      KafkaCluster cluster, Access access, int port, Duration staleAfter) {
    return start(cluster, access, port, staleAfter, List.of(), null);
  }

  /**
   * The same, with more to show.
   *
   * @param topics the job's topics, of which those of its extensions need not exist
   * @param archive gives the history; null for none
   */
  public static Dashboard start(
      KafkaCluster cluster,
      Access access,
      int port,
      Duration staleAfter,
      List<TopicSpec> topics,
      @Nullable ArchiveQueries archive) {
    Patients patients = new Patients(InstantSource.system(), staleAfter);
    Watches watches = new Watches(activity(cluster, topics));
    Cohorts cohorts = new Cohorts();
    Feed alerts = Feed.start("alerts", cluster, WardSubscription.alerts(patients));
    Feed readings = Feed.start("readings", cluster, WardSubscription.readings(patients));
    Feed incidents = Feed.start("incidents", cluster, WardSubscription.incidents(patients));
    List<Feed> shown =
        List.of(
            incidents,
            alerts,
            readings,
            Feed.start("signals", cluster, watches),
            Feed.start("cohorts", cluster, cohorts));
    // Without the profiles, patients who send seldom merely look stale, so that feed has no say.
    Feed profiles = Feed.start("profiles", cluster, new ProfileSubscription(patients));
    // If this one is lost, the job counts as silent.
    JobHealth health = new JobHealth(Instant.now());
    Feed heartbeats = Feed.start("heartbeats", cluster, new HeartbeatSubscription(health));
    List<Feed> feeds =
        Stream.concat(
                shown.stream(),
                Stream.of(
                    profiles,
                    heartbeats,
                    Feed.start("devices", cluster, WardSubscription.devices(patients))))
            .toList();
    Api api =
        new Api(
            patients,
            watches,
            cohorts,
            () -> status(shown, List.of(alerts, incidents, readings)),
            health,
            archive);
    try {
      return new Dashboard(feeds, WebServer.start(access, port, api, new Acknowledger(cluster)));
    } catch (CommandException e) {
      feeds.forEach(Feed::close);
      throw e;
    }
  }

  private static List<TopicSpec> activity(KafkaCluster cluster, List<TopicSpec> topics) {
    List<TopicSpec> wanted =
        new ArrayList<>(topics.stream().filter(topic -> topic.name().equals("activity")).toList());
    if (!wanted.isEmpty()) {
      try (TopicAdmin admin = new TopicAdmin(cluster)) {
        wanted.removeAll(admin.absent(wanted));
      }
    }
    return wanted;
  }

  /** Refuses a {@code --port} that is none. */
  public static void checkPort(int port) {
    if (port < 0 || port > 65_535) {
      throw new UsageException("--port must be from 1 to 65535, or 0 for any free port");
    }
  }

  public String url() {
    return server.url();
  }

  /** Any feed may be lost, but only those of the ward make it untrue by being behind. */
  private static FeedStatus status(List<Feed> all, List<Feed> ofTheWard) {
    FeedStatus worst = FeedStatus.worst(all.stream().map(Feed::status).toList());
    FeedStatus ward = FeedStatus.worst(ofTheWard.stream().map(Feed::status).toList());
    return worst.state() == FeedStatus.State.LOST
        ? worst
        : new FeedStatus(ward.state(), ward.problem(), worst.unreadable());
  }

  @Override
  public void close() {
    server.close();
    feeds.forEach(Feed::close);
  }
}
