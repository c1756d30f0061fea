package dev.latido.dsp.published;

import dev.latido.dsp.state.StateIo;

/** The filter-bank study's method: the threshold comes from a {@link LevelHistogram}. */
final class HistogramMethod implements Method {
  private static final ThreadLocal<LevelHistogram> SCRATCH =
      ThreadLocal.withInitial(LevelHistogram::new);

  private final Source source;

  HistogramMethod(Source source) {
    this.source = source;
  }

  @Override
  public double feature(double sample) {
    return source.upright(sample);
  }

  @Override
  public double delay() {
    return 0;
  }

  @Override
  public double threshold(FeatureWindow window, double maximum) {
    long start = window.start();
    LevelHistogram histogram =
        SCRATCH.get().count((int) (window.end() - start), i -> window.at(start + i), maximum);
    return maximum * histogram.thresholdLevel() / LevelHistogram.TOP;
  }

  @Override
  public void transfer(StateIo io) {}
}
