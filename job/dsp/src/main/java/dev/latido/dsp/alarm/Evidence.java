package dev.latido.dsp.alarm;

import dev.latido.dsp.history.SignalFrames;
import org.apiguardian.api.API;

/**
 * What an alert rests on. A number that does not apply is NaN.
 *
 * @param unit of the value and the limit, in UCUM; empty when there is neither
 * @param quality of the signal behind the value, from 0 to 1
 * @param ecg the last seconds of the best lead, in millivolts; only when an alert is raised
 * @param ppg the last seconds of the pulse wave, systole up; only when an alert is raised
 */
@API(status = API.Status.STABLE)
public record Evidence(
    double value, double limit, String unit, double quality, Waveform ecg, Waveform ppg) {
  public static final Evidence NONE = of(Double.NaN, Double.NaN, "", Double.NaN);

  /** Evenly spaced samples that cover the time up to {@code endSeconds}. */
  public record Waveform(double rateHz, double endSeconds, float[] samples) {
    public static final Waveform EMPTY = new Waveform(0, 0, new float[0]);

    static Waveform of(SignalFrames<?> frames, double seconds) {
      float[] wave = frames.wave(seconds);
      return wave.length == 0
          ? EMPTY
          : new Waveform(frames.waveRateHz(), frames.time(frames.size() - 1), wave);
    }

    public boolean isEmpty() {
      return samples.length == 0;
    }
  }

  public static Evidence of(double value, double limit, String unit, double quality) {
    return new Evidence(value, limit, unit, quality, Waveform.EMPTY, Waveform.EMPTY);
  }

  Evidence with(Waveform newEcg, Waveform newPpg) {
    return new Evidence(value, limit, unit, quality, newEcg, newPpg);
  }
}
