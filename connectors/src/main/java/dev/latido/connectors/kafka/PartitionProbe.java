package dev.latido.connectors.kafka;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.TopicPartitionInfo;

/**
 * Asks where quiet partitions end, each by itself and without waiting, and finds those that cannot
 * be read although the rest of the input can. Nothing counts as unreachable while all is.
 */
final class PartitionProbe implements AutoCloseable {
  /** The broker said at {@code askedMillis} that a partition ends at this offset. */
  record End(long offset, long askedMillis) {}

  private record Question(
      KafkaFuture<ListOffsetsResult.ListOffsetsResultInfo> answer, long askedMillis) {}

  private record Survey(KafkaFuture<Map<String, TopicDescription>> answer, long askedMillis) {}

  /** Records are taken up to 2 s past the watermark, so a stall this short delays no alert. */
  static final long UNREACHABLE_MILLIS = 700;

  private static final int TIMEOUT_MILLIS = 2000;

  private final Admin admin;
  private final List<String> topicNames;
  private final Map<TopicPartition, Question> questions = new HashMap<>();
  private final Map<TopicPartition, Long> unansweredSinceMillis = new HashMap<>();
  private final List<Survey> surveys = new ArrayList<>();

  PartitionProbe(KafkaCluster cluster, Collection<String> topicNames) {
    this.topicNames = List.copyOf(topicNames);
    admin =
        Admin.create(
            cluster.clientProperties(
                Map.of("retry.backoff.max.ms", "250", "reconnect.backoff.max.ms", "250")));
  }

  /**
   * Asks for those that have no question open. The end is the high watermark, past any transaction.
   */
  void ask(Set<TopicPartition> partitions, long nowMillis) {
    Map<TopicPartition, OffsetSpec> wanted = new HashMap<>();
    partitions.stream()
        .filter(one -> !questions.containsKey(one))
        .forEach(one -> wanted.put(one, OffsetSpec.latest()));
    if (!wanted.isEmpty()) {
      ListOffsetsResult result =
          admin.listOffsets(wanted, new ListOffsetsOptions().timeoutMs(TIMEOUT_MILLIS));
      for (TopicPartition partition : wanted.keySet()) {
        questions.put(partition, new Question(result.partitionResult(partition), nowMillis));
        unansweredSinceMillis.putIfAbsent(partition, nowMillis);
      }
    }
  }

  /** The answers that have come since the last call. */
  Map<TopicPartition, End> answers() {
    Map<TopicPartition, End> ends = new HashMap<>();
    for (TopicPartition partition : List.copyOf(questions.keySet())) {
      Question question = requireNonNull(questions.get(partition));
      if (question.answer.isDone()) {
        questions.remove(partition);
        valueOf(question.answer)
            .ifPresent(info -> ends.put(partition, new End(info.offset(), question.askedMillis)));
      }
    }
    ends.keySet().forEach(this::heard);
    return ends;
  }

  void heard(TopicPartition partition) {
    unansweredSinceMillis.remove(partition);
  }

  /**
   * Those that have not answered for a while, though the cluster has answered a later question and
   * has input on another broker. A pause of this process or of the whole cluster so blames nobody.
   */
  Set<TopicPartition> unreachable(Set<TopicPartition> known, long nowMillis) {
    Set<TopicPartition> found = new HashSet<>();
    for (Survey survey : List.copyOf(surveys)) {
      if (survey.answer.isDone()) {
        surveys.remove(survey);
        valueOf(survey.answer)
            .ifPresent(
                topics ->
                    overdue(survey.askedMillis)
                        .filter(one -> isAlone(one, topics))
                        .forEach(found::add));
      }
    }
    boolean justAsked =
        !surveys.isEmpty()
            && nowMillis - surveys.get(surveys.size() - 1).askedMillis < UNREACHABLE_MILLIS / 7;
    if (!justAsked
        && overdue(nowMillis).anyMatch(one -> !known.contains(one) && !found.contains(one))) {
      surveys.add(
          new Survey(
              admin
                  .describeTopics(topicNames, new DescribeTopicsOptions().timeoutMs(TIMEOUT_MILLIS))
                  .allTopicNames(),
              nowMillis));
    }
    return found;
  }

  private Stream<TopicPartition> overdue(long atMillis) {
    return unansweredSinceMillis.entrySet().stream()
        .filter(since -> atMillis - since.getValue() >= UNREACHABLE_MILLIS)
        .map(Map.Entry::getKey);
  }

  private static boolean isAlone(TopicPartition partition, Map<String, TopicDescription> topics) {
    Set<Integer> leaders = new HashSet<>();
    int own = -1;
    for (TopicDescription topic : topics.values()) {
      for (TopicPartitionInfo info : topic.partitions()) {
        int leader = info.leader() == null || info.leader().isEmpty() ? -1 : info.leader().id();
        leaders.add(leader);
        own =
            topic.name().equals(partition.topic()) && info.partition() == partition.partition()
                ? leader
                : own;
      }
    }
    leaders.removeAll(List.of(-1, own));
    return !leaders.isEmpty();
  }

  private static <T> Optional<T> valueOf(KafkaFuture<T> done) {
    return done.toCompletionStage()
        .handle((value, error) -> Optional.ofNullable(value))
        .toCompletableFuture()
        .join();
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
