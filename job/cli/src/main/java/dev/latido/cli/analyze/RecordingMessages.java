package dev.latido.cli.analyze;

import dev.latido.connectors.message.InputMessage;
import dev.latido.connectors.recording.Chunks;
import dev.latido.connectors.recording.Recording;
import dev.latido.connectors.recording.RecordingException;
import dev.latido.schema.PatientProfile;
import dev.latido.schema.SampleChunk;
import dev.latido.schema.Samples;
import dev.latido.schema.SingleObject;
import dev.latido.schema.Topic;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Profiles, then one recording after another, as the job's input. A chunk arrives at its last
 * sample, on a clock that runs on from one recording to the next.
 */
final class RecordingMessages implements Iterator<InputMessage> {
  private final List<Recording> recordings;
  private final Queue<InputMessage> ready = new ArrayDeque<>();
  private final List<String> failures = new CopyOnWriteArrayList<>();
  private @Nullable Chunks chunks;
  private int finished;
  private long offset;
  private long startMillis;
  private long nowMillis;
  private double finishedSeconds;

  /** Read by the thread that shows progress. */
  private volatile double readSeconds;

  /** A profile takes effect {@code holeWait} after it arrives. */
  RecordingMessages(List<Recording> recordings, List<PatientProfile> profiles, Duration holeWait) {
    this.recordings = recordings;
    profiles.forEach(profile -> add(Topic.PATIENTS, profile.getPatientId(), profile));
    nowMillis = holeWait.toMillis() + 1;
  }

  double readSeconds() {
    return readSeconds;
  }

  /** Why recordings broke off. What came before is analysed. */
  List<String> failures() {
    return failures;
  }

  @Override
  public boolean hasNext() {
    if (ready.isEmpty() && finished < recordings.size()) {
      read(recordings.get(finished));
    }
    return !ready.isEmpty();
  }

  @Override
  public InputMessage next() {
    boolean unused = hasNext();
    return ready.remove();
  }

  private void read(Recording recording) {
    try {
      if (chunks == null) {
        startMillis = nowMillis;
        chunks = recording.chunks();
      }
      if (chunks.hasNext()) {
        SampleChunk chunk = chunks.next();
        double end = Chunks.startSeconds(chunk) + Samples.count(chunk) / chunk.getSampleRateHz();
        nowMillis = Math.max(nowMillis, startMillis + Math.round(1e3 * end));
        readSeconds = finishedSeconds + end;
        add(Topic.of(chunk.getModality()), chunk.getPatientId(), chunk);
        return;
      }
    } catch (RecordingException e) {
      failures.add(String.valueOf(e.getMessage()));
    }
    if (chunks != null) {
      chunks.close();
      chunks = null;
    }
    finished++;
    finishedSeconds += recording.durationSeconds();
    ready.add(InputMessage.endOfRecording(recording.patientId(), ++nowMillis));
  }

  private void add(Topic topic, String patientId, SpecificRecord record) {
    byte[] key = patientId.getBytes(StandardCharsets.UTF_8);
    ready.add(new InputMessage(topic, 0, offset++, nowMillis, key, SingleObject.encode(record)));
  }
}
