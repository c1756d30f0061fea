package dev.latido.dsp.hrv;

import dev.latido.dsp.history.Beats;
import dev.latido.dsp.history.History;
import dev.latido.dsp.history.Pulses;
import dev.latido.dsp.history.Recent;
import dev.latido.dsp.signal.Reading.Reason;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.function.Consumer;

/** Emits an {@link Hrv} each whole minute, for each source with beats in the last five. */
public final class HrvAnalysis implements Stateful {
  private static final double PERIOD_SECONDS = 60;
  private static final double LEAST_COVERAGE = 0.8;
  private static final double LEAST_QUALITY = 0.5;

  /** Less HF power than this is the rounding of the intervals, and no divisor. */
  private static final double LEAST_HF_MS2 = 0.01;

  private final IntervalLog ecg = new IntervalLog();
  private final IntervalLog ppg = new IntervalLog();
  private double startSeconds = Double.NaN;
  private long minute;

  /** Call once for each tick of the history. */
  public void tick(History history, Consumer<Result> out) {
    Beats beats = history.beats();
    for (int i = beats.firstNew(); i < beats.size(); i++) {
      boolean trusted =
          !beats.isVentricular(i)
              && !beats.isSupraventricular(i)
              && !beats.isPaced(i)
              && beats.quality(i) >= LEAST_QUALITY;
      ecg.add(beats.time(i), beats.interval(i), trusted);
    }
    Pulses pulses = history.pulses();
    for (int i = pulses.firstNew(); i < pulses.size(); i++) {
      ppg.add(pulses.time(i), pulses.interval(i), pulses.quality(i) >= LEAST_QUALITY);
    }
    double now = history.nowSeconds();
    long minuteNow = (long) Math.floor((now + Recent.SAME_TIME_SECONDS) / PERIOD_SECONDS);
    if (Double.isNaN(startSeconds)) {
      startSeconds = now;
    } else if (minuteNow != minute) {
      report(Hrv.Source.ECG, ecg, now, out);
      report(Hrv.Source.PPG, ppg, now, out);
    }
    minute = minuteNow;
  }

  private void report(Hrv.Source source, IntervalLog log, double now, Consumer<Result> out) {
    NormalIntervals normal = new NormalIntervals(log.window(now));
    if (!log.hasBeats(now)) {
      return;
    }
    double coverage = normal.coveredSeconds() / IntervalLog.WINDOW_SECONDS;
    if (coverage < LEAST_COVERAGE) {
      boolean young = now - startSeconds < LEAST_COVERAGE * IntervalLog.WINDOW_SECONDS;
      Reason reason = young ? Reason.LEARNING : Reason.TOO_FEW_BEATS;
      out.accept(Hrv.withheld(now, source, coverage, normal.count(), reason));
      return;
    }
    BandPowers powers = BandPowers.of(normal);
    out.accept(
        new Hrv(
            now,
            source,
            coverage,
            normal.count(),
            Reason.NONE,
            normal.meanMs(),
            normal.sdnnMs(),
            normal.rmssdMs(),
            normal.pnn50Percent(),
            powers.vlf(),
            powers.lf(),
            powers.hf(),
            powers.hf() < LEAST_HF_MS2 ? Double.NaN : powers.lf() / powers.hf()));
  }

  @Override
  public void transfer(StateIo io) {
    ecg.transfer(io);
    ppg.transfer(io);
    startSeconds = io.f64(startSeconds);
    minute = io.i64(minute);
  }
}
