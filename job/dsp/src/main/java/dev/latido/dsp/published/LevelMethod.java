package dev.latido.dsp.published;

import dev.latido.dsp.state.StateIo;

/**
 * The analogue monitor: the half-wave rectified ECG against a fixed voltage. It times a crossing by
 * its peak and not by its rising edge, since a beat's time is its R peak.
 */
final class LevelMethod implements Method {
  private final double levelMillivolts;

  LevelMethod(double levelMillivolts) {
    this.levelMillivolts = levelMillivolts;
  }

  @Override
  public double feature(double sample) {
    return Math.max(0, sample);
  }

  @Override
  public double delay() {
    return 0;
  }

  @Override
  public double threshold(FeatureWindow window, double maximum) {
    return levelMillivolts;
  }

  @Override
  public void transfer(StateIo io) {}
}
