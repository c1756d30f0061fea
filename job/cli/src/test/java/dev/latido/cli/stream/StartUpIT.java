package dev.latido.cli.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.latido.cli.local.DataFolder;
import dev.latido.cli.local.EmbeddedBroker;
import dev.latido.cli.local.LocalFlink;
import dev.latido.cli.local.LocalJob;
import dev.latido.cli.local.Logs;
import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.Publisher;
import dev.latido.connectors.kafka.TopicAdmin;
import dev.latido.pipeline.KafkaJob;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.BeatRecord;
import dev.latido.schema.PatientProfile;
import dev.latido.schema.SingleObject;
import dev.latido.schema.Topic;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.device.SimulatedDevice;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.logging.log4j.core.config.Configurator;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the job finds at its start, on a broker with an authorizer. */
class StartUpIT {
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required username=%1$s password=%1$s";

  @TempDir static Path folder;
  private static EmbeddedBroker broker;
  private static Admin admin;

  @BeforeAll
  static void start() {
    broker =
        EmbeddedBroker.start(
            folder.resolve("kafka"),
            0,
            Map.of(
                "listener.security.protocol.map", "CLIENT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
                "sasl.enabled.mechanisms", "PLAIN",
                "sasl.mechanism.inter.broker.protocol", "PLAIN",
                "listener.name.client.plain.sasl.jaas.config",
                    LOGIN.formatted("admin") + " user_admin=admin user_job=job;",
                "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                "super.users", "User:admin;User:ANONYMOUS",
                "transaction.max.timeout.ms", "900000"));
    admin =
        Admin.create(
            settings("admin", "any.", Map.of()).kafka().cluster().clientProperties(Map.of()));
  }

  @AfterAll
  static void stop() {
    admin.close();
    broker.close();
  }

  private static LatidoSettings settings(String user, String prefix, Map<String, String> more) {
    Map<String, String> values =
        new HashMap<>(
            Map.of(
                "kafka.bootstrap-servers",
                broker.bootstrapServers(),
                "kafka.topic-prefix",
                prefix,
                "kafka.partitions",
                "1",
                "kafka.input-retention",
                "1000d",
                "kafka.properties.security.protocol",
                "SASL_PLAINTEXT",
                "kafka.properties.sasl.mechanism",
                "PLAIN",
                "kafka.properties.sasl.jaas.config",
                LOGIN.formatted(user) + ";"));
    values.putAll(more);
    return LatidoSettings.of(values);
  }

  private static KafkaCluster createTopics(String prefix) {
    LatidoSettings settings = settings("admin", prefix, Map.of());
    try (TopicAdmin topics = new TopicAdmin(settings.kafka().cluster())) {
      topics.createMissing(settings.topics(), settings.kafka().topicLayout());
    }
    return settings.kafka().cluster();
  }

  private static AclBinding acl(
      ResourceType type, String name, PatternType pattern, AclOperation operation) {
    return new AclBinding(
        new ResourcePattern(type, name, pattern),
        new AccessControlEntry("User:job", "*", operation, AclPermissionType.ALLOW));
  }

  private static void grant(List<AclBinding> acls) throws Exception {
    int before = admin.describeAcls(AclBindingFilter.ANY).values().get().size();
    admin.createAcls(acls).all().get();
    while (admin.describeAcls(AclBindingFilter.ANY).values().get().size() < before + acls.size()) {
      Thread.onSpinWait();
    }
  }

  private static void build(LatidoSettings settings) {
    KafkaJob.build(new StreamExecutionEnvironment(), settings, warning -> {});
  }

  private static void publish(KafkaCluster cluster, String patientId, long fromSecond) {
    SimulatedDevice device =
        new SimulatedDevice(
            patientId,
            Scenario.seeded(1).with(Episode.pause(10, 7)),
            Instant.ofEpochSecond(fromSecond));
    try (Publisher publisher = new Publisher(cluster)) {
      IntStream.rangeClosed(1, 20)
          .forEach(second -> device.chunksUntil(second).forEach(publisher::send));
    }
  }

