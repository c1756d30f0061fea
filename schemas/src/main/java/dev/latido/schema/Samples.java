package dev.latido.schema;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Packs samples into a {@link Channel} and unpacks them. NaN stands for a missing sample. */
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
    unpack(chunk, 0, count, channels);
    return channels;
  }

  /** Writes {@code count} physical values of each channel to the start of its row in the target. */
  public static void unpack(SampleChunk chunk, int from, int count, float[][] target) {
    for (int c = 0; c < chunk.getChannels().size(); c++) {
      Channel channel = chunk.getChannels().get(c);
      ByteBuffer packed = channel.getSamples().slice().order(ByteOrder.LITTLE_ENDIAN);
      double scale = channel.getScale();
      double offset = channel.getOffset();
      float[] values = target[c];
      switch (chunk.getEncoding()) {
        case INT16 -> {
          for (int i = 0; i < count; i++) {
            short sample = packed.getShort(2 * (from + i));
            values[i] = sample == Short.MIN_VALUE ? Float.NaN : (float) (sample * scale + offset);
          }
        }
        case INT32 -> {
          for (int i = 0; i < count; i++) {
            int sample = packed.getInt(4 * (from + i));
            values[i] = sample == Integer.MIN_VALUE ? Float.NaN : (float) (sample * scale + offset);
          }
        }
        case FLOAT32 -> {
          for (int i = 0; i < count; i++) {
            values[i] = (float) (packed.getFloat(4 * (from + i)) * scale + offset);
          }
        }
      }
    }
  }

  private static int rounded(double sample, int largest) {
    if (Double.isNaN(sample)) {
      return -largest - 1;
    }
    return (int) Math.max(-largest, Math.min(largest, Math.round(sample)));
  }
}
