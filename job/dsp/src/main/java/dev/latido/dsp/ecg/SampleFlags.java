package dev.latido.dsp.ecg;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;

/** One flag for each position of the {@link Span}, a word to a block. */
final class SampleFlags implements Stateful {
  private final long[] words = new long[Span.BLOCKS];

  /** The newest block starts clear, and the blocks before the stream start as {@code past}. */
  SampleFlags(boolean past) {
    Arrays.fill(words, 0, Span.BLOCKS - 1, past ? -1L : 0);
  }

  void set(int position) {
    words[position / Span.BLOCK] |= 1L << position;
  }

  boolean isSet(int position) {
    return (words[position / Span.BLOCK] >>> position & 1) != 0;
  }

  /** Whether a flag is set from one position up to another. */
  boolean anyBetween(int from, int to) {
    for (int word = from / Span.BLOCK; word * Span.BLOCK < to; word++) {
      long flags = word == from / Span.BLOCK ? words[word] & (-1L << from) : words[word];
      if (flags != 0 && word * Span.BLOCK + Long.numberOfTrailingZeros(flags) < to) {
        return true;
      }
    }
    return false;
  }

  /** Counts the flags in the block's length of positions that ends before {@code end}. */
  int countBefore(int end) {
    int word = end / Span.BLOCK - 1;
    int shift = end % Span.BLOCK;
    return Long.bitCount(
        shift == 0 ? words[word] : words[word] >>> shift | words[word + 1] << -shift);
  }

  void slide() {
    System.arraycopy(words, 1, words, 0, Span.BLOCKS - 1);
    words[Span.BLOCKS - 1] = 0;
  }

  @Override
  public void transfer(StateIo io) {
    io.longs(words);
  }
}
