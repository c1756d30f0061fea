package dev.latido.dsp.rhythm;

import dev.latido.connectors.recording.Waveform;
import dev.latido.dsp.ecg.Beat;
import java.util.List;
import java.util.Random;

/**
 * Draws the PPG that might go with an ECG's beats. Labelled ECGs come from far more patients than
 * labelled PPGs, and this lends their rhythms to the PPG's model. Each beat ejects what the heart
 * had time to fill with into arteries that drain exponentially (a Windkessel).
 */
final class DrawnPulses {
  private static final double RATE_HZ = 100;

  private DrawnPulses() {}

  /** The seed chooses the patient's heart and vessels. */
  static Waveform of(List<Beat> beats, double seconds, long seed) {
    Random random = new Random(seed * 7919);
    double emptySeconds = random.nextDouble(0.18, 0.34);
    double fillingSeconds = random.nextDouble(0.15, 0.45);
    double ejectionSeconds = random.nextDouble(0.18, 0.3);
    double drainSeconds = random.nextDouble(0.25, 0.9);
    double reflected = random.nextDouble(0, 0.3);
    double ventricularStrength = random.nextDouble(0.3, 0.9);
    double breathsHz = random.nextDouble(0.18, 0.35);
    double breathingDepth = random.nextDouble(0.02, 0.12);

    double[] flow = new double[(int) (seconds * RATE_HZ)];
    for (Beat beat : beats) {
      double interval = beat.rrSeconds() > 0 ? beat.rrSeconds() : 0.8;
      double filled = 1 - Math.exp(-Math.max(0, interval - emptySeconds) / fillingSeconds);
      double breath = Math.sin(2 * Math.PI * breathsHz * beat.timeSeconds());
      double volume =
          filled
              * (1 + breathingDepth * breath + 0.03 * random.nextGaussian())
              * (beat.label() == Beat.Label.VENTRICULAR ? ventricularStrength : 1);
      double start = beat.timeSeconds() + 0.06 * (1 - filled) + 0.004 * random.nextGaussian();
      double length = ejectionSeconds * (0.7 + 0.3 * filled);
      eject(flow, start, length, volume);
      eject(flow, start + length + 0.05, length, reflected * volume);
    }
    float[] wave = new float[flow.length];
    double pressure = 0;
    for (int i = 0; i < wave.length; i++) {
      pressure += (flow[i] - pressure / drainSeconds) / RATE_HZ;
      wave[i] = (float) (pressure + 0.002 * random.nextGaussian());
    }
    return new Waveform(RATE_HZ, List.of("PLETH"), new float[][] {wave});
  }

  private static void eject(double[] flow, double start, double length, double volume) {
    int end = (int) Math.min(flow.length, Math.ceil((start + length) * RATE_HZ));
    for (int i = (int) Math.max(0, Math.ceil(start * RATE_HZ)); i < end; i++) {
      double phase = (i / RATE_HZ - start) / length;
      flow[i] += 12 * volume / length * phase * (1 - phase) * (1 - phase);
    }
  }
}
