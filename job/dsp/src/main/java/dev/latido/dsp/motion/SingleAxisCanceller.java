package dev.latido.dsp.motion;

import static dev.latido.dsp.motion.AccelerationRing.AXES;

import dev.latido.dsp.adaptive.AdaptiveFilter;
import dev.latido.dsp.state.StateIo;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * Runs a published filter for each channel as Vázquez and others ran it, so that its published
 * parameters hold: one axis as the reference, about 100 samples a second, and their scale.
 */
final class SingleAxisCanceller implements Canceller {
  private static final double STUDY_RATE_HZ = 100;

  /** Their references had standard deviations of 0.04 to 0.11, and their PPGs 0.1 to 0.5. */
  private static final double REFERENCE_RMS = 0.06;

  private static final double WAVE_RMS = 0.3;

  /** Long against the filters' own memory, since a change of scale looks like a change of path. */
  private static final double SCALE_SECONDS = 30;

  /** A sudden burst is held to this many RMS while the scale catches up with it. */
  private static final double MOST_CREST = 5;

  private final int steps;
  private final AdaptiveFilter[] filters;
  private final RunningPower[] axisPowers = new RunningPower[AXES];
  private final RunningPower[] wavePowers;
  private final double[] lastWaves;
  private double lastReference;
  private int preferredAxis = -1;

  SingleAxisCanceller(Supplier<AdaptiveFilter> filter, double rateHz, int channels) {
    steps = (int) Math.max(1, Math.round(STUDY_RATE_HZ / rateHz));
    filters = new AdaptiveFilter[channels];
    wavePowers = new RunningPower[channels];
    lastWaves = new double[channels];
    Arrays.setAll(filters, channel -> filter.get());
    Arrays.setAll(axisPowers, axis -> new RunningPower(SCALE_SECONDS, rateHz));
    Arrays.setAll(wavePowers, channel -> new RunningPower(SCALE_SECONDS, rateHz));
  }

  @Override
  public void prefer(int axis) {
    preferredAxis = axis;
  }

  @Override
  public void next(double[] axes, double[] waves, boolean adapt, double[] artefacts) {
    double reference = scaledReference(axes, adapt);
    for (int channel = 0; channel < filters.length; channel++) {
      boolean present = !Double.isNaN(waves[channel]);
      if (present) {
        wavePowers[channel].add(waves[channel] * waves[channel]);
      }
      double unit = Math.sqrt(wavePowers[channel].mean()) / WAVE_RMS;
      double wave = present ? waves[channel] / unit : 0;
      for (int left = steps - 1; left >= 0; left--) {
        double x = reference + (lastReference - reference) * left / steps;
        double d = wave + (lastWaves[channel] - wave) * left / steps;
        artefacts[channel] = unit * (d - filters[channel].next(x, d, adapt && present));
      }
      lastWaves[channel] = wave;
    }
    lastReference = reference;
  }

  /** Until a coherence window has named an axis, the strongest one serves. */
  private double scaledReference(double[] axes, boolean adapt) {
    int strongest = 0;
    for (int axis = 0; axis < AXES; axis++) {
      if (adapt) {
        axisPowers[axis].add(axes[axis] * axes[axis]);
      }
      strongest = axisPowers[axis].mean() > axisPowers[strongest].mean() ? axis : strongest;
    }
    int axis = preferredAxis < 0 ? strongest : preferredAxis;
    double crest = axes[axis] / Math.sqrt(axisPowers[axis].mean());
    return REFERENCE_RMS * Math.max(-MOST_CREST, Math.min(MOST_CREST, crest));
  }

  @Override
  public void transfer(StateIo io) {
    for (int channel = 0; channel < filters.length; channel++) {
      filters[channel].transfer(io);
      wavePowers[channel].transfer(io);
    }
    for (RunningPower power : axisPowers) {
      power.transfer(io);
    }
    io.doubles(lastWaves);
    lastReference = io.f64(lastReference);
    preferredAxis = io.i32(preferredAxis);
  }
}
