package dev.latido.dsp.breathing;

import dev.latido.dsp.filter.Window;
import dev.latido.dsp.ppg.PpgFrame;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;

/**
 * Beats sample the breathing, so 45 breaths at 70 bpm look just like 25. The PPG's baseline is
 * sampled far faster, and tells the two apart.
 */
final class AliasCheck implements Stateful {
  private static final int POINTS_A_FRAME = 5;
  private static final double RATE_HZ = POINTS_A_FRAME / Frame.SECONDS;

  private static final int POINTS = (int) (16 * RATE_HZ);

  /**
   * Slow breathing also puts power at the pulse rate less its own, but about as much at their sum.
   * The baseline must be this many times stronger than both that and the slow rate.
   */
  private static final double CLEARLY = 10;

  /** Side bands of the pulse are seldom a tenth of its height, which is this share of its power. */
  private static final double LEAST_SHARE_OF_PULSE = 0.01;

  /** Less evidence keeps the faster rate, so that the reading does not flicker between the two. */
  private static final double SHARE_TO_STAY = 0.25;

  private static final int RATES = 4;
  private static final double[] TAPER = new double[POINTS];

  static {
    Arrays.setAll(TAPER, i -> Window.HANN.at((i + 0.5) / POINTS));
  }

  private final float[] ring = new float[POINTS];
  private int oldest;
  private boolean aliased;

  /** Takes the wave of one {@link PpgFrame}, which is empty when there is no PPG. */
  void add(float[] wave) {
    int i = 0;
    for (int point = 0; point < POINTS_A_FRAME; point++) {
      float sum = 0;
      for (; i * POINTS_A_FRAME < (point + 1) * wave.length; i++) {
        sum += wave[i];
      }
      ring[oldest + point] = sum;
    }
    oldest = (oldest + POINTS_A_FRAME) % POINTS;
  }

  /** Returns the rate that was found in the beats, or the faster one of which it is the alias. */
  double resolve(double perMinute, double heartRateBpm) {
    double mirrored = heartRateBpm - perMinute;
    if (!(mirrored > perMinute && mirrored <= BreathingRate.MOST_PER_MINUTE)) {
      aliased = false;
      return perMinute;
    }
    double[] powers = powers(perMinute, heartRateBpm + perMinute, heartRateBpm, mirrored);
    double others = Math.max(powers[0], powers[1]);
    double least = Math.max(CLEARLY * others, LEAST_SHARE_OF_PULSE * powers[2]);
    aliased = powers[3] > (aliased ? SHARE_TO_STAY : 1) * least;
    return aliased ? mirrored : perMinute;
  }

  /** At four rates, by Goertzel's recurrence. Each step waits on the last, so they run abreast. */
  private double[] powers(double... perMinute) {
    double[] coefficients = new double[RATES];
    Arrays.setAll(coefficients, r -> 2 * Math.cos(2 * Math.PI * perMinute[r] / 60 / RATE_HZ));
    double[] last = new double[RATES];
    double[] before = new double[RATES];
    for (int i = 0; i < POINTS; i++) {
      double value = TAPER[i] * ring[oldest + i < POINTS ? oldest + i : oldest + i - POINTS];
      for (int r = 0; r < RATES; r++) {
        double next = value - before[r] + coefficients[r] * last[r];
        before[r] = last[r];
        last[r] = next;
      }
    }
    double[] powers = new double[RATES];
    for (int r = 0; r < RATES; r++) {
      powers[r] = last[r] * last[r] + before[r] * before[r] - coefficients[r] * last[r] * before[r];
    }
    return powers;
  }

  @Override
  public void transfer(StateIo io) {
    io.floats(ring);
    oldest = io.i32(oldest);
    aliased = io.bool(aliased);
  }
}
