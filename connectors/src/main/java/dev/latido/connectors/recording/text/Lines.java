package dev.latido.connectors.recording.text;

import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.recording.source.Limits;
import dev.latido.connectors.result.SafeText;
import java.io.EOFException;
import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** Reads lines with any line end, and refuses one that is too long to be part of a table. */
public final class Lines implements AutoCloseable {
  private final String file;
  private final Reader reader;
  private final char[] buffer = new char[1 << 14];
  private final StringBuilder line = new StringBuilder();
  private int at;
  private int end;
  private boolean afterReturn;
  private long number;
  private boolean unfinished;
  private boolean brokeOff;

  Lines(String file, Reader reader) {
    this.file = file;
    this.reader = reader;
  }

  /** Returns the next line without its end, or null after the last. */
  public @Nullable String next() {
    line.setLength(0);
    while (at < end || fill()) {
      if (afterReturn && buffer[at] == '\n') {
        at++;
      }
      afterReturn = false;
      int from = at;
      while (at < end && buffer[at] != '\n' && buffer[at] != '\r') {
        at++;
      }
      if (line.length() + at - from > Limits.MAX_LINE_CHARS) {
        throw RecordingException.atLine(
            file,
            number + 1,
            "is longer than the limit of " + Limits.MAX_LINE_CHARS + " characters");
      }
      line.append(buffer, from, at - from);
      if (at < end) {
        afterReturn = buffer[at++] == '\r';
        number++;
        return line.toString();
      }
    }
    if (line.isEmpty() || brokeOff) {
      return null;
    }
    unfinished = true;
    number++;
    return line.toString();
  }

  boolean isUnfinished() {
    return unfinished;
  }

  /** Whether a packed file ended before its end. The part of a line before that is dropped. */
  boolean brokeOff() {
    return brokeOff;
  }

  /** The number of the last line read, from 1. */
  public long number() {
    return number;
  }

  @Override
  public void close() {
    try {
      reader.close();
    } catch (IOException failure) {
      throw RecordingException.unreadable(file, failure);
    }
  }

  private boolean fill() {
    try {
      at = 0;
      end = Math.max(0, reader.read(buffer));
      return end > 0;
    } catch (EOFException cut) {
      end = 0;
      brokeOff = true;
      return false;
    } catch (IOException failure) {
      throw RecordingException.atLine(file, number + 1, SafeText.cause(failure));
    }
  }
}
