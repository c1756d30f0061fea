package dev.latido.connectors.recording.source;

import dev.latido.connectors.recording.RecordingException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads a binary file forwards, and names the byte where it ends too soon. */
public final class ByteInput implements AutoCloseable {
  private final Path file;
  private final FileChannel channel;
  private final byte[] buffer = new byte[1 << 15];
  private long bufferStart;
  private int at;
  private int end;

  public ByteInput(Path file, long offset) {
    this.file = file;
    this.bufferStart = offset;
    try {
      channel = FileChannel.open(file);
    } catch (IOException failure) {
      throw RecordingException.unreadable(file, failure);
    }
  }

  public static long size(Path file) {
    try {
      return Files.size(file);
    } catch (IOException failure) {
      throw RecordingException.unreadable(file, failure);
    }
  }

  public long position() {
    return bufferStart + at;
  }

  public void seek(long offset) {
    if (offset >= bufferStart && offset <= bufferStart + end) {
      at = (int) (offset - bufferStart);
    } else {
      bufferStart = offset;
      at = 0;
      end = 0;
    }
  }

  public boolean atEnd() {
    return at == end && !fill();
  }

  public int u8() {
    if (atEnd()) {
      throw RecordingException.atByte(file, position(), "the file ends too soon");
    }
    return buffer[at++] & 0xff;
  }

  /** Little-endian, as is {@link #s24}. */
  public int u16() {
    return u8() | u8() << 8;
  }

  public int s24() {
    return u16() | (byte) u8() << 16;
  }

  public byte[] bytes(int count) {
    byte[] bytes = new byte[count];
    for (int i = 0; i < count; i++) {
      bytes[i] = (byte) u8();
    }
    return bytes;
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException failure) {
      throw RecordingException.unreadable(file, failure);
    }
  }

  private boolean fill() {
    bufferStart += end;
    at = 0;
    try {
      end = Math.max(0, channel.read(ByteBuffer.wrap(buffer), bufferStart));
    } catch (IOException failure) {
      throw RecordingException.unreadable(file, failure);
    }
    return end > 0;
  }
}
