package dev.latido.dsp.vitals;

import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.state.StateIo;
import org.apiguardian.api.API;

/**
 * A patient's vital signs at an even second.
 *
 * @param heartRateBpm the ECG rate and the pulse rate, fused by quality
 * @param spo2Ratio the ratio R behind the saturation
 * @param activityG the RMS acceleration without gravity over the last 2 s
 */
@API(status = API.Status.STABLE)
public record Vitals(
    double timeSeconds,
    Reading heartRateBpm,
    Reading ecgRateBpm,
    Reading pulseRateBpm,
    Reading spo2Percent,
    Reading breathsPerMin,
    double spo2Ratio,
    double perfusionIndexPercent,
    double activityG)
    implements Result {
  public static final double PERIOD_SECONDS = 2;

  /** A rate describes this much signal. */
  public static final double RATE_WINDOW_SECONDS = 8;

  public static final Vitals BLANK =
      new Vitals(
          0,
          Reading.ABSENT,
          Reading.ABSENT,
          Reading.ABSENT,
          Reading.ABSENT,
          Reading.ABSENT,
          Double.NaN,
          Double.NaN,
          Double.NaN);

  public Vitals transfer(StateIo io) {
    return new Vitals(
        io.f64(timeSeconds),
        heartRateBpm.transfer(io),
        ecgRateBpm.transfer(io),
        pulseRateBpm.transfer(io),
        spo2Percent.transfer(io),
        breathsPerMin.transfer(io),
        io.f64(spo2Ratio),
        io.f64(perfusionIndexPercent),
        io.f64(activityG));
  }
}
