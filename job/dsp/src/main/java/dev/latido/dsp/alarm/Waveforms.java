package dev.latido.dsp.alarm;

import dev.latido.dsp.ecg.EcgFrame;
import dev.latido.dsp.history.History;
import dev.latido.dsp.history.Recent;
import dev.latido.dsp.ppg.PpgFrame;
import dev.latido.dsp.signal.Frame;
import java.util.Arrays;
import java.util.function.Function;

/** Joins the latest frames of a stream into one stretch of signal. */
final class Waveforms {
  private Waveforms() {}

  /** The best lead in millivolts. */
  static Evidence.Waveform ecg(History history, double seconds) {
    return join(history.ecg(), seconds, Waveforms::millivolts);
  }

  static Evidence.Waveform ppg(History history, double seconds) {
    return join(history.ppg(), seconds, PpgFrame::wave);
  }

  private static float[] millivolts(EcgFrame frame) {
    float[] wave = new float[frame.waveMicrovolts().length];
    for (int i = 0; i < wave.length; i++) {
      wave[i] = frame.waveMicrovolts()[i] / 1000f;
    }
    return wave;
  }

  /** Goes back no further than the frames follow each other without a hole. */
  private static <T extends Frame> Evidence.Waveform join(
      Recent<T> frames, double seconds, Function<T, float[]> waveOf) {
    T last = frames.last();
    int length = last == null ? 0 : waveOf.apply(last).length;
    if (last == null || length == 0) {
      return Evidence.Waveform.EMPTY;
    }
    float[] joined = new float[length * (int) Math.round(seconds / Frame.SECONDS)];
    int start = joined.length;
    double laterSeconds = last.timeSeconds();
    for (int i = frames.size() - 1; i >= 0 && start > 0; i--) {
      float[] wave = waveOf.apply(frames.get(i));
      if (wave.length != length
          || laterSeconds - frames.get(i).timeSeconds() > 1.5 * Frame.SECONDS) {
        break;
      }
      start -= length;
      System.arraycopy(wave, 0, joined, start, length);
      laterSeconds = frames.get(i).timeSeconds();
    }
    return new Evidence.Waveform(
        length / Frame.SECONDS,
        last.timeSeconds(),
        Arrays.copyOfRange(joined, start, joined.length));
  }
}
