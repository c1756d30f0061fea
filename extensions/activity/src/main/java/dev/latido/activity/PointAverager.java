package dev.latido.activity;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/** Averages samples at any rate into the points of a {@link PointRing}, by the time they cover. */
final class PointAverager implements Stateful {
  /** Takes each point. All four are NaN if it has no sample. */
  interface Points {
    /** {@code peakG} is the largest magnitude among its samples. */
    void accept(float x, float y, float z, float peakG);
  }

  /** No worn sensor reads more, so a wilder sample is a fault, and counts as missing. */
  private static final float MOST_G = 1000;

  private static final double ROUNDING_SAMPLES = 1e-6;

  private final double samplesPerPoint;
  private long samples;
  private long points;
  private float sumX;
  private float sumY;
  private float sumZ;
  private float weight;
  private float peakSquared;

  PointAverager(double rateHz) {
    samplesPerPoint = rateHz / PointRing.RATE_HZ;
  }

  long samples() {
    return samples;
  }

  void accept(float x, float y, float z, Points out) {
    double start = (double) samples++;
    double end = (points + 1) * samplesPerPoint;
    for (; end <= samples + ROUNDING_SAMPLES; end = (points + 1) * samplesPerPoint) {
      add(x, y, z, end - start);
      points++;
      float peakG = weight > 0 ? (float) Math.sqrt(peakSquared) : Float.NaN;
      out.accept(sumX / weight, sumY / weight, sumZ / weight, peakG);
      sumX = 0;
      sumY = 0;
      sumZ = 0;
      weight = 0;
      peakSquared = 0;
      start = end;
    }
    add(x, y, z, samples - start);
  }

  private void add(float x, float y, float z, double share) {
    float squared = x * x + y * y + z * z;
    if (share > ROUNDING_SAMPLES && squared < MOST_G * MOST_G) {
      sumX += (float) share * x;
      sumY += (float) share * y;
      sumZ += (float) share * z;
      weight += (float) share;
      peakSquared = squared > peakSquared ? squared : peakSquared;
    }
  }

  @Override
  public void transfer(StateIo io) {
    samples = io.i64(samples);
    points = io.i64(points);
    if (io.bool(weight > 0)) {
      sumX = io.f32(sumX);
      sumY = io.f32(sumY);
      sumZ = io.f32(sumZ);
      weight = io.f32(weight);
      peakSquared = io.f32(peakSquared);
    }
  }
}
