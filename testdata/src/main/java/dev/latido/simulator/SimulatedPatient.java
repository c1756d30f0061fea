package dev.latido.simulator;

import java.util.List;

/**
 * A scenario's three signals, and the truth behind them. Each signal advances by itself, for any
 * length of time in constant memory. The truth may be asked for any time, in any order.
 */
public final class SimulatedPatient {
  private static final double RATE_WINDOW_SECONDS = 8;

  private final Scenario scenario;
  private final SimulatedSignal ecg;
  private final SimulatedSignal ppg;
  private final SimulatedSignal accelerometer;
  private final Episodes silences;

  public SimulatedPatient(Scenario scenario) {
    this.scenario = scenario;
    ecg = new EcgSignal(scenario);
    ppg = new PpgSignal(scenario);
    accelerometer = new AccelerometerSignal(scenario);
    silences = new Episodes(scenario, Episode.Kind.SILENCE);
  }

  /** Millivolts. */
  public SimulatedSignal ecg() {
    return ecg;
  }

  /** RED and INFRARED light in counts, around 80,000 and 110,000. It falls at systole. */
  public SimulatedSignal ppg() {
    return ppg;
  }

  /** X, Y and Z in g, with gravity. */
  public SimulatedSignal accelerometer() {
    return accelerometer;
  }

  /** Whether the device sends nothing now. The signals go on: the sender drops their samples. */
  public boolean isSilent(double seconds) {
    return silences.activeAt(seconds) != null;
  }

  /** The beats whose R peak lies in a span. Each call replays the rhythm from time zero. */
  public List<TrueBeat> beats(double fromSeconds, double toSeconds) {
    return List.copyOf(new NearbyBeats(scenario).between(fromSeconds, toSeconds));
  }

  /** The R peaks in a span. */
  public double[] beatTimes(double fromSeconds, double toSeconds) {
    return beats(fromSeconds, toSeconds).stream().mapToDouble(TrueBeat::timeSeconds).toArray();
  }

  /** The systolic peaks in a span. */
  public double[] pulseTimes(double fromSeconds, double toSeconds) {
    double arrival = scenario.pulseArrivalSeconds;
    return beats(fromSeconds - arrival, toSeconds - arrival).stream()
        .mapToDouble(TrueBeat::pulseTimeSeconds)
        .toArray();
  }

  /** From the mean interval between the beats of the 8 s up to this time; NaN with under two. */
  public double heartRateBpm(double seconds) {
    double[] times = beatTimes(seconds - RATE_WINDOW_SECONDS, seconds);
    int intervals = times.length - 1;
    return intervals < 1 ? Double.NaN : 60 * intervals / (times[intervals] - times[0]);
  }

  public double spo2Percent(double seconds) {
    return new Episodes(scenario, Episode.Kind.DESATURATION).blend(scenario.spo2Percent, seconds);
  }

  public double breathsPerMinute(double seconds) {
    return new Breathing(scenario).perMinute(seconds);
  }
}
