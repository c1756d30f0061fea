package dev.latido.cli.local;

import static java.util.Objects.requireNonNullElse;

import dev.latido.connectors.kafka.KafkaCluster;
import dev.latido.schema.Topic;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.apiguardian.api.API;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps an embedded broker's folder under a size, by deleting its oldest records before their time.
 */
@API(status = API.Status.INTERNAL)
public final class DiskCap implements AutoCloseable {
  private record OldSegment(
      TopicPartition partition, long endOffset, long bytes, long writtenMillis) {}

  private static final Logger LOG = LoggerFactory.getLogger(DiskCap.class);
  private static final long CHECK_SECONDS = 10;

  /** A partition's newest segment cannot be deleted, and there are about a hundred partitions. */
  private static final int SEGMENTS = 256;

  private static final Pattern PARTITION = Pattern.compile("([^_].*)-(\\d{1,9})");

  private final Path folder;
  private final long mostBytes;
  private final Admin admin;
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();

  public DiskCap(Path folder, String bootstrapServers, long mostBytes) {
    this.folder = folder;
    this.mostBytes = mostBytes;
    admin = Admin.create(KafkaCluster.at(bootstrapServers).clientProperties(Map.of()));
    ScheduledFuture<?> unused =
        timer.scheduleWithFixedDelay(this::trim, CHECK_SECONDS, CHECK_SECONDS, TimeUnit.SECONDS);
  }

  /** Four fifths of what the folder has and could get. */
  public static long usualBytes(Path folder) throws IOException {
    Files.createDirectories(folder);
    return (sizeOf(folder) + Files.getFileStore(folder).getUsableSpace()) / 5 * 4;
  }

  /** The broker's settings under which a cap can be kept. */
  public static Map<String, String> brokerSettings(long mostBytes) {
    return Map.of(
        "log.segment.bytes",
        Long.toString(Math.max(2 << 20, Math.min(128 << 20, mostBytes / SEGMENTS))));
  }

  /** That of its records. A deleted segment stays on the disk for a moment. */
  static long sizeOf(Path folder) {
    return Stream.of(filesIn(folder.toFile()))
        .flatMap(partition -> Stream.of(segmentsOf(partition)))
        .mapToLong(File::length)
        .sum();
  }

  void trim() {
    try {
      long excess = sizeOf(folder) - mostBytes;
      Map<TopicPartition, RecordsToDelete> cuts = new HashMap<>();
      for (Iterator<OldSegment> oldest =
              excess > 0 ? oldSegments().iterator() : Collections.emptyIterator();
          excess > 0 && oldest.hasNext(); ) {
        OldSegment segment = oldest.next();
        cuts.put(segment.partition, RecordsToDelete.beforeOffset(segment.endOffset));
        excess -= segment.bytes;
      }
      if (!cuts.isEmpty()) {
        LOG.warn(
            "The broker is over its cap of {} bytes; deleting the oldest of {}",
            mostBytes,
            cuts.keySet());
        admin.deleteRecords(cuts).all().get();
      }
    } catch (ExecutionException e) {
      LOG.warn("Cannot keep the broker under its cap", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Oldest first, without Kafka's own topics, the profiles, and each partition's newest. */
  private List<OldSegment> oldSegments() {
    List<OldSegment> found = new ArrayList<>();
    for (File partition : filesIn(folder.toFile())) {
      Matcher name = PARTITION.matcher(partition.getName());
      if (name.matches() && !name.group(1).endsWith(Topic.PATIENTS.shortName())) {
        File[] segments = segmentsOf(partition);
        for (int i = 0; i + 1 < segments.length; i++) {
          long end = Long.parseLong(segments[i + 1].getName().replace(".log", ""));
          found.add(
              new OldSegment(
                  new TopicPartition(name.group(1), Integer.parseInt(name.group(2))),
                  end,
                  segments[i].length(),
                  segments[i].lastModified()));
        }
      }
    }
    found.sort(Comparator.comparingLong(OldSegment::writtenMillis));
    return found;
  }

  private static File[] segmentsOf(File partition) {
    return Stream.of(filesIn(partition))
        .filter(file -> file.getName().matches("\\d{20}\\.log"))
        .sorted()
        .toArray(File[]::new);
  }

  private static File[] filesIn(File folder) {
    return requireNonNullElse(folder.listFiles(), new File[0]);
  }

  @Override
  public void close() {
    timer.shutdownNow();
    admin.close(Duration.ZERO);
  }
}
