package dev.latido.connectors.recording.wfdb;

import dev.latido.connectors.recording.source.Block;
import dev.latido.connectors.recording.source.BlockReader;
import dev.latido.connectors.recording.source.Calibration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads some signals of one rate through a record's segments. */
final class SegmentReader implements BlockReader {
  private static final int BLOCK_SAMPLES = 4096;

  private final Iterator<RecordSegment> segments;
  private final List<Integer> indexes;
  private final double frameRateHz;
  private final int samplesPerFrame;
  private final List<Pass> passes = new ArrayList<>();
  private List<Calibration> calibrations = List.of();
  private long frame;
  private long endFrame;

  /** One reading of a file. Signals with different skews each need their own. */
  private record Pass(SignalFile file, int skewFrames, FrameReader reader, List<Tap> taps) {}

  /** Where a channel's samples start within a frame. */
  private record Tap(int channel, int offset) {}

  SegmentReader(
      List<RecordSegment> segments,
      List<Integer> indexes,
      double frameRateHz,
      int samplesPerFrame) {
    this.segments = segments.iterator();
    this.indexes = indexes;
    this.frameRateHz = frameRateHz;
    this.samplesPerFrame = samplesPerFrame;
  }

  @Override
  public @Nullable Block next() {
    while (frame == endFrame || passes.isEmpty()) {
      close();
      if (!segments.hasNext()) {
        return null;
      }
      enter(segments.next());
    }
    int frames = (int) Math.min(endFrame - frame, Math.max(1, BLOCK_SAMPLES / samplesPerFrame));
    double[][] raw = new double[indexes.size()][frames * samplesPerFrame];
    for (double[] channel : raw) {
      Arrays.fill(channel, Double.NaN);
    }
    passes.forEach(pass -> fill(pass, frames, raw));
    Block block = new Block(frame / frameRateHz, frameRateHz * samplesPerFrame, raw, calibrations);
    frame += frames;
    return block;
  }

  @Override
  public void close() {
    passes.forEach(pass -> pass.reader.close());
    passes.clear();
  }

  private void fill(Pass pass, int frames, double[][] raw) {
    int missing = pass.file.format().missing();
    Tap[] taps = pass.taps.toArray(Tap[]::new);
    for (int at = 0; at < frames && pass.reader.hasNext(); at++) {
      int[] samples = pass.reader.next();
      for (Tap tap : taps) {
        for (int i = 0; i < samplesPerFrame; i++) {
          int sample = samples[tap.offset + i];
          raw[tap.channel][at * samplesPerFrame + i] = sample == missing ? Double.NaN : sample;
        }
      }
    }
  }

  private void enter(RecordSegment segment) {
    frame = segment.firstFrame();
    endFrame = frame + segment.frames();
    calibrations = new ArrayList<>();
    for (int channel = 0; channel < indexes.size(); channel++) {
      RecordSegment.Stored stored = segment.stored().get(indexes.get(channel));
      calibrations.add(stored == null ? Calibration.IDENTITY : stored.calibration());
      if (stored != null) {
        Tap tap = new Tap(channel, stored.file().offsetOf(stored.place()));
        passOver(stored.file(), stored.line().skewFrames()).taps.add(tap);
      }
    }
  }

  private Pass passOver(SignalFile file, int skewFrames) {
    for (Pass pass : passes) {
      if (pass.file.equals(file) && pass.skewFrames == skewFrames) {
        return pass;
      }
    }
    Pass pass = new Pass(file, skewFrames, new FrameReader(file), new ArrayList<>());
    passes.add(pass);
    for (int skipped = 0; skipped < skewFrames && pass.reader.hasNext(); skipped++) {
      pass.reader.next();
    }
    return pass;
  }
}
