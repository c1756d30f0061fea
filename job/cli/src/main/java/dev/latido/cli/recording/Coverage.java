package dev.latido.cli.recording;

import dev.latido.connectors.recording.Chunks;
import dev.latido.connectors.recording.Recording;
import dev.latido.connectors.recording.SignalStream;
import dev.latido.schema.SampleChunk;
import dev.latido.schema.Samples;
import java.util.ArrayList;
import java.util.List;

/**
 * How much of a stream is really there.
 *
 * @param gaps the first stretches between two samples in which no channel has any
 * @param missingShare of the values outside those gaps
 */
record Coverage(
    double startSeconds,
    double endSeconds,
    long gapCount,
    double gapSeconds,
    List<Gap> gaps,
    double missingShare) {
  private static final int LISTED_GAPS = 10;

  record Gap(double fromSeconds, double toSeconds) {}

  static Coverage of(Recording recording, SignalStream stream) {
    double period = 1 / stream.rateHz();
    List<Gap> gaps = new ArrayList<>();
    double start = Double.NaN;
    double end = Double.NaN;
    double chunkEnd = 0;
    boolean broken = false;
    long gapCount = 0;
    double gapSeconds = 0;
    long values = 0;
    long missing = 0;
    try (Chunks chunks = recording.chunks(stream.modality())) {
      while (chunks.hasNext()) {
        SampleChunk chunk = chunks.next();
        float[][] samples = Samples.unpack(chunk);
        double from = Chunks.startSeconds(chunk);
        broken |= from - chunkEnd > Chunks.SHORTEST_JUMP_SECONDS;
        chunkEnd = from + samples[0].length * period;
        for (int i = 0; i < samples[0].length; i++) {
          int absent = absent(samples, i);
          if (absent == samples.length) {
            broken = true;
            continue;
          }
          double seconds = from + i * period;
          if (Double.isNaN(start)) {
            start = seconds;
          } else if (broken) {
            gapSeconds += seconds - end;
            if (gapCount++ < LISTED_GAPS) {
              gaps.add(new Gap(end, seconds));
            }
          }
          broken = false;
          end = seconds + period;
          values += samples.length;
          missing += absent;
        }
      }
    }
    return new Coverage(start, end, gapCount, gapSeconds, gaps, (double) missing / values);
  }

  private static int absent(float[][] samples, int index) {
    int absent = 0;
    for (float[] channel : samples) {
      absent += Float.isNaN(channel[index]) ? 1 : 0;
    }
    return absent;
  }
}
