package dev.latido.dsp.alarm;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/** How long and how bad the condition behind one alert has been. */
final class EpisodeExtent implements Stateful {
  private double runStartSeconds = Double.NaN;
  private double longestSeconds;
  private double worstValue = Double.NaN;

  /**
   * Whether the values lie over the limit. The first tells, since later ones may be within a
   * margin.
   */
  private boolean over;

  void present(Finding.Present finding, double earliestSeconds, double now) {
    if (Double.isNaN(runStartSeconds)) {
      runStartSeconds = Math.min(now, Math.max(finding.onsetSeconds(), earliestSeconds));
    }
    longestSeconds = Math.max(longestSeconds, now - runStartSeconds);
    double value = finding.evidence().value();
    over = Double.isNaN(worstValue) ? !(value < finding.evidence().limit()) : over;
    if (Double.isNaN(worstValue) || (over ? value > worstValue : value < worstValue)) {
      worstValue = value;
    }
  }

  /** The condition ended at this moment, if it held. */
  void absent(double endSeconds) {
    longestSeconds =
        Double.isNaN(runStartSeconds)
            ? longestSeconds
            : Math.max(longestSeconds, endSeconds - runStartSeconds);
    runStartSeconds = Double.NaN;
  }

  /** An asystole's value is its length from beat to beat, which is finer than the ticks. */
  Ending ending(Ending.Reason reason, AlertType type) {
    return new Ending(
        reason,
        type == AlertType.ASYSTOLE && worstValue > 0 ? worstValue : longestSeconds,
        worstValue);
  }

  @Override
  public void transfer(StateIo io) {
    runStartSeconds = io.f64(runStartSeconds);
    longestSeconds = io.f64(longestSeconds);
    worstValue = io.f64(worstValue);
    over = io.bool(over);
  }
}
