package dev.latido.schema;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Reads an encoded chunk in place. The bytes must have passed {@link ChunkDecoder} and {@link
 * ChunkLimits}, since this checks nothing.
 */
public final class CheckedChunk {
  private static final Modality[] MODALITIES = Modality.values();
  private static final SampleEncoding[] ENCODINGS = SampleEncoding.values();

  private final byte[] bytes;
  private final int deviceAt;
  private final Modality modality;
  private final long startMicros;
  private final double rateHz;
  private final SampleEncoding encoding;

  /** Where each channel begins, which is with its label. */
  private int[] channelsAt = {};

  private int count;

  public CheckedChunk(byte[] bytes) {
    this.bytes = bytes;
    deviceAt = afterSized(SingleObject.HEADER_BYTES);
    int at = afterSized(deviceAt);
    modality = MODALITIES[symbolAt(at)];
    at = afterWhole(at);
    startMicros = wholeAt(at);
    at = afterWhole(at);
    rateHz = doubleAt(at);
    at += Double.BYTES;
    encoding = ENCODINGS[symbolAt(at)];
    findChannels(afterWhole(at));
  }

  private void findChannels(int first) {
    int at = first;
    for (int items = (int) wholeAt(at); items != 0; items = (int) wholeAt(at)) {
      // A negative count is followed by the block's size in bytes.
      at = items < 0 ? afterWhole(afterWhole(at)) : afterWhole(at);
      int known = channelsAt.length;
      channelsAt = Arrays.copyOf(channelsAt, known + Math.abs(items));
      for (int c = known; c < channelsAt.length; c++) {
        channelsAt[c] = at;
        at = afterSized(at) + 2 * Double.BYTES;
        count = (int) wholeAt(at) / Samples.bytesPerSample(encoding);
        at = afterSized(at);
      }
    }
  }

  public String deviceId() {
    return textAt(deviceAt);
  }

  public Modality modality() {
    return modality;
  }

  public long startMicros() {
    return startMicros;
  }

  public double rateHz() {
    return rateHz;
  }

  public int bytesPerSample() {
    return Samples.bytesPerSample(encoding);
  }

  /** The number of samples in each channel. */
  public int count() {
    return count;
  }

  public List<String> labels() {
    return IntStream.of(channelsAt).mapToObj(this::textAt).toList();
  }

  /** Whether it has this device and these channels. */
  public boolean isFrom(String deviceId, List<String> labels) {
    boolean same = labels.size() == channelsAt.length && holdsAt(deviceAt, deviceId);
    for (int c = 0; same && c < channelsAt.length; c++) {
      same = holdsAt(channelsAt[c], labels.get(c));
    }
    return same;
  }

  /** Copies some of the first channel's packed bytes, up to the end of sample {@code end - 1}. */
  public void copyPacked(int end, byte[] target, int at, int length) {
    int samplesAt = afterWhole(afterSized(channelsAt[0]) + 2 * Double.BYTES);
    System.arraycopy(bytes, samplesAt + end * bytesPerSample() - length, target, at, length);
  }

  /**
   * Writes {@code length} physical values of each channel to the start of its row in the target.
   */
  public void unpack(int from, int length, float[][] target) {
    for (int c = 0; c < channelsAt.length; c++) {
      int scaleAt = afterSized(channelsAt[c]);
      int first = afterWhole(scaleAt + 2 * Double.BYTES) + from * bytesPerSample();
      Samples.unpack(
          bytes,
          first,
          encoding,
          doubleAt(scaleAt),
          doubleAt(scaleAt + Double.BYTES),
          target[c],
          length);
    }
  }

  private boolean holdsAt(int at, String text) {
    int start = afterWhole(at);
    boolean sameAscii = wholeAt(at) == text.length();
    for (int i = 0; sameAscii && i < text.length(); i++) {
      sameAscii = bytes[start + i] == text.charAt(i);
    }
    return sameAscii || textAt(at).equals(text);
  }

  private String textAt(int at) {
    return new String(bytes, afterWhole(at), (int) wholeAt(at), StandardCharsets.UTF_8);
  }

  private double doubleAt(int at) {
    return (double) LittleEndian.DOUBLES.get(bytes, at);
  }

  /**
   * Avro's zigzag code: seven bits a byte, lowest first, with the top bit set in all but the last.
   */
  private long wholeAt(int at) {
    long zigzag = bytes[at] & 0x7F;
    for (int i = 1; bytes[at + i - 1] < 0; i++) {
      zigzag |= (bytes[at + i] & 0x7FL) << (7 * i);
    }
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }

  /** The first byte holds all of an enum's position. Avro ignores any bits beyond an int's. */
  private int symbolAt(int at) {
    return (bytes[at] & 0x7F) >> 1;
  }

  private int afterWhole(int at) {
    int last = at;
    while (bytes[last] < 0) {
      last++;
    }
    return last + 1;
  }

  private int afterSized(int at) {
    return afterWhole(at) + (int) wholeAt(at);
  }
}
