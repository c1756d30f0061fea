package dev.latido.connectors.recording;

import dev.latido.schema.SampleChunk;
import dev.latido.schema.Samples;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/**
 * One modality, whole. Sample {@code i} lies {@code i / rateHz} seconds after the recording's
 * start.
 *
 * @param samples by channel, in mV, g or the PPG's own unit; NaN in gaps and for missing samples
 */
public record Waveform(double rateHz, List<String> labels, float[][] samples) {
  public int length() {
    return samples[0].length;
  }

  static Waveform collect(SignalStream stream, Iterator<SampleChunk> chunks) {
    double rateHz = stream.rateHz();
    float[][] samples = new float[stream.channels().size()][0];
    int end = 0;
    double endSeconds = 0;
    while (chunks.hasNext()) {
      SampleChunk chunk = chunks.next();
      float[][] values = Samples.unpack(chunk);
      double startSeconds = Chunks.startSeconds(chunk);
      // Shorter gaps arrive as missing samples, so a small step is only the drift of a clock.
      int at =
          end > 0 && startSeconds - endSeconds < Chunks.SHORTEST_JUMP_SECONDS
              ? end
              : Math.max(end, (int) Math.round(startSeconds * rateHz));
      endSeconds = startSeconds + values[0].length / rateHz;
      end = at + values[0].length;
      for (int channel = 0; channel < samples.length; channel++) {
        int held = samples[channel].length;
        if (held < end) {
          int expected = (int) Math.round(stream.endSeconds() * rateHz);
          samples[channel] = Arrays.copyOf(samples[channel], Math.max(end, expected));
          Arrays.fill(samples[channel], held, samples[channel].length, Float.NaN);
        }
        System.arraycopy(values[channel], 0, samples[channel], at, values[channel].length);
      }
    }
    return new Waveform(rateHz, stream.labels(), samples);
  }
}
