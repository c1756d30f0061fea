package dev.latido.schema;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;

/** Reads Avro primitives, and refuses any length or count that the remaining bytes cannot hold. */
final class BoundedInput {
  private final byte[] bytes;
  private final BinaryDecoder decoder;

  BoundedInput(byte[] bytes, int from) {
    this.bytes = bytes;
    this.decoder = DecoderFactory.get().binaryDecoder(bytes, from, bytes.length - from, null);
  }

  static BadRecordException undecodable(IOException cause) {
    String why = cause instanceof EOFException ? "it ends too early" : cause.getMessage();
    return new BadRecordException(
        RejectReason.UNDECODABLE, "the value does not fit its schema: " + why);
  }

  int int32() throws IOException {
    return decoder.readInt();
  }

  long int64() throws IOException {
    return decoder.readLong();
  }

  double float64() throws IOException {
    return decoder.readDouble();
  }

  /** The position of a symbol in an enum, or of a branch in a union. */
  int index(int choices) throws IOException {
    int index = decoder.readInt();
    if (index < 0 || index >= choices) {
      throw new IOException("it names choice " + index + " of " + choices);
    }
    return index;
  }

  int length() throws IOException {
    return fitting(decoder.readLong(), "bytes");
  }

  /** The number of items in an array's next block; 0 at its end. */
  int blockCount() throws IOException {
    long count = decoder.readLong();
    if (count < 0) {
      // A negative count is followed by the block's size in bytes.
      length();
    }
    return fitting(Math.abs(count), "items");
  }

  /** A view of a {@code bytes} value, which is not copied. */
  ByteBuffer view() throws IOException {
    int length = length();
    ByteBuffer view = ByteBuffer.wrap(bytes, bytes.length - remaining(), length).slice();
    skip(length);
    return view;
  }

  String text(String field, int mostBytes) throws IOException, BadRecordException {
    int length = length();
    if (length > mostBytes) {
      throw new BadRecordException(
          RejectReason.TOO_LARGE, field + " has " + length + " bytes; the limit is " + mostBytes);
    }
    int start = bytes.length - remaining();
    skip(length);
    String text = new String(bytes, start, length, StandardCharsets.UTF_8);
    if (text.indexOf('\uFFFD') >= 0) {
      // Two damaged ids would otherwise decode alike, and merge two patients.
      try {
        StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, start, length));
      } catch (CharacterCodingException e) {
        throw new IOException(field + " is not UTF-8", e);
      }
    }
    return text;
  }

  void skip(int count) throws IOException {
    decoder.skipFixed(fitting(count, "bytes"));
  }

  void requireEnd() throws IOException {
    if (remaining() > 0) {
      throw new IOException(remaining() + " bytes follow its end");
    }
  }

  private int fitting(long claimed, String things) throws IOException {
    if (claimed < 0 || claimed > remaining()) {
      throw new IOException(
          "it claims " + claimed + " " + things + " where " + remaining() + " bytes remain");
    }
    return (int) claimed;
  }

  private int remaining() throws IOException {
    return decoder.inputStream().available();
  }
}
