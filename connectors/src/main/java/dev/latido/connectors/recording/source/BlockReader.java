package dev.latido.connectors.recording.source;

import org.jspecify.annotations.Nullable;

/** Streams some channels of a file, in order of time. */
public interface BlockReader extends AutoCloseable {
  /** Returns the next block, of any length, or null after the last. */
  @Nullable Block next();

  @Override
  void close();
}
