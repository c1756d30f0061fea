package dev.latido.connectors.recording.source;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Streams some channels of a file, in order of time. */
public interface BlockReader extends AutoCloseable {
  /** Returns the next block, of any length, or null after the last. */
  @Nullable Block next();

  @Override
  void close();

  /** Returns a reader of the same blocks, each changed by the function. */
  default BlockReader map(UnaryOperator<Block> change) {
    BlockReader blocks = this;
    return new BlockReader() {
      @Override
      public @Nullable Block next() {
        Block block = blocks.next();
        return block == null ? null : change.apply(block);
      }

      @Override
      public void close() {
        blocks.close();
      }
    };
  }
}
