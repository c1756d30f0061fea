package dev.latido.schema;

import java.io.EOFException;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** The code of one channel's packed samples, which docs/packed-samples.md specifies. */
final class RiceCode {
  private static final int BLOCK = 32;
  private static final int K_BITS = 5;

  /** So many ones say that the error follows whole. */
  private static final int ESCAPE = 24;

  private RiceCode() {}

  private static int missing(int width) {
    return -1 << (width - 1);
  }

  /** The lowest integer of {@code width} bits is a missing sample. */
  static byte[] encode(int[] samples, int width) {
    int missing = missing(width);
    BitWriter out = new BitWriter(5 * samples.length + 8);
    int last = Arrays.stream(samples).filter(sample -> sample != missing).findFirst().orElse(0);
    int before = last;
    out.put(last, width);
    int[][] errors = new int[2][BLOCK];
    for (int from = 0; from < samples.length; from += BLOCK) {
      int length = Math.min(BLOCK, samples.length - from);
      int present = 0;
      int gaps = 0;
      for (int i = from; i < from + length; i++) {
        gaps = (gaps << 1) | (samples[i] == missing ? 1 : 0);
        if (samples[i] != missing) {
          errors[0][present] = fold(samples[i] - last);
          errors[1][present++] = fold(samples[i] - (2 * last - before));
          before = last;
          last = samples[i];
        }
      }
      int choice = cheapest(errors, present);
      out.put((choice << 1) | (gaps == 0 ? 0 : 1), K_BITS + 2);
      out.put(gaps, gaps == 0 ? 0 : length);
      for (int i = 0; i < present; i++) {
        put(out, errors[choice >> K_BITS][i], choice % (1 << K_BITS));
      }
    }
    return out.finish();
  }

  private static int fold(int error) {
    return (error << 1) ^ (error >> 31);
  }

  /** The prediction's bit, and below it k. */
  private static int cheapest(int[][] errors, int count) {
    int best = 0;
    int fewest = Integer.MAX_VALUE;
    for (int slope = 0; slope < 2; slope++) {
      // Each error takes over k bits, which ends the search early.
      for (int k = 0; k < Integer.SIZE && (k + 1) * count < fewest; k++) {
        int bits = 0;
        for (int i = 0; i < count; i++) {
          long ones = Integer.toUnsignedLong(errors[slope][i]) >> k;
          bits += ones < ESCAPE ? (int) ones + 1 + k : ESCAPE + Integer.SIZE;
        }
        if (bits < fewest) {
          fewest = bits;
          best = (slope << K_BITS) | k;
        }
      }
    }
    return best;
  }

  private static void put(BitWriter out, int error, int k) {
    long ones = Integer.toUnsignedLong(error) >> k;
    if (ones < ESCAPE) {
      out.put(~1, (int) ones + 1);
      out.put(error, k);
    } else {
      out.put(~0, ESCAPE);
      out.put(error, Integer.SIZE);
    }
  }

  /** Returns {@code count} little-endian samples. Its work is bounded by that count. */
  static ByteBuffer decode(ByteBuffer code, int count, int width) throws IOException {
    int missing = missing(width);
    byte[] samples = new byte[count * width / Byte.SIZE];
    int at = 0;
    BitReader in = new BitReader(code);
    int last = narrowed(in.take(width), width);
    int before = last;
    for (int from = 0; from < count; from += BLOCK) {
      int length = Math.min(BLOCK, count - from);
      boolean slope = in.take(1) == 1;
      int k = in.take(K_BITS);
      int gaps = in.take(1) == 1 ? in.take(length) : 0;
      for (int left = length - 1; left >= 0; left--) {
        int sample = missing;
        if (((gaps >>> left) & 1) == 0) {
          int error = in.error(k);
          sample = (slope ? 2 * last - before : last) + ((error >>> 1) ^ -(error & 1));
          if (sample == missing || sample != narrowed(sample, width)) {
            throw new IOException("a packed sample is outside the range of " + width + " bits");
          }
          before = last;
          last = sample;
        }
        samples[at++] = (byte) sample;
        samples[at++] = (byte) (sample >> 8);
        if (width == Integer.SIZE) {
          samples[at++] = (byte) (sample >> 16);
          samples[at++] = (byte) (sample >> 24);
        }
      }
    }
    in.requireEnd();
    return ByteBuffer.wrap(samples).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static int narrowed(int value, int width) {
    return width == Short.SIZE ? (short) value : value;
  }

  private static final class BitWriter {
    private final byte[] bytes;
    private int length;
    private long waiting;
    private int waitingBits;

    BitWriter(int room) {
      bytes = new byte[room];
    }

    void put(int value, int bits) {
      waiting = (waiting << bits) | (value & ((1L << bits) - 1));
      for (waitingBits += bits; waitingBits >= Byte.SIZE; waitingBits -= Byte.SIZE) {
        bytes[length++] = (byte) (waiting >> (waitingBits - Byte.SIZE));
      }
    }

    byte[] finish() {
      put(0, -waitingBits & 7);
      return Arrays.copyOf(bytes, length);
    }
  }

  private static final class BitReader {
    private static final VarHandle LONGS =
        MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    /** The code, and enough zeros after it that a long can be read at any of its bytes. */
    private final byte[] bytes;

    private final int bits;
    private int position;

    BitReader(ByteBuffer code) {
      bits = Byte.SIZE * code.remaining();
      bytes = new byte[code.remaining() + Long.BYTES];
      code.get(code.position(), bytes, 0, code.remaining());
    }

    /** At least the next 57 bits, from the highest down. */
    private long ahead() {
      return (long) LONGS.get(bytes, position >> 3) << (position & 7);
    }

    private int take(long ahead, int skipped, int count) throws EOFException {
      position += skipped + count;
      if (position > bits) {
        throw new EOFException();
      }
      return (int) ((ahead << skipped) >>> 1 >>> (63 - count));
    }

    int take(int count) throws EOFException {
      return take(ahead(), 0, count);
    }

    int error(int k) throws EOFException {
      long ahead = ahead();
      int ones = Long.numberOfLeadingZeros(~ahead);
      return ones < ESCAPE
          ? (ones << k) | take(ahead, ones + 1, k)
          : take(ahead, ESCAPE, Integer.SIZE);
    }

    void requireEnd() throws IOException {
      if (bits - position >= Byte.SIZE) {
        throw new IOException("bytes follow the last packed sample");
      }
    }
  }
}
