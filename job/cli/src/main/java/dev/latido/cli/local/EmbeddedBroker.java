package dev.latido.cli.local;

import dev.latido.cli.CommandException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.jspecify.annotations.Nullable;

/** A real single-node KRaft broker in this process, which listens on loopback only. */
public final class EmbeddedBroker implements AutoCloseable {
  /** An override that makes a new broker join this cluster. */
  public static final String CLUSTER_ID = "latido.cluster.id";

  private static final String HOST = "127.0.0.1";
  private static final String CONTROLLER = "CONTROLLER";
  private static final int NODE = 1;

  private final KafkaRaftServer server;
  private final int port;
  private @Nullable DiskCap cap;

  private EmbeddedBroker(KafkaRaftServer server, int port) {
    this.server = server;
    this.port = port;
  }

  /** Starts on the log that {@code folder} holds, or on a new one. Port 0 is any free port. */
  public static EmbeddedBroker start(Path folder, int port) {
    return start(folder, port, Map.of());
  }

  /** Also takes broker settings. The clients' listener is named CLIENT. */
  public static EmbeddedBroker start(Path folder, int port, Map<String, String> overrides) {
    int clientPort = freePort(port);
    Properties settings = settings(folder, clientPort, freePort(0));
    settings.putAll(overrides);
    try {
      if (!Files.exists(folder.resolve("meta.properties"))) {
        format(
            folder,
            Integer.parseInt(settings.getProperty("node.id")),
            settings.getProperty(CLUSTER_ID, Uuid.randomUuid().toString()));
      }
      KafkaRaftServer server = new KafkaRaftServer(KafkaConfig.fromProps(settings), Time.SYSTEM);
      server.startup();
      return new EmbeddedBroker(server, clientPort);
    } catch (Exception e) {
      throw new CommandException("cannot start the broker in " + folder, e);
    }
  }

  /** Starts one that deletes its oldest records beyond a size. */
  public static EmbeddedBroker startCapped(Path folder, int port, long mostBytes) {
    EmbeddedBroker broker = start(folder, port, DiskCap.brokerSettings(mostBytes));
    broker.cap = new DiskCap(folder, broker.bootstrapServers(), mostBytes);
    return broker;
  }

  public String bootstrapServers() {
    return HOST + ":" + port;
  }

  /** Returns {@code port} if nothing listens on it, or for 0 any such port. */
  public static int freePort(int port) {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getAllByName(HOST)[0])) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new CommandException(
          "cannot listen on port "
              + port
              + " ("
              + e.getMessage()
              + "); choose another --kafka-port");
    }
  }

  private static Properties settings(Path folder, int clientPort, int controllerPort) {
    if (folder.toString().contains(",")) {
      throw new CommandException("Kafka cannot keep its log in a path with a comma: " + folder);
    }
    String client = "CLIENT://" + HOST + ":" + clientPort;
    Properties settings = new Properties();
    settings.put("process.roles", "broker,controller");
    settings.put("node.id", Integer.toString(NODE));
    settings.put("log.dirs", folder.toString());
    settings.put("listeners", client + "," + CONTROLLER + "://" + HOST + ":" + controllerPort);
    settings.put("advertised.listeners", client);
    settings.put("listener.security.protocol.map", "CLIENT:PLAINTEXT,CONTROLLER:PLAINTEXT");
    settings.put("inter.broker.listener.name", "CLIENT");
    settings.put("controller.listener.names", CONTROLLER);
    settings.put("controller.quorum.voters", NODE + "@" + HOST + ":" + controllerPort);
    settings.put("auto.create.topics.enable", "false");
    for (String one :
        new String[] {
          "offsets.topic.replication.factor",
          "offsets.topic.num.partitions",
          "transaction.state.log.replication.factor",
          "transaction.state.log.num.partitions",
          "transaction.state.log.min.isr"
        }) {
      settings.put(one, "1");
    }
    settings.put("transaction.max.timeout.ms", Long.toString(Duration.ofDays(7).toMillis()));
    // After a crash the broker cannot register again until its old session has run out.
    settings.put("broker.session.timeout.ms", "6000");
    settings.put("broker.heartbeat.interval.ms", "500");
    settings.put("log.cleaner.dedupe.buffer.size", "8388608");
    settings.put("log.segment.bytes", "134217728");
    settings.put("log.roll.ms", "3600000");
    settings.put("log.retention.check.interval.ms", "5000");
    settings.put("log.initial.task.delay.ms", "5000");
    settings.put("log.segment.delete.delay.ms", "1000");
    settings.put("log.index.size.max.bytes", "1048576");
    return settings;
  }

  private static void format(Path folder, int node, String clusterId) throws Exception {
    new Formatter()
        .setPrintStream(
            new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
        .setNodeId(node)
        .setClusterId(clusterId)
        .addDirectory(folder.toString())
        .setMetadataLogDirectory(folder.toString())
        .setControllerListenerName(CONTROLLER)
        .run();
  }

  @Override
  public void close() {
    if (cap != null) {
      cap.close();
    }
    server.shutdown();
    server.awaitShutdown();
  }
}
