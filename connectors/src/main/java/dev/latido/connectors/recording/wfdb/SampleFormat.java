package dev.latido.connectors.recording.wfdb;

import dev.latido.connectors.recording.source.ByteInput;
import java.util.Arrays;
import java.util.Optional;

/** The ways in which a WFDB signal file stores samples. */
enum SampleFormat {
  DIFFERENCES_8(8, 8, 1, 1),
  LITTLE_16(16, 16, 2, 1),
  LITTLE_24(24, 24, 3, 1),
  LITTLE_32(32, 32, 4, 1),
  BIG_16(61, 16, 2, 1),
  OFFSET_8(80, 8, 1, 1),
  OFFSET_16(160, 16, 2, 1),
  PAIRS_12(212, 12, 3, 2),
  SPLIT_TRIPLES_10(310, 10, 4, 3),
  TRIPLES_10(311, 10, 4, 3);

  private final int code;
  private final int bits;
  private final int groupBytes;
  private final int groupSamples;

  SampleFormat(int code, int bits, int groupBytes, int groupSamples) {
    this.code = code;
    this.bits = bits;
    this.groupBytes = groupBytes;
    this.groupSamples = groupSamples;
  }

  static Optional<SampleFormat> of(int code) {
    return Arrays.stream(values()).filter(format -> format.code == code).findFirst();
  }

  static boolean isFlac(int code) {
    return code == 508 || code == 516 || code == 524;
  }

  int groupSamples() {
    return groupSamples;
  }

  /** The lowest value marks a missing sample, except among differences. */
  int missing() {
    return this == DIFFERENCES_8 ? Integer.MIN_VALUE : -1 << (bits - 1);
  }

  /** The whole samples in this many bytes. The last group of a packed format may be cut short. */
  long samplesIn(long bytes) {
    long rest = bytes % groupBytes;
    long inRest = this == SPLIT_TRIPLES_10 ? rest / 2 : rest * 8 / bits;
    return bytes / groupBytes * groupSamples + inRest;
  }

  /** Decodes the next one, two or three samples. */
  void decode(ByteInput in, int[] group) {
    switch (this) {
      case DIFFERENCES_8 -> group[0] = (byte) in.u8();
      case LITTLE_16 -> group[0] = (short) in.u16();
      case LITTLE_24 -> group[0] = in.s24();
      case LITTLE_32 -> group[0] = in.u16() | in.u16() << 16;
      case BIG_16 -> group[0] = Short.reverseBytes((short) in.u16());
      case OFFSET_8 -> group[0] = in.u8() - 0x80;
      case OFFSET_16 -> group[0] = in.u16() - 0x8000;
      case PAIRS_12 -> {
        int word = in.u16();
        group[0] = signed(word);
        group[1] = signed((word >> 12 << 8) | byteOrZero(in));
      }
      case SPLIT_TRIPLES_10 -> {
        int first = in.u16();
        int second = byteOrZero(in) | byteOrZero(in) << 8;
        group[0] = signed(first >> 1);
        group[1] = signed(second >> 1);
        group[2] = signed((first >> 11) | (second >> 11 << 5));
      }
      case TRIPLES_10 -> {
        int word = in.u16() | byteOrZero(in) << 16 | byteOrZero(in) << 24;
        group[0] = signed(word);
        group[1] = signed(word >> 10);
        group[2] = signed(word >> 20);
      }
    }
  }

  private int signed(int lowBits) {
    return (lowBits << (32 - bits)) >> (32 - bits);
  }

  private static int byteOrZero(ByteInput in) {
    return in.atEnd() ? 0 : in.u8();
  }
}
