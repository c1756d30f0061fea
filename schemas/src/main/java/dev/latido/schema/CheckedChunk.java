package dev.latido.schema;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * A chunk that has passed {@link ChunkDecoder} and {@link ChunkLimits}, with its samples packed.
 */
public final class CheckedChunk {
  private final SampleChunk chunk;
  private final long startMicros;
  private final int count;

  public CheckedChunk(byte[] bytes) {
    try {
      chunk = ChunkDecoder.decode(bytes);
    } catch (BadRecordException e) {
      throw new IllegalArgumentException("the chunk has not been checked: " + e.detail(), e);
    }
    startMicros = Micros.of(chunk.getStartTime());
    count = Samples.count(chunk);
  }

  public String deviceId() {
    return chunk.getDeviceId();
  }

  public Modality modality() {
    return chunk.getModality();
  }

  public long startMicros() {
    return startMicros;
  }

  public double rateHz() {
    return chunk.getSampleRateHz();
  }

  public int bytesPerSample() {
    return Samples.bytesPerSample(chunk.getEncoding());
  }

  /** The number of samples in each channel. */
  public int count() {
    return count;
  }

  public List<String> labels() {
    return chunk.getChannels().stream().map(Channel::getLabel).toList();
  }

  /** Whether it has this device and these channels. */
  public boolean isFrom(String deviceId, List<String> labels) {
    List<Channel> channels = chunk.getChannels();
    boolean same = labels.size() == channels.size() && deviceId.equals(deviceId());
    for (int c = 0; same && c < labels.size(); c++) {
      same = labels.get(c).equals(channels.get(c).getLabel());
    }
    return same;
  }

  /** The chunk of samples {@code from} up to {@code to}, encoded. */
  public byte[] slice(int from, int to) {
    List<Channel> channels = new ArrayList<>();
    for (Channel whole : chunk.getChannels()) {
      ByteBuffer samples =
          whole.getSamples().slice(from * bytesPerSample(), (to - from) * bytesPerSample());
      channels.add(new Channel(whole.getLabel(), whole.getScale(), whole.getOffset(), samples));
    }
    Instant start = Micros.toInstant(Micros.after(startMicros, from / rateHz()));
    return SingleObject.encode(
        new SampleChunk(
            chunk.getPatientId(),
            deviceId(),
            modality(),
            start,
            rateHz(),
            chunk.getEncoding(),
            channels));
  }

  /** Copies some of the first channel's packed bytes, up to the end of sample {@code end - 1}. */
  public void copyPacked(int end, byte[] target, int at, int length) {
    chunk
        .getChannels()
        .get(0)
        .getSamples()
        .get(end * bytesPerSample() - length, target, at, length);
  }

  /**
   * Writes {@code length} physical values of each channel to the start of its row in the target.
   */
  public void unpack(int from, int length, float[][] target) {
    for (int c = 0; c < chunk.getChannels().size(); c++) {
      Channel channel = chunk.getChannels().get(c);
      ByteBuffer packed = channel.getSamples();
      Samples.unpack(
          packed.array(),
          packed.arrayOffset() + from * bytesPerSample(),
          chunk.getEncoding(),
          channel.getScale(),
          channel.getOffset(),
          target[c],
          length);
    }
  }
}
