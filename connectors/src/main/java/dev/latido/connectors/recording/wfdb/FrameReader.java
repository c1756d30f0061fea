package dev.latido.connectors.recording.wfdb;

import dev.latido.connectors.recording.source.ByteInput;

/** Decodes a signal file frame by frame. */
final class FrameReader implements AutoCloseable {
  private final SignalFile file;
  private final ByteInput in;
  private final int[] frame;
  private final int[] group;
  private final int[] levels;
  private int inGroup;
  private long framesRead;

  FrameReader(SignalFile file) {
    this.file = file;
    frame = new int[file.frameSamples()];
    group = new int[file.format().groupSamples()];
    inGroup = group.length;
    levels = file.signals().stream().mapToInt(Header.SignalLine::initialValue).toArray();
    in = new ByteInput(file.path(), file.signals().get(0).byteOffset());
  }

  boolean hasNext() {
    return framesRead < file.frames();
  }

  /** Returns an array that the next call fills again. */
  int[] next() {
    for (int i = 0; i < frame.length; i++) {
      if (inGroup == group.length) {
        file.format().decode(in, group);
        inGroup = 0;
      }
      frame[i] = group[inGroup++];
    }
    if (file.format() == SampleFormat.DIFFERENCES_8) {
      for (int signal = 0, i = 0; signal < levels.length; signal++) {
        for (int n = file.signals().get(signal).samplesPerFrame(); n > 0; n--, i++) {
          levels[signal] += frame[i];
          frame[i] = levels[signal];
        }
      }
    }
    framesRead++;
    return frame;
  }

  @Override
  public void close() {
    in.close();
  }
}
