package dev.latido.dsp.ecg;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/**
 * The running average of one kind of QRS in every lead, centred on its R peak. It holds the slope
 * of the wave, which leaves out most of the baseline's movement.
 */
final class Shape implements Stateful {
  /** 94 ms each side of the R peak. */
  static final int HALF = 12;

  static final int LENGTH = 2 * HALF;

  private static final int AVERAGED_BEATS = 8;

  private final float[][] slopes;

  /** One over the length of each lead's vector of slopes; 0 for a lead that has none. */
  private final float[] scales;

  private int beats;
  private float share;

  Shape(int leads) {
    slopes = new float[leads][LENGTH];
    scales = new float[leads];
  }

  /** How many beats it has averaged; it stops counting at a thousand. */
  int beats() {
    return beats;
  }

  /** Its share of the recent beats, from 0 to 1. */
  float share() {
    return share;
  }

  void updateShare(boolean seen, float gain) {
    share = share < 1e-6f && !seen ? 0 : share + gain * ((seen ? 1 : 0) - share);
  }

  void clear() {
    beats = 0;
    share = 0;
  }

  /** The length of the wave's slopes around {@code centre} along this shape. */
  float project(int lead, float[] wave, int centre) {
    float[] slope = slopes[lead];
    int start = centre - HALF;
    float even = 0;
    float odd = 0;
    for (int i = 0; i < LENGTH; i += 2) {
      even += slope[i] * (wave[start + i + 1] - wave[start + i - 1]);
      odd += slope[i + 1] * (wave[start + i + 2] - wave[start + i]);
    }
    return (even + odd) * scales[lead];
  }

  float scale(int lead) {
    return scales[lead];
  }

  static float length(float[] wave, int centre) {
    float energy = 0;
    for (int i = centre - HALF; i < centre + HALF; i++) {
      float slope = wave[i + 1] - wave[i - 1];
      energy += slope * slope;
    }
    return (float) Math.sqrt(energy);
  }

  /** Averages in the beat whose R peak is at {@code position}. */
  void add(Lead[] leads, double position) {
    beats = Math.min(1000, beats + 1);
    float gain = 1f / Math.min(beats, AVERAGED_BEATS);
    for (int lead = 0; lead < leads.length; lead++) {
      float[] wave = leads[lead].wave();
      float[] slope = slopes[lead];
      double before = Cubic.at(wave, position - HALF - 1);
      double here = Cubic.at(wave, position - HALF);
      float energy = 0;
      for (int i = 0; i < LENGTH; i++) {
        double after = Cubic.at(wave, position - HALF + i + 1);
        slope[i] = (1 - gain) * slope[i] + gain * (float) (after - before + 1e-12);
        energy += slope[i] * slope[i];
        before = here;
        here = after;
      }
      scales[lead] = energy > 1e-12f ? (float) (1 / Math.sqrt(energy)) : 0;
    }
  }

  /** How long the wave is on the move in a lead, in seconds: the effective length of its slopes. */
  double widthSeconds(int lead) {
    double sum = 0;
    for (float slope : slopes[lead]) {
      sum += Math.abs(slope);
    }
    double length = sum * scales[lead];
    return length * length / Span.RATE_HZ;
  }

  @Override
  public void transfer(StateIo io) {
    for (float[] slope : slopes) {
      io.floats(slope);
    }
    io.floats(scales);
    beats = io.i32(beats);
    share = io.f32(share);
  }
}
