package dev.latido.dsp.published;

import dev.latido.dsp.filter.Fir;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/**
 * One method on one band. Each run above the threshold is an event, timed by its highest point.
 *
 * <p>The published methods see a whole window at once. Here the window slides, and the threshold is
 * taken from the signal so far. Of two runs closer than a heart can beat, only the higher counts.
 */
final class BandDetector implements Stateful {
  /** 250 bpm, less a margin. */
  static final double REFRACTORY_SECONDS = 0.22;

  private static final double THRESHOLD_EVERY_SECONDS = 0.5;

  /**
   * The maximum does not fall under this share of its earlier level, which fades by half in {@link
   * #MEMORY_SECONDS}. Otherwise noise would be scaled up into beats a few seconds into an asystole.
   */
  private static final double MEMORY_SHARE = 0.4;

  private static final double MEMORY_SECONDS = 30;
  private static final double FADE = Math.pow(0.5, THRESHOLD_EVERY_SECONDS / MEMORY_SECONDS);

  /** The level rises by this factor at most at each step, so that an artefact is not remembered. */
  private static final double MEMORY_RISE = 1.02;

  /** Half a minute. */
  private static final int PROMINENCE_BLOCKS = 12;

  private final Source source;
  private final Fir bandPass;
  private final Method method;
  private final FeatureWindow window;
  private final Prominence prominence;
  private final int refractory;
  private final int thresholdEvery;
  private double remembered;
  private double threshold;
  private long cursor;
  private boolean runReported;
  private long peakIndex = -1;

  BandDetector(Source source, double[] taps, Method method, double rateHz) {
    this.source = source;
    this.method = method;
    bandPass = new Fir(taps);
    window = new FeatureWindow(rateHz);
    prominence = new Prominence(rateHz, PROMINENCE_BLOCKS);
    refractory = (int) Math.round(REFRACTORY_SECONDS * rateHz);
    thresholdEvery = (int) Math.round(THRESHOLD_EVERY_SECONDS * rateHz);
  }

  /** In samples. */
  double delay() {
    return bandPass.delay() + method.delay();
  }

  double prominence() {
    return prominence.value();
  }

  void add(double sample) {
    double passed = bandPass.next(sample);
    prominence.add(source.upright(passed));
    window.add(method.feature(passed));
  }

  /**
   * Judges the samples added so far, which the window must still hold, up to the next event.
   * Returns its position, or NaN when all are judged.
   */
  double nextEvent() {
    while (cursor < window.end()) {
      if (cursor % thresholdEvery == 0) {
        updateThreshold();
      }
      double value = window.at(cursor);
      if (value <= threshold) {
        runReported = false;
      } else if (!runReported && (peakIndex < 0 || value > window.at(peakIndex))) {
        peakIndex = cursor;
      }
      cursor++;
      if (peakIndex >= 0 && cursor - peakIndex >= refractory) {
        runReported = isOneRunUpTo(cursor);
        return takePeak();
      }
    }
    return Double.NaN;
  }

  /** The position of the peak that still waits for a higher one, or NaN. */
  double takePeak() {
    double position = peakIndex < 0 ? Double.NaN : peakIndex + fraction() - delay();
    peakIndex = -1;
    return position;
  }

  private boolean isOneRunUpTo(long index) {
    for (long i = index - refractory; i < index; i++) {
      if (window.at(i) <= threshold) {
        return false;
      }
    }
    return true;
  }

  /** Where a parabola through the peak and its neighbours has its top. */
  private double fraction() {
    if (peakIndex == 0 || peakIndex + 1 == window.end()) {
      return 0;
    }
    double before = window.at(peakIndex - 1);
    double after = window.at(peakIndex + 1);
    double curvature = before - 2 * window.at(peakIndex) + after;
    return curvature < 0 ? Math.max(-0.5, Math.min(0.5, (before - after) / (2 * curvature))) : 0;
  }

  private void updateThreshold() {
    double maximum = window.usualMaximum();
    if (remembered > 0) {
      remembered = Math.max(FADE * remembered, Math.min(maximum, MEMORY_RISE * remembered));
    } else if (window.start() > 0) {
      remembered = maximum;
    }
    threshold = method.threshold(window, Math.max(maximum, MEMORY_SHARE * remembered));
  }

  @Override
  public void transfer(StateIo io) {
    bandPass.transfer(io);
    method.transfer(io);
    window.transfer(io);
    prominence.transfer(io);
    remembered = io.f64(remembered);
    threshold = io.f64(threshold);
    cursor = io.i64(cursor);
    runReported = io.bool(runReported);
    peakIndex = io.i64(peakIndex);
  }
}