  @Test
  void eachMissingRightIsNamedAndThoseOfTheManualAreEnough() throws Exception {
    KafkaCluster cluster = createTopics("acl.");
    LatidoSettings job = settings("job", "acl.", Map.of());

    assertThatThrownBy(() -> build(job)).hasMessageContaining("the topic acl.accelerometer");
    grant(
        job.topics().stream()
            .filter(topic -> !topic.equals(Topic.ALERTS.spec()))
            .map(
                topic ->
                    acl(
                        ResourceType.TOPIC,
                        cluster.nameOf(topic),
                        PatternType.LITERAL,
                        topic.isInput() ? AclOperation.READ : AclOperation.WRITE))
            .toList());
    grant(
        List.of(acl(ResourceType.TOPIC, "acl.alerts", PatternType.LITERAL, AclOperation.DESCRIBE)));
    assertThatThrownBy(() -> build(job)).hasMessageEndingWith("lacks Write on acl.alerts");
    grant(List.of(acl(ResourceType.TOPIC, "acl.alerts", PatternType.LITERAL, AclOperation.WRITE)));
    assertThatThrownBy(() -> build(job)).hasMessageEndingWith("lacks Read on the group acl.job");
    grant(List.of(acl(ResourceType.GROUP, "acl.job", PatternType.LITERAL, AclOperation.READ)));
    assertThatThrownBy(() -> build(job))
        .hasMessageContaining("lacks Write on the transactional ids that start with acl.job-");
    grant(
        List.of(
            acl(
                ResourceType.TRANSACTIONAL_ID,
                "acl.job-",
                PatternType.PREFIXED,
                AclOperation.WRITE)));

    try (DataFolder data = DataFolder.open(folder.resolve("acl"));
        Topics topics = new Topics(cluster)) {
      // The second run has the first one's open transactions to abort.
      for (String patientId : List.of("first", "second")) {
        try (LocalFlink running = LocalJob.start(job, data, note -> {})) {
          publish(cluster, patientId, Instant.now().getEpochSecond() - 20);
          topics.awaitAlert(patientId, "ASYSTOLE");
          topics.await(BeatRecord.class, beat -> beat.getPatientId().equals(patientId));
          assertThat(running.status().getFailureInfo()).isNull();
        }
      }
    }
  }

  @Test
  void aRegistryThatRefusesASubjectStopsTheStartAndAReadOnlyOneDoesNot() throws Exception {
    try (RegistryStub registry = new RegistryStub()) {
      LatidoSettings settings =
          settings(
              "admin",
              "reg.",
              Map.of(
                  "kafka.registry-url", registry.url(), "kafka.registry-user-info", "job:s3cret"));

      registry.refusals.put("reg.alerts", 409);
      assertThatThrownBy(() -> build(settings))
          .hasMessage("the schema registry refuses the schema of reg.alerts: not for you");
      assertThatThrownBy(
              () -> build(settings("admin", "reg.", Map.of("kafka.registry-url", registry.url()))))
          .hasMessageContaining("status 401");
      registry.refusals.clear();
      build(settings);
      registry.refusals.put("", 403);
      build(settings);
    }
  }

  @Test
  void aSizeLimitThatAnAlertMayNotFitStopsTheStart() throws Exception {
    admin
        .createTopics(
            List.of(
                new NewTopic("small.alerts", 1, (short) 1)
                    .configs(Map.of("max.message.bytes", "2000"))))
        .all()
        .get();

    assertThatThrownBy(() -> build(settings("admin", "small.", Map.of())))
        .hasMessage("max.message.bytes of small.alerts is 2000, but the job needs 65536");
  }

  /**
   * At a step of the watermarks' alignment each, the profiles would outlast the wait for the alert.
   */
  @Test
  void aYearOfProfilesDoesNotHoldUpTheFirstAlert() throws Exception {
    KafkaCluster cluster = createTopics("year.");
    try (TopicAdmin topics = new TopicAdmin(cluster);
        Publisher publisher = new Publisher(cluster)) {
      topics.acceptDatedInput(true);
      long now = System.currentTimeMillis();
      for (int i = 20_000; i > 0; i--) {
        publisher.send(
            Topic.PATIENTS,
            "p" + i,
            SingleObject.encode(PatientProfile.newBuilder().setPatientId("p" + i).build()),
            now - i * 1_570_000L);
      }
    }
    publish(cluster, "p1", Instant.now().getEpochSecond() - 20);

    try (DataFolder data = DataFolder.open(folder.resolve("year"));
        LocalFlink unused = LocalJob.start(settings("admin", "year.", Map.of()), data, note -> {});
        Topics topics = new Topics(cluster)) {
      topics.awaitAlert("p1", "ASYSTOLE");
    }
  }

  @Test
  void inputThatWasDeletedUnreadIsLoggedAndTheJobGoesOn() throws Exception {
    KafkaCluster cluster = createTopics("lost.");
    LatidoSettings settings = settings("admin", "lost.", Map.of());
    try (DataFolder data = DataFolder.open(folder.resolve("lost"));
        Topics topics = new Topics(cluster)) {
      Logs.sendTo(data.log());
      try (LocalFlink unused = LocalJob.start(settings, data, note -> {})) {
        publish(cluster, "read", Instant.now().getEpochSecond() - 20);
        topics.await(BeatRecord.class, any -> true);
      }
      publish(cluster, "deleted", Instant.now().getEpochSecond() - 20);
      admin
          .deleteRecords(
              Map.of(new TopicPartition("lost.ecg", 0), RecordsToDelete.beforeOffset(40)))
          .all()
          .get();
      publish(cluster, "later", Instant.now().getEpochSecond() - 20);

      try (LocalFlink unused = LocalJob.start(settings, data, note -> {})) {
        topics.await(BeatRecord.class, beat -> beat.getPatientId().equals("later"));
      }
      assertThat(Files.readString(data.log())).contains("20 records were deleted unread");
    } finally {
      Configurator.reconfigure();
    }
  }
}
