package dev.latido.dsp.motion;

import static dev.latido.dsp.motion.AccelerationRing.AXES;

import dev.latido.dsp.filter.Window;
import dev.latido.dsp.signal.Shared;
import dev.latido.dsp.spectral.MotionBands;
import dev.latido.dsp.spectral.SegmentSpectra;
import dev.latido.dsp.spectral.Welch;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Measures coherence windows, and keeps the axis and the residual motion that they show. */
final class CoherenceMeter implements Stateful {
  /** The segments of Vázquez and others, which overlap by half. */
  private static final double SEGMENT_SECONDS = 1.28;

  private static final int POINTS = 64;

  /** They reach past {@link MotionBands#HIGHEST_HZ}, and fill whole vectors. */
  private static final int BINS = 24;

  /** A new axis must explain this much more, since a change of reference undoes the learning. */
  private static final double SWITCH_MARGIN = 0.1;

  /** Assumed until the first window: the filter is still learning. */
  private static final double UNKNOWN_RESIDUAL = 0.5;

  private static final Shared<Double, Welch> WELCHES = new Shared<>(CoherenceMeter::welch);

  private int axis = -1;
  private double residualMotion = UNKNOWN_RESIDUAL;

  /** The axis to use as a reference; negative before the first window. */
  int axis() {
    return axis;
  }

  double residualMotion() {
    return residualMotion;
  }

  /** Measures the first channel that varies, or returns null if none does. */
  @Nullable CoherenceWindow measure(
      double timeSeconds,
      RecentSignals recent,
      IntFunction<String> axisLabels,
      SpectrumBuffers scratch) {
    for (int channel = 0; channel < recent.channels(); channel++) {
      double[] raw = recent.raw(channel, scratch);
      if (PulseSpectrum.varies(raw)) {
        return measure(timeSeconds, recent, channel, raw, axisLabels, scratch);
      }
    }
    return null;
  }

  private CoherenceWindow measure(
      double timeSeconds,
      RecentSignals recent,
      int channel,
      double[] rawSignal,
      IntFunction<String> axisLabels,
      SpectrumBuffers scratch) {
    Welch welch = WELCHES.get(recent.rateHz());
    double binHz = welch.binHz();
    SegmentSpectra raw = welch.of(rawSignal, scratch::zeros);
    SegmentSpectra cleaned = welch.of(recent.cleaned(channel, scratch), scratch::zeros);
    SegmentSpectra[] axes = new SegmentSpectra[AXES];
    Arrays.setAll(axes, a -> welch.of(recent.axis(a, scratch), scratch::zeros));
    double[][] coherences = new double[AXES][];
    Arrays.setAll(coherences, a -> raw.coherence(axes[a]));
    int best = chooseAxis(coherences, raw.power(), binHz);

    double[] before = coherences[best];
    double[] after = cleaned.coherence(axes[best]);
    // Unrelated signals have a coherence of about one over the number of segments.
    double chance = 1.0 / cleaned.segments();
    double explained = MotionBands.explainedShare(after, cleaned.power(), binHz);
    residualMotion = Math.max(0, (explained - chance) / (1 - chance));
    MotionBands bands = MotionBands.find(axes[best].power(), binHz);
    return new CoherenceWindow(
        timeSeconds,
        (float) recent.seconds(),
        axisLabels.apply(best),
        (float) bands.lowHz(),
        (float) bands.highHz(),
        (float) bands.band1Score(before, binHz),
        (float) bands.band1Score(after, binHz),
        (float) bands.band2Score(before, binHz),
        (float) bands.band2Score(after, binHz),
        (float) residualMotion);
  }

  /** Returns the most coherent axis, and makes it the reference if it is clearly so. */
  private int chooseAxis(double[][] coherences, double[] power, double binHz) {
    double[] shares = new double[AXES];
    int best = 0;
    for (int a = 0; a < AXES; a++) {
      shares[a] = MotionBands.explainedShare(coherences[a], power, binHz);
      best = shares[a] > shares[best] ? a : best;
    }
    if (axis < 0 || shares[best] > shares[axis] + SWITCH_MARGIN) {
      axis = best;
    }
    return best;
  }

  private static Welch welch(double rateHz) {
    int segment = (int) Math.round(SEGMENT_SECONDS * rateHz);
    return new Welch(segment, segment / 2, POINTS, Window.HAMMING, rateHz, BINS);
  }

  @Override
  public void transfer(StateIo io) {
    axis = io.i32(axis);
    residualMotion = io.f64(residualMotion);
  }
}
