package dev.latido.pipeline.aggregate;

import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Merges a subtask's changes to each window before the shuffle, so that a cohort of a million
 * patients sends one record a subtask and watermark. It empties before each checkpoint, and so has
 * no state.
 */
public final class CohortCombiner extends AbstractStreamOperator<CohortWindow>
    implements OneInputStreamOperator<CohortWindow, CohortWindow> {
  private static final long serialVersionUID = 1;
  private static final int MOST_WINDOWS = 10_000;

  private transient Map<CohortWindow.Identity, CohortWindow> merged;

  @Override
  public void open() throws Exception {
    super.open();
    merged = new LinkedHashMap<>();
  }

  @Override
  public void processElement(StreamRecord<CohortWindow> element) {
    CohortWindow change = element.getValue();
    merged.computeIfAbsent(change.identity(), key -> change.emptyCopy()).merge(change);
    if (merged.size() >= MOST_WINDOWS) {
      flush();
    }
  }

  @Override
  public void processWatermark(Watermark mark) throws Exception {
    flush();
    super.processWatermark(mark);
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpointId) {
    flush();
  }

  @Override
  public void finish() {
    flush();
  }

  private void flush() {
    merged.values().forEach(change -> output.collect(new StreamRecord<>(change)));
    merged.clear();
  }
}
