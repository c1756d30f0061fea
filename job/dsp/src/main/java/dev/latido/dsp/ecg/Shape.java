package dev.latido.dsp.ecg;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/** The running average of one kind of QRS, as the {@link Slopes} of every lead. */
final class Shape implements Stateful {
  private static final int AVERAGED_BEATS = 8;

  /** Shares follow about the last half minute. */
  private static final float SHARE_GAIN = 1f / 32;

  private final float[][] slopes;

  private int beats;
  private int slowBeats;
  private float share;

  /** Running means of how late its beats come, and of how like the normal P wave theirs is. */
  private float lateness;

  private float pLikeness;

  Shape(int leads) {
    slopes = new float[leads][Slopes.LENGTH];
  }

  float[] slopes(int lead) {
    return slopes[lead];
  }

  /** How many beats it has averaged, counted no further than matters. */
  int beats() {
    return beats;
  }

  /** How many of them came at a rate too slow for a tachycardia. */
  int slowBeats() {
    return slowBeats;
  }

  /** Its share of the recent beats, from 0 to 1. */
  float share() {
    return share;
  }

  float lateness() {
    return lateness;
  }

  float pLikeness() {
    return pLikeness;
  }

  /** Notes what came before the beat that was added last. */
  void noteContext(float beatLateness, float beatPLikeness) {
    float gain = 1f / Math.min(beats, AVERAGED_BEATS);
    lateness += gain * (beatLateness + Slopes.TINY - lateness);
    pLikeness += gain * (beatPLikeness + Slopes.TINY - pLikeness);
  }

  /** Notes a beat, of this shape or another. {@code trust} runs up to 1 for a clean one. */
  void updateShare(boolean seen, float trust) {
    share = share < 1e-6f && !seen ? 0 : share + trust * SHARE_GAIN * ((seen ? 1 : 0) - share);
  }

  void clear() {
    beats = 0;
    slowBeats = 0;
    share = 0;
    lateness = 0;
    pLikeness = 0;
  }

  void add(Complex complex, float trust, boolean slow) {
    beats = Math.min(100, beats + 1);
    slowBeats = Math.min(100, slowBeats + (slow ? 1 : 0));
    float gain = Math.max(1f / beats, trust / AVERAGED_BEATS);
    for (int lead = 0; lead < slopes.length; lead++) {
      float[] average = slopes[lead];
      float[] latest = complex.slopes(lead);
      for (int i = 0; i < Slopes.LENGTH; i++) {
        average[i] = (1 - gain) * average[i] + gain * (latest[i] + Slopes.TINY);
      }
    }
  }

  @Override
  public void transfer(StateIo io) {
    beats = io.i32(beats);
    // A shape's first beat replaces its slopes.
    for (int lead = 0; beats > 0 && lead < slopes.length; lead++) {
      io.floats(slopes[lead]);
    }
    slowBeats = io.i32(slowBeats);
    share = io.f32(share);
    if (io.version() > 1) {
      lateness = io.f32(lateness);
      pLikeness = io.f32(pLikeness);
    }
  }
}
