package dev.latido.dsp.ecg;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/**
 * Measures the mains hum in one lead, as the travel of the raw samples that the filters removed.
 * For 50 or 60 Hz at the working rate, the mean step is about 1.2 times the amplitude.
 */
final class HumMeter implements Stateful {
  /** White noise travels up to this many times as far before the filters as after. */
  private static final float NOISE_RATIO = 5;

  /** A smaller mean step is not worth a look at the filtered wave. */
  private static final float LEAST_MILLIVOLTS = 0.04f;

  /** A knock hides the hum of its own block, so the reading falls by only this factor a block. */
  private static final float FADE = 0.8f;

  private float travel;
  private float lastBlock;
  private float millivolts;

  /** Takes {@code count} raw samples at the working rate, which follow {@code before}. */
  void add(float before, float[] inputs, int count) {
    float sum = travel;
    float last = before;
    for (int i = 0; i < count; i++) {
      sum += Math.abs(inputs[i] - last);
      last = inputs[i];
    }
    travel = sum;
  }

  /** Ends a block, which is the newest of the filtered {@code wave}. */
  void closeBlock(float[] wave) {
    float hum = 0;
    if (travel > LEAST_MILLIVOLTS * Span.BLOCK) {
      float filtered = 0;
      for (int at = Span.NEWEST_BLOCK; at < Span.LENGTH; at++) {
        filtered += Math.abs(wave[at] - wave[at - 1]);
      }
      hum = travel > NOISE_RATIO * filtered ? travel / Span.BLOCK : 0;
    }
    // One block alone may hold a step to a new level.
    millivolts =
        Math.max(Math.min(hum, lastBlock), millivolts > LEAST_MILLIVOLTS ? FADE * millivolts : 0);
    lastBlock = hum;
    travel = 0;
  }

  float millivolts() {
    return millivolts;
  }

  @Override
  public void transfer(StateIo io) {
    travel = io.f32(travel);
    lastBlock = io.f32(lastBlock);
    millivolts = io.f32(millivolts);
  }
}
