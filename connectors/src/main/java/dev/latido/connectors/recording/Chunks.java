package dev.latido.connectors.recording;

import java.util.ArrayList;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import dev.latido.schema.Channel;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;
import dev.latido.schema.SampleChunk;
import dev.latido.schema.SampleEncoding;
import dev.latido.connectors.recording.source.Source;

/** A recording's chunks in order of end time. It holds files open until it is closed. */
public final class Chunks implements Iterator<SampleChunk>, AutoCloseable {
  private final List<Chunker> streams = new ArrayList<>();

  Chunks(String patientId, Source source, List<SignalStream> wanted) {
    try {
      for (SignalStream stream : wanted) {
        List<Integer> indexes = stream.channels().stream().map(SignalStream.Member::index).toList();
        streams.add(new Chunker(patientId, stream, source.read(indexes)));
      }
    } catch (RuntimeException failure) {
      close();
      throw failure;
    }
  }

  /** Returns the time of a chunk's first sample from the recording's start. */
  public static double startSeconds(SampleChunk chunk) {
    return chunk.getStartTime().getEpochSecond() + chunk.getStartTime().getNano() / 1e9;
  }

  /** Returns a chunk's values by channel, in physical units, with NaN for missing samples. */
  public static float[][] values(SampleChunk chunk) {
    float[][] values = new float[chunk.getChannels().size()][];
    for (int c = 0; c < values.length; c++) {
      Channel channel = chunk.getChannels().get(c);
      ByteBuffer bytes = channel.getSamples().duplicate().order(ByteOrder.LITTLE_ENDIAN);
      values[c] = new float[bytes.remaining() / (chunk.getEncoding() == SampleEncoding.INT16 ? 2 : 4)];
      for (int i = 0; i < values[c].length; i++) {
        double raw = switch (chunk.getEncoding()) {
          case INT16 -> { short s = bytes.getShort(); yield s == Short.MIN_VALUE ? Double.NaN : s; }
          case INT32 -> { int s = bytes.getInt(); yield s == Integer.MIN_VALUE ? Double.NaN : s; }
          case FLOAT32 -> bytes.getFloat();
        };
        values[c][i] = (float) (raw * channel.getScale() + channel.getOffset());
      }
    }
    return values;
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
