package dev.latido.schema;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.apache.avro.io.BinaryData;

/** Writes Avro primitives into a buffer that serves one record after another. */
final class PrimitiveOutput {
  private static final int MOST_NUMBER_BYTES = 10;

  private byte[] bytes = new byte[1024];
  private int length;

  void start(byte[] header) {
    length = 0;
    append(header);
  }

  byte[] finish() {
    return Arrays.copyOf(bytes, length);
  }

  /** A boolean, or a union's branch in zigzag code. */
  void oneByte(int value) {
    makeRoom(1);
    bytes[length++] = (byte) value;
  }

  /** The branch of a union whose first type is null. */
  void presence(boolean present) {
    oneByte(present ? 2 : 0);
  }

  void whole(long value) {
    makeRoom(MOST_NUMBER_BYTES);
    length += BinaryData.encodeLong(value, bytes, length);
  }

  void float32(float value) {
    makeRoom(Float.BYTES);
    LittleEndian.FLOATS.set(bytes, length, value);
    length += Float.BYTES;
  }

  void float64(double value) {
    makeRoom(Double.BYTES);
    LittleEndian.DOUBLES.set(bytes, length, value);
    length += Double.BYTES;
  }

  void text(String value) {
    sized(value.getBytes(StandardCharsets.UTF_8));
  }

  void sized(byte[] value) {
    whole(value.length);
    append(value);
  }

  void sized(ByteBuffer value) {
    whole(value.remaining());
    makeRoom(value.remaining());
    value.get(value.position(), bytes, length, value.remaining());
    length += value.remaining();
  }

  private void append(byte[] value) {
    makeRoom(value.length);
    System.arraycopy(value, 0, bytes, length, value.length);
    length += value.length;
  }

  private void makeRoom(int more) {
    if (length + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (length + more));
    }
  }
}
