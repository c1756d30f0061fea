package dev.latido.dsp.motion;

import static dev.latido.dsp.motion.AccelerationRing.AXES;

import dev.latido.dsp.adaptive.RecursiveLeastSquares;
import dev.latido.dsp.adaptive.TapLine;
import dev.latido.dsp.state.StateIo;
import java.util.Arrays;

/**
 * Cancels motion by RLS on a few widely spaced taps of every axis. The weights are learned on
 * signals whose low frequencies are turned down, and applied to the whole band.
 */
final class RlsCanceller implements Canceller {
  /** Taps are this close, and the weights are updated this often: enough for motion to 12 Hz. */
  private static final double TAP_RATE_HZ = 25;

  /** To the filter the pulse and the baseline are noise, and both are strongest under this. */
  private static final double EMPHASIS_HZ = 2.5;

  /** Against the acceleration's recent power, so that a walk and a sprint are learned as fast. */
  private static final double PRIOR_VARIANCE = 2;

  private static final double POWER_SECONDS = 4;

  /** In g². Motion well under 0.1 g barely marks a PPG, and may be the heartbeat's own recoil. */
  private static final double LEAST_POWER = 0.01;

  private final int spacing;
  private final RecursiveLeastSquares weights;
  private final OnePoleHighPass axisEmphasis;
  private final OnePoleHighPass waveEmphasis;
  private final RunningPower power;

  /** One line for each phase of the tap spacing, with the axes interleaved. */
  private final TapLine[] wideTaps;

  private final TapLine emphasisedTaps;
  private final double[] emphasisedWaves;
  private int phase;

  RlsCanceller(MotionSettings.Rls settings, double rateHz, int channels) {
    int size = AXES * settings.taps();
    spacing = (int) Math.max(1, Math.round(rateHz / TAP_RATE_HZ));
    double forgetting = spacing / (rateHz * settings.memorySeconds());
    weights = new RecursiveLeastSquares(size, channels, PRIOR_VARIANCE, forgetting);
    axisEmphasis = new OnePoleHighPass(EMPHASIS_HZ, rateHz, AXES);
    waveEmphasis = new OnePoleHighPass(EMPHASIS_HZ, rateHz, channels);
    power = new RunningPower(POWER_SECONDS, rateHz);
    wideTaps = new TapLine[spacing];
    Arrays.setAll(wideTaps, i -> new TapLine(size));
    emphasisedTaps = new TapLine(size);
    emphasisedWaves = new double[channels];
  }

  @Override
  public void next(double[] axes, double[] waves, boolean adapt, double[] artefacts) {
    phase = phase + 1 == spacing ? 0 : phase + 1;
    TapLine wide = wideTaps[phase];
    double energy = 0;
    for (int axis = 0; axis < AXES; axis++) {
      wide.push(axes[axis]);
      double emphasised = axisEmphasis.next(axis, axes[axis]);
      energy += emphasised * emphasised;
      if (phase == 0) {
        emphasisedTaps.push(emphasised);
      }
    }
    power.add(energy);
    for (int channel = 0; channel < waves.length; channel++) {
      artefacts[channel] = weights.predict(channel, wide.values(), wide.start());
      emphasisedWaves[channel] = waveEmphasis.next(channel, waves[channel]);
    }
    if (adapt && phase == 0) {
      double noise = power.mean() + LEAST_POWER;
      weights.update(emphasisedTaps.values(), emphasisedTaps.start(), emphasisedWaves, noise);
    }
  }

  @Override
  public void transfer(StateIo io) {
    weights.transfer(io);
    axisEmphasis.transfer(io);
    waveEmphasis.transfer(io);
    power.transfer(io);
    for (TapLine line : wideTaps) {
      line.transfer(io);
    }
    emphasisedTaps.transfer(io);
    phase = io.i32(phase);
  }
}
