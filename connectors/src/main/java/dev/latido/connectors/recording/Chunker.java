package dev.latido.connectors.recording;

import dev.latido.connectors.recording.source.Block;
import dev.latido.connectors.recording.source.BlockReader;
import dev.latido.connectors.recording.source.Calibration;
import dev.latido.schema.Channel;
import dev.latido.schema.ChunkLimits;
import dev.latido.schema.Micros;
import dev.latido.schema.SampleChunk;
import dev.latido.schema.SampleEncoding;
import dev.latido.schema.Samples;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Cuts one stream's blocks into chunks of a second, each in the narrowest encoding that holds it.
 */
final class Chunker implements AutoCloseable {
  private static final double LONGEST_BRIDGE_SECONDS = 1;

  private final String patientId;
  private final SignalStream stream;
  private final BlockReader reader;
  private final double[][] filled;
  private @Nullable Block block;
  private @Nullable Block afterBridge;
  private int taken;
  private boolean ended;
  private @Nullable SampleChunk ready;
  private double endSeconds;

  Chunker(String patientId, SignalStream stream, BlockReader reader) {
    this.patientId = patientId;
    this.stream = stream;
    this.reader = reader;
    this.filled = new double[stream.channels().size()][(int) Math.round(stream.rateHz())];
  }

  boolean hasNext() {
    if (ready == null) {
      ready = cut();
    }
    return ready != null;
  }

  /** The end of the chunk that {@link #hasNext} found. */
  double endSeconds() {
    return endSeconds;
  }

  SampleChunk take() {
    SampleChunk chunk = Objects.requireNonNull(ready);
    ready = null;
    return chunk;
  }

  @Override
  public void close() {
    reader.close();
  }

  private @Nullable SampleChunk cut() {
    Block first = current();
    if (first == null) {
      return null;
    }
    double startSeconds = first.secondsAt(taken);
    int count = 0;
    Block from = first;
    while (from != null) {
      int moved = Math.min(filled[0].length - count, from.length() - taken);
      for (int channel = 0; channel < filled.length; channel++) {
        System.arraycopy(from.raw()[channel], taken, filled[channel], count, moved);
      }
      count += moved;
      taken += moved;
      endSeconds = from.secondsAt(taken);
      Block next = count < filled[0].length ? current() : null;
      from = next != null && next.continues(from) ? next : null;
    }
    return chunk(startSeconds, first.calibrations(), count);
  }

  private @Nullable Block current() {
    while (!ended && (block == null || taken == block.length())) {
      block = bridged();
      taken = 0;
      ended = block == null;
    }
    return block;
  }

  /** Reads on, and fills a short gap with missing samples, lest it be taken for jitter. */
  private @Nullable Block bridged() {
    Block next = afterBridge != null ? afterBridge : reader.next();
    boolean crossed = afterBridge != null;
    afterBridge = null;
    if (next == null || block == null || crossed) {
      return next;
    }
    double from = block.secondsAt(block.length());
    double gapSeconds = next.startSeconds() - from;
    long lost = Math.round(gapSeconds * stream.rateHz());
    if (lost < 1 || gapSeconds > LONGEST_BRIDGE_SECONDS) {
      return next;
    }
    double[][] missing = new double[filled.length][(int) lost];
    Arrays.stream(missing).forEach(channel -> Arrays.fill(channel, Double.NaN));
    afterBridge = next;
    return new Block(from, lost / gapSeconds, missing, block.calibrations());
  }

  /** Marks as missing what no sensor gives and the job refuses: only a wrong gain leads there. */
  private static Calibration bounded(Calibration calibration, double[] raw, int count) {
    double room =
        (ChunkLimits.LARGEST_VALUE * 0.999 - Math.abs(calibration.offset()))
            / Math.abs(calibration.scale());
    boolean usable = room > 0 && Double.isFinite(room);
    for (int i = 0; i < count; i++) {
      raw[i] = usable && Math.abs(raw[i]) <= room ? raw[i] : Double.NaN;
    }
    return usable ? calibration : Calibration.IDENTITY;
  }

  private SampleChunk chunk(double startSeconds, List<Calibration> calibrations, int count) {
    SampleEncoding encoding = narrowest(count);
    List<Channel> channels = new ArrayList<>();
    for (int index = 0; index < filled.length; index++) {
      SignalStream.Member member = stream.channels().get(index);
      Calibration calibration =
          bounded(calibrations.get(index).times(member.factor()), filled[index], count);
      ByteBuffer bytes = pack(filled[index], count, encoding);
      channels.add(new Channel(member.label(), calibration.scale(), calibration.offset(), bytes));
    }

    SampleChunk chunk = new SampleChunk();
    chunk.setPatientId(patientId);
    chunk.setDeviceId("file");
    chunk.setModality(stream.modality());
    chunk.setStartTime(Micros.toInstant(Math.round(startSeconds * 1e6)));
    chunk.setSampleRateHz(stream.rateHz());
    chunk.setEncoding(encoding);
    chunk.setChannels(channels);
    return chunk;
  }

  private SampleEncoding narrowest(int count) {
    double largest = 0;
    for (double[] channel : filled) {
      for (int i = 0; i < count; i++) {
        double size = Math.abs(channel[i]);
        if (size > (int) size) {
          return SampleEncoding.FLOAT32;
        }
        largest = size > largest ? size : largest;
      }
    }
    return largest <= Short.MAX_VALUE ? SampleEncoding.INT16 : SampleEncoding.INT32;
  }

  private static ByteBuffer pack(double[] raw, int count, SampleEncoding encoding) {
    ByteBuffer bytes = Samples.allocate(count, encoding);
    for (int i = 0; i < count; i++) {
      boolean missing = Double.isNaN(raw[i]);
      switch (encoding) {
        case INT16 -> bytes.putShort(missing ? Short.MIN_VALUE : (short) raw[i]);
        case INT32 -> bytes.putInt(missing ? Integer.MIN_VALUE : (int) raw[i]);
        case FLOAT32 -> bytes.putFloat((float) raw[i]);
      }
    }
    return bytes.flip();
  }
}
