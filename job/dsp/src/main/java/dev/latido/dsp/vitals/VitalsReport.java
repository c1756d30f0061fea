package dev.latido.dsp.vitals;

import dev.latido.dsp.ecg.EcgFrame;
import dev.latido.dsp.history.History;
import dev.latido.dsp.history.MotionFrames;
import dev.latido.dsp.oximetry.Saturation;
import dev.latido.dsp.ppg.PpgFrame;
import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.signal.Result;
import org.jspecify.annotations.Nullable;

/** Vitals, with the frames that tell each channel's quality; null for a stream that is absent. */
public record VitalsReport(Vitals vitals, @Nullable EcgFrame ecg, @Nullable PpgFrame ppg)
    implements Result {
  public static VitalsReport of(History history, Reading breathsPerMin) {
    PpgFrame ppg = history.current(history.ppg());
    Reading ecgRate = HeartRate.fromEcg(history);
    Reading pulseRate = ppg == null ? Reading.ABSENT : ppg.pulseRateBpm();
    Saturation saturation = history.saturation();
    Vitals vitals =
        new Vitals(
            history.nowSeconds(),
            HeartRate.fuse(ecgRate, pulseRate),
            ecgRate,
            pulseRate,
            saturation.percent(),
            breathsPerMin,
            saturation.ratio(),
            saturation.perfusionIndexPercent(),
            activityG(history));
    return new VitalsReport(vitals, history.current(history.ecg()), ppg);
  }

  @Override
  public double timeSeconds() {
    return vitals.timeSeconds();
  }

  private static double activityG(History history) {
    MotionFrames frames = history.motion();
    double squares = 0;
    int count = 0;
    int first = frames.firstAfter(history.nowSeconds() - Vitals.PERIOD_SECONDS);
    for (int i = first; i < frames.size(); i++) {
      double activity = frames.activityG(i);
      if (!Double.isNaN(activity)) {
        squares += activity * activity;
        count++;
      }
    }
    return Math.sqrt(squares / count);
  }
}
