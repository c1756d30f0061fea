package dev.latido.dsp.ecg;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/**
 * The running average of the stretch before normal beats. A P wave repeats there from beat to beat;
 * the waves of atrial fibrillation do not.
 */
final class AtrialWave implements Stateful {
  /** From 260 to 90 ms before the R peak, at every second position. */
  private static final int START = Span.samples(0.26);

  private static final int POINTS = 11;

  /** A QRS wider than this begins earlier, and the stretch moves back with it. */
  private static final double NARROW_SECONDS = 0.08;

  private static final double MOST_SHIFT_SECONDS = 0.04;
  private static final float GAIN = 0.2f;

  private final Lead[] leads;
  private final float[] averages;

  AtrialWave(Lead[] leads) {
    this.leads = leads;
    this.averages = new float[leads.length * POINTS];
  }

  /**
   * Averages in the beat at {@code peak}, and returns its likeness in the lead where it is best.
   */
  float add(int peak, double qrsWidthSeconds) {
    int start =
        peak
            - START
            - Span.samples(
                Math.max(0, Math.min(MOST_SHIFT_SECONDS, qrsWidthSeconds - NARROW_SECONDS)));
    float best = 0;
    for (int lead = 0; lead < leads.length; lead++) {
      float[] wave = leads[lead].wave();
      float drift = (wave[start + 2 * POINTS] - wave[start - 2]) * 2 / (POINTS + 1);
      float product = 0;
      float energy = Slopes.TINY;
      for (int i = 0; i < POINTS; i++) {
        float slope = wave[start + 2 * i + 2] - wave[start + 2 * i - 2] - drift;
        float average = averages[lead * POINTS + i];
        product += slope * average;
        energy += slope * slope + average * average;
        averages[lead * POINTS + i] = average + GAIN * (slope + Slopes.TINY - average);
      }
      best = Math.max(best, 2 * product / energy);
    }
    return best;
  }

  @Override
  public void transfer(StateIo io) {
    io.floats(averages);
  }
}
