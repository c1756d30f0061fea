package dev.latido.simulator;

import dev.latido.simulator.Episode.Kind;
import dev.latido.simulator.TrueBeat.Label;

/** Makes a scenario's beats, one after another. */
final class BeatGenerator {
  /** An early beat comes after this share of the sinus interval. */
  private static final double COUPLING = 0.62;

  private static final double FIBRILLATION_SPREAD = 0.22;
  private static final double SHORTEST_CONDUCTED_SECONDS = 0.28;
  private static final double MAYER_WAVE_HZ = 0.095;
  private static final double VENTRICULAR_STRENGTH = 0.45;

  private final Scenario scenario;
  private final Breathing breathing;
  private final Noise noise;
  private final Episodes rates;
  private final Episodes arrhythmias;
  private final Episodes arrests;
  private long index;
  private double lastSeconds;
  private double owedSeconds;

  BeatGenerator(Scenario scenario) {
    this.scenario = scenario;
    breathing = new Breathing(scenario);
    noise = Noise.of(scenario.seed, "rhythm");
    rates = new Episodes(scenario, Kind.RATE_CHANGE, Kind.GRADUAL_RATE, Kind.SUDDEN_RATE);
    arrhythmias =
        new Episodes(
            scenario,
            Kind.VENTRICULAR_ECTOPY,
            Kind.ATRIAL_ECTOPY,
            Kind.VENTRICULAR_TACHYCARDIA,
            Kind.ATRIAL_FIBRILLATION);
    arrests = new Episodes(scenario, Kind.PAUSE, Kind.VENTRICULAR_FIBRILLATION);
    lastSeconds = noise.between(-1, 0.4, 0.7) - 60 / scenario.heartRateBpm;
  }

  /** The next beat. After an arrest that never ends, its time is infinite and it is the last. */
  TrueBeat next() {
    double usual = 60 / rates.blend(scenario.heartRateBpm, Math.max(0, lastSeconds));
    double interval = usual * (1 + scenario.variability * sinusDeviation()) + owedSeconds;
    owedSeconds = 0;
    Label label = Label.NORMAL;
    Episode episode = arrhythmias.activeAt(lastSeconds + COUPLING * interval);
    if (episode != null) {
      if (episode.kind() == Kind.VENTRICULAR_TACHYCARDIA) {
        label = Label.VENTRICULAR;
        usual = 60 / episode.value();
        interval = Math.max(usual, episode.startSeconds() - lastSeconds);
      } else if (episode.kind() == Kind.ATRIAL_FIBRILLATION) {
        label = Label.ATRIAL_FIBRILLATION;
        usual = 60 / episode.value();
        interval = usual * (1 + FIBRILLATION_SPREAD * noise.normal(index));
        interval = Math.max(SHORTEST_CONDUCTED_SECONDS, interval);
      } else if ((index + 1) % (long) episode.value() == 0) {
        boolean ventricular = episode.kind() == Kind.VENTRICULAR_ECTOPY;
        label = ventricular ? Label.VENTRICULAR : Label.PREMATURE_ATRIAL;
        owedSeconds = ventricular ? (1 - COUPLING) * interval : 0;
        interval *= COUPLING;
      }
    }
    double seconds = afterArrests(lastSeconds + interval);
    double rr = seconds - lastSeconds;
    double strength =
        label == Label.VENTRICULAR ? VENTRICULAR_STRENGTH : Math.min(1.15, 0.2 + 0.8 * rr / usual);
    lastSeconds = seconds;
    return new TrueBeat(
        index++, seconds, rr, label, seconds + scenario.pulseArrivalSeconds, strength);
  }

  /** Unit variance: 50% from breathing, 34% from the baroreflex and 16% at random. */
  private double sinusDeviation() {
    return -breathing.depth(lastSeconds)
        + 0.825 * Curves.sine(MAYER_WAVE_HZ * lastSeconds + noise.uniform(-2))
        + 0.4 * noise.normal(index);
  }

  private double afterArrests(double dueSeconds) {
    double seconds = dueSeconds;
    for (int i = 0; i < arrests.all().length; i++) {
      Episode arrest = arrests.activeAt(seconds);
      if (arrest != null) {
        seconds = arrest.endSeconds(seconds);
      }
    }
    return seconds;
  }
}
