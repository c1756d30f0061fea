package dev.latido.connectors.recording;

import dev.latido.connectors.recording.source.Averaging;
import dev.latido.connectors.recording.source.BlockReader;
import dev.latido.connectors.recording.source.Source;
import dev.latido.schema.Micros;
import dev.latido.schema.SampleChunk;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** A recording's chunks in order of end time. It holds files open until it is closed. */
public final class Chunks implements Iterator<SampleChunk>, AutoCloseable {
  /** A chunk that starts this long after the last one ended follows a gap. */
  public static final double SHORTEST_JUMP_SECONDS = 0.5;

  private final List<Chunker> streams = new ArrayList<>();

  Chunks(String patientId, Source source, List<SignalStream> wanted) {
    try {
      for (SignalStream stream : wanted) {
        List<Integer> indexes = stream.channels().stream().map(SignalStream.Member::index).toList();
        int averaged =
            (int) Math.round(stream.channels().get(0).signal().rateHz() / stream.rateHz());
        BlockReader blocks = source.read(indexes);
        streams.add(
            new Chunker(
                patientId, stream, averaged > 1 ? blocks.map(new Averaging(averaged)) : blocks));
      }
    } catch (RuntimeException failure) {
      close();
      throw failure;
    }
  }

  /** Returns the time of a chunk's first sample from the recording's start. */
  public static double startSeconds(SampleChunk chunk) {
    return Micros.of(chunk.getStartTime()) / 1e6;
  }

  @Override
  public boolean hasNext() {
    return earliest() != null;
  }

  @Override
  public SampleChunk next() {
    Chunker earliest = earliest();
    if (earliest == null) {
      throw new NoSuchElementException();
    }
    return earliest.take();
  }

  @Override
  public void close() {
    streams.forEach(Chunker::close);
  }

  private @Nullable Chunker earliest() {
    Chunker earliest = null;
    for (Chunker stream : streams) {
      if (stream.hasNext() && (earliest == null || stream.endSeconds() < earliest.endSeconds())) {
        earliest = stream;
      }
    }
    return earliest;
  }
}
