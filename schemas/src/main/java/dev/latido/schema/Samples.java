package dev.latido.schema;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apiguardian.api.API;

/** Packs samples into a {@link Channel} and unpacks them. NaN stands for a missing sample. */
@API(status = API.Status.STABLE)
public final class Samples {
  private Samples() {}

  public static int bytesPerSample(SampleEncoding encoding) {
    return encoding == SampleEncoding.INT16 ? 2 : 4;
  }

  /** The number of samples in each channel of a chunk. */
  public static int count(SampleChunk chunk) {
    int bytes = chunk.getChannels().get(0).getSamples().remaining();
    return bytes / bytesPerSample(chunk.getEncoding());
  }

  /** Packs physical values. One that does not fit an integer encoding is clipped to its range. */
  public static Channel pack(
      String label, float[] values, SampleEncoding encoding, double scale, double offset) {
    ByteBuffer packed = allocate(values.length, encoding);
    for (float value : values) {
      double sample = (value - offset) / scale;
      switch (encoding) {
        case INT16 -> packed.putShort((short) rounded(sample, Short.MAX_VALUE));
        case INT32 -> packed.putInt(rounded(sample, Integer.MAX_VALUE));
        case FLOAT32 -> packed.putFloat((float) sample);
      }
    }
    return new Channel(label, scale, offset, packed.flip());
  }

  /** An empty little-endian buffer for {@code count} samples. */
  public static ByteBuffer allocate(int count, SampleEncoding encoding) {
    return ByteBuffer.allocate(count * bytesPerSample(encoding)).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Returns physical values as {@code [channel][sample]}. */
  public static float[][] unpack(SampleChunk chunk) {
    int count = count(chunk);
    float[][] channels = new float[chunk.getChannels().size()][count];
    for (int c = 0; c < channels.length; c++) {
      Channel channel = chunk.getChannels().get(c);
      byte[] packed = remainderOf(channel.getSamples());
      unpack(
          packed,
          0,
          chunk.getEncoding(),
          channel.getScale(),
          channel.getOffset(),
          channels[c],
          count);
    }
    return channels;
  }

  /** Converts {@code count} samples that are packed from {@code bytes[at]} on. */
  static void unpack(
      byte[] bytes,
      int at,
      SampleEncoding encoding,
      double scale,
      double offset,
      float[] values,
      int count) {
    switch (encoding) {
      case INT16 -> {
        for (int i = 0; i < count; i++) {
          short sample = (short) LittleEndian.SHORTS.get(bytes, at + 2 * i);
          values[i] = sample == Short.MIN_VALUE ? Float.NaN : (float) (sample * scale + offset);
        }
      }
      case INT32 -> {
        for (int i = 0; i < count; i++) {
          int sample = (int) LittleEndian.INTS.get(bytes, at + 4 * i);
          values[i] = sample == Integer.MIN_VALUE ? Float.NaN : (float) (sample * scale + offset);
        }
      }
      case FLOAT32 -> {
        for (int i = 0; i < count; i++) {
          values[i] = (float) ((float) LittleEndian.FLOATS.get(bytes, at + 4 * i) * scale + offset);
        }
      }
    }
  }

  private static byte[] remainderOf(ByteBuffer buffer) {
    byte[] remainder = new byte[buffer.remaining()];
    buffer.get(buffer.position(), remainder);
    return remainder;
  }

  private static int rounded(double sample, int largest) {
    if (Double.isNaN(sample)) {
      return -largest - 1;
    }
    return (int) Math.max(-largest, Math.min(largest, Math.round(sample)));
  }
}
