package dev.latido.pipeline.archive;

import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.connectors.kafka.TopicAdmin;
import dev.latido.connectors.result.SafeText;
import dev.latido.pipeline.input.KeyGroupKeys;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.pipeline.state.Checkpoints;
import dev.latido.schema.Topic;
import dev.latido.schema.TopicSpec;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.connector.file.sink.FileSink;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.core.fs.Path;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.filesystem.BucketAssigner;
import org.apache.flink.streaming.api.functions.sink.filesystem.OutputFileConfig;
import org.apache.flink.streaming.api.functions.sink.filesystem.bucketassigners.SimpleVersionedStringSerializer;
import org.apiguardian.api.API;

/**
 * The job that copies the result topics into an archive. It shares nothing with the monitoring job.
 */
@API(status = API.Status.INTERNAL)
public final class ArchiveJob {
  public static final String NAME = "Latido archive";

  private ArchiveJob() {}

  /**
   * The job's Flink options. It always resumes from the archive's own newest checkpoint, since a
   * start from anywhere else would write rows twice.
   *
   * @param interval between checkpoints, each of which publishes the rows since the last
   */
  public static Map<String, String> options(
      LatidoSettings settings, ArchiveFolder archive, String interval) throws IOException {
    KafkaCluster cluster = settings.kafka().cluster();
    String checkpoints;
    try (TopicAdmin admin = new TopicAdmin(cluster)) {
      // Offsets mean nothing on another cluster or other topics.
      String source = SafeText.forFileName(cluster.outputPrefix() + admin.clusterId());
      Path folder = new Path(archive.jobFolder(), source);
      checkpoints = folder.makeQualified(folder.getFileSystem()).toString();
    }
    Map<String, String> options = new HashMap<>();
    options.put("execution.checkpointing.interval", interval);
    options.put("execution.checkpointing.tolerable-failed-checkpoints", "10");
    options.put("pipeline.object-reuse", "true");
    options.putAll(settings.archive().flink());
    options.put("pipeline.generic-types", "false");
    options.put("pipeline.max-parallelism", Integer.toString(KeyGroupKeys.KEY_GROUPS));
    options.put("execution.checkpointing.dir", checkpoints);
    options.put(
        "execution.checkpointing.externalized-checkpoint-retention", "RETAIN_ON_CANCELLATION");
    options.put("execution.state-recovery.claim-mode", "CLAIM");
    Checkpoints.newest(checkpoints)
        .ifPresent(path -> options.put("execution.state-recovery.path", path));
    return options;
  }

  public static void build(
      StreamExecutionEnvironment env, LatidoSettings settings, ArchiveFolder archive) {
    List<TopicSpec> results = ArchiveTable.keptTopics(settings);
    try (TopicAdmin admin = new TopicAdmin(settings.kafka().cluster())) {
      admin.createMissing(settings.topics(), settings.kafka().topicLayout());
    }
    read(env, settings, "results", results)
        .map(new Upkeep(archive, settings.archive().retention()), new ArchiveRowSerializer().type())
        .uid("upkeep")
        .name("upkeep")
        .sinkTo(files(settings, archive))
        .uid("result-files")
        .name("result files");
    read(env, settings, "profiles", List.of(Topic.PATIENTS.spec()))
        .keyBy(ArchiveRow::patientId, Types.STRING)
        .process(new MembershipRenewal(), new ArchiveRowSerializer().type())
        .uid("memberships")
        .name("memberships")
        .sinkTo(files(settings, archive))
        .uid("membership-files")
        .name("membership files");
  }

  private static DataStream<ArchiveRow> read(
      StreamExecutionEnvironment env,
      LatidoSettings settings,
      String name,
      List<TopicSpec> topics) {
    KafkaCluster cluster = settings.kafka().cluster();
    KafkaSource<ArchiveRow> source =
        KafkaSource.<ArchiveRow>builder()
            .setProperties(
                cluster.clientProperties(
                    Map.of(
                        "group.id", cluster.outputPrefix() + "archive",
                        "client.id.prefix", "latido-archive-" + name,
                        "isolation.level", "read_committed",
                        "allow.auto.create.topics", "false",
                        "partition.discovery.interval.ms", "30000")))
            .setTopics(topics.stream().map(cluster::nameOf).toList())
            .setStartingOffsets(OffsetsInitializer.earliest())
            .setDeserializer(new RowDecoder(settings))
            .build();
    return env.fromSource(source, WatermarkStrategy.noWatermarks(), name).uid(name);
  }

  private static FileSink<ArchiveRow> files(LatidoSettings settings, ArchiveFolder archive) {
    List<ArchiveTable> tables = ArchiveTable.all(settings);
    return FileSink.<ArchiveRow>forBulkFormat(
            archive.root(), stream -> new SortingWriter(tables, stream))
        .withBucketAssigner(new ByTableAndDate())
        .withOutputFileConfig(new OutputFileConfig("part", DatePartition.SUFFIX))
        .build();
  }

  private static final class ByTableAndDate implements BucketAssigner<ArchiveRow, String> {
    private static final long serialVersionUID = 1;

    @Override
    public String getBucketId(ArchiveRow row, BucketAssigner.Context context) {
      return ArchiveFolder.partitionName(row.table(), row.date());
    }

    @Override
    public SimpleVersionedSerializer<String> getSerializer() {
      return SimpleVersionedStringSerializer.INSTANCE;
    }
  }
}
