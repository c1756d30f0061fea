package dev.latido.pipeline.order;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/** The segments of one modality that have not been analysed, in order. */
public final class SegmentQueue implements Stateful {
  private final ArrayDeque<Segment> segments = new ArrayDeque<>(4);
  private long bytes;

  void add(Segment segment) {
    segments.add(segment);
    bytes += weightBytes(segment);
  }

  public boolean isEmpty() {
    return bytes == 0;
  }

  public @Nullable Segment peek() {
    return segments.peek();
  }

  public void removeFirst() {
    bytes -= weightBytes(segments.removeFirst());
  }

  long bytes() {
    return bytes;
  }

  /** Never zero, so that the sum alone tells whether the queue is empty. */
  private static int weightBytes(Segment segment) {
    ReceivedChunk chunk = segment instanceof Segment.Run run ? run.chunk() : null;
    return chunk == null ? 1 : ReceivedChunk.weightBytes(chunk.delivery());
  }

  @Override
  public void transfer(StateIo io) {
    io.items(segments, new Segment.End(), Segment::transfer);
    bytes = io.i64(bytes);
  }
}
