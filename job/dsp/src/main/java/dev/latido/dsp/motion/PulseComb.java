package dev.latido.dsp.motion;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/**
 * Uses the tracked rate to mend two faults of a linear canceller. Noise that the accelerometer does
 * not explain is turned down between the pulse's harmonics. And when the steps fall on the
 * heartbeats, so that the filter removes both, what it removed at that rate is put back.
 *
 * <p>Each line is followed by a Fourier combiner: an LMS filter on a sine and a cosine.
 */
final class PulseComb implements Stateful {
  /** They hold the upstroke and the dicrotic wave. */
  private static final int HARMONICS = 3;

  /** The first line's width, which leaves room for the rate to vary from beat to beat. */
  private static final double LINE_HZ = 0.35;

  /** The pulse counts as erased if its line has fallen by 10 dB, and no longer leads the wave. */
  private static final double ERASED_POWER = 0.1;

  private static final double LEADING_SHARE = 0.3;

  private static final double SMOOTHING_SECONDS = 1;

  private final double rateHz;
  private final double smoothing;
  private final double firstStep;
  private final double secondStep;
  private final double thirdStep;

  /** For each channel, the cosine and sine weights of each harmonic of the output. */
  private final double[][] lines;

  /** For each channel, those of the fundamental in the artefact and in the cancelled wave. */
  private final double[][] fundamentals;

  private final double[] cancelledPowers;
  private double phaseCos = 1;
  private double phaseSin;
  private double turnCos = 1;
  private double turnSin;
  private double depth;
  private double targetDepth;
  private double restored;

  PulseComb(double rateHz, int channels) {
    this.rateHz = rateHz;
    smoothing = 1 / (SMOOTHING_SECONDS * rateHz);
    firstStep = 2 * Math.PI * LINE_HZ / rateHz;
    secondStep = Math.sqrt(2) * firstStep;
    thirdStep = Math.sqrt(3) * firstStep;
    lines = new double[channels][2 * HARMONICS];
    fundamentals = new double[channels][4];
    cancelledPowers = new double[channels];
  }

  /** Sets the rate, and the share to remove of what lies between its harmonics. */
  void tune(double bpm, double depth) {
    double angle = 2 * Math.PI * bpm / (60 * rateHz);
    turnCos = StrictMath.cos(angle);
    turnSin = StrictMath.sin(angle);
    targetDepth = depth;
  }

  /** Amends {@code artefacts}, so that {@code waves} less them is the mended wave. */
  void next(double[] waves, double[] artefacts) {
    if (turnSin == 0) {
      return;
    }
    turn();
    double cos = phaseCos;
    double sin = phaseSin;
    double secondCos = cos * cos - sin * sin;
    double secondSin = 2 * cos * sin;
    double thirdCos = secondCos * cos - secondSin * sin;
    double thirdSin = secondCos * sin + secondSin * cos;
    int votes = 0;
    for (int channel = 0; channel < waves.length; channel++) {
      if (Double.isNaN(waves[channel])) {
        continue;
      }
      double artefact = artefacts[channel];
      double cancelled = waves[channel] - artefact;
      double artefactLine =
          artefact - notch(fundamentals[channel], 0, firstStep, cos, sin, artefact);
      notch(fundamentals[channel], 2, firstStep, cos, sin, cancelled);
      cancelledPowers[channel] += smoothing * (cancelled * cancelled - cancelledPowers[channel]);
      votes += isErased(channel) ? 1 : -1;
      double between = cancelled + restored * artefactLine;
      between = notch(lines[channel], 0, firstStep, cos, sin, between);
      between = notch(lines[channel], 2, secondStep, secondCos, secondSin, between);
      between = notch(lines[channel], 4, thirdStep, thirdCos, thirdSin, between);
      artefacts[channel] += depth * between - restored * artefactLine;
    }
    restored = SlewLimiter.towards(restored, votes > 0 ? 1 : 0, 2 * smoothing);
    depth = SlewLimiter.towards(depth, targetDepth, smoothing);
  }

  /** From 0 to 1: how much of what the canceller removed at the rate is being put back. */
  double restored() {
    return restored;
  }

  private boolean isErased(int channel) {
    double[] w = fundamentals[channel];
    double left = w[2] * w[2] + w[3] * w[3];
    double before = (w[0] + w[2]) * (w[0] + w[2]) + (w[1] + w[3]) * (w[1] + w[3]);
    return left < ERASED_POWER * before && left / 2 < LEADING_SHARE * cancelledPowers[channel];
  }

  /** Returns {@code value} without the line whose two weights begin at {@code at}, and adapts. */
  private static double notch(
      double[] weights, int at, double step, double cos, double sin, double value) {
    double error = value - weights[at] * cos - weights[at + 1] * sin;
    weights[at] += step * error * cos;
    weights[at + 1] += step * error * sin;
    return error * (1 - step / 2);
  }

  private void turn() {
    double cos = phaseCos * turnCos - phaseSin * turnSin;
    double sin = phaseCos * turnSin + phaseSin * turnCos;
    double toUnitLength = (3 - cos * cos - sin * sin) / 2;
    phaseCos = cos * toUnitLength;
    phaseSin = sin * toUnitLength;
  }

  @Override
  public void transfer(StateIo io) {
    for (int channel = 0; channel < lines.length; channel++) {
      io.doubles(lines[channel]);
      io.doubles(fundamentals[channel]);
    }
    io.doubles(cancelledPowers);
    phaseCos = io.f64(phaseCos);
    phaseSin = io.f64(phaseSin);
    turnCos = io.f64(turnCos);
    turnSin = io.f64(turnSin);
    depth = io.f64(depth);
    targetDepth = io.f64(targetDepth);
    restored = io.f64(restored);
  }
}
