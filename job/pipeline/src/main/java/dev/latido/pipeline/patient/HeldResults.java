package dev.latido.pipeline.patient;

import dev.latido.connectors.message.OutputMessage;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.runtime.io.network.partition.ResultPartition;
import org.apache.flink.streaming.api.operators.Output;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Results that wait in memory while their sink takes none, so that the patients' thread, which also
 * raises the alerts, never waits for it. A checkpoint holds them in their patients' state.
 */
final class HeldResults {
  private record Held(String patientId, OutputMessage message) {}

  /** About a minute of a standard patient's results, with their objects on the heap. */
  private static final long MOST_BYTES_A_PATIENT = 48_000;

  private static final long LEAST_BYTES = 32_000_000;
  private static final int OVERHEAD_BYTES = 100;

  /** The network is asked for room once for so many bytes, which are well under a buffer. */
  private static final int BYTES_A_QUESTION = 8192;

  private final Output<StreamRecord<OutputMessage>> output;
  private final List<ResultPartition> edges;
  private final ListState<OutputMessage> state;
  private final Consumer<String> setKey;
  private final Deque<Held> held = new ArrayDeque<>();
  private final Set<String> stored = new HashSet<>();
  private long bytes;
  private int allowedBytes;

  /** {@code edges} are the task's outputs with one reader, which are those to sinks. */
  HeldResults(
      Output<StreamRecord<OutputMessage>> output,
      List<ResultPartition> edges,
      ListState<OutputMessage> state,
      Consumer<String> setKey) {
    this.output = output;
    this.edges = edges;
    this.state = state;
    this.setKey = setKey;
  }

  long bytes() {
    return bytes;
  }

  void add(String patientId, OutputMessage message) {
    held.add(new Held(patientId, message));
    bytes += message.value().length + OVERHEAD_BYTES;
  }

  /** Sends what there is room for. Beyond the bound on memory it waits for room. */
  void send(int patients) {
    long most = Math.max(LEAST_BYTES, MOST_BYTES_A_PATIENT * patients);
    while (!held.isEmpty() && (hasRoom() || bytes > most)) {
      sendNext();
    }
  }

  void sendAll() {
    while (!held.isEmpty()) {
      sendNext();
    }
  }

  private void sendNext() {
    OutputMessage message = held.remove().message;
    bytes -= message.value().length + OVERHEAD_BYTES;
    allowedBytes -= message.value().length + OVERHEAD_BYTES;
    output.collect(new StreamRecord<>(message));
  }

  /** Flink stops a task's input once an output has no free buffer, so some are left free. */
  private boolean hasRoom() {
    if (allowedBytes <= 0
        && edges.stream()
            .allMatch(
                edge ->
                    edge.getNumberOfQueuedBuffers()
                        < Math.max(2, edge.getBufferPool().getNumBuffers() - 3))) {
      allowedBytes = BYTES_A_QUESTION;
    }
    return allowedBytes > 0;
  }

  /** Brings keyed state up to date, for a checkpoint that is about to take it. */
  void store() throws IOException {
    for (String patientId : stored) {
      setKey.accept(patientId);
      state.clear();
    }
    stored.clear();
    for (Held one : held) {
      setKey.accept(one.patientId);
      try {
        state.add(one.message);
      } catch (Exception e) {
        throw new IOException("cannot keep the results that wait for their sink", e);
      }
      stored.add(one.patientId);
    }
  }

  void restore(List<String> patientIds) throws Exception {
    for (String patientId : patientIds) {
      setKey.accept(patientId);
      state.get().forEach(message -> add(patientId, message));
      stored.add(patientId);
    }
  }
}
