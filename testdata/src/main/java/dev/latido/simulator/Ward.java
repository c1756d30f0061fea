package dev.latido.simulator;

import static dev.latido.simulator.Episode.FOREVER;

import java.util.Locale;

/** Fleets of simulated patients. A patient depends only on the seed and their place in it. */
public final class Ward {
  /** One patient of a fleet. */
  public record Bed(String patientId, String description, Scenario scenario) {}

  private static final int MOVING_ONE_IN = 5;

  private Ward() {}

  /**
   * Bed {@code index}, from 0, of a ward. Each of the first eight shows something within two
   * minutes, and again every few minutes. The others are calm.
   */
  public static Bed bed(long seed, int index) {
    String id = String.format(Locale.ROOT, "bed-%02d", index + 1);
    Scenario calm = calm(seed, index);
    return switch (index) {
      case 0 -> new Bed(id, "pauses of 7 s", calm.with(Episode.pause(15, 7).every(90)));
      case 1 ->
          new Bed(
              id,
              "goes running",
              calm.with(
                  Episode.running(20, 90, 164).every(180),
                  Episode.rateChange(22, 90, 100).every(180),
                  Episode.rateChange(45, 55, 122).every(180)));
      case 2 -> new Bed(id, "desaturates", calm.with(Episode.desaturation(20, 60, 82).every(180)));
      case 3 ->
          new Bed(
              id,
              "atrial fibrillation",
              calm.with(Episode.atrialFibrillation(10, 170, 96).every(330)));
      case 4 -> new Bed(id, "a loose ECG lead", calm.with(Episode.looseLead(30, 30).every(150)));
      case 5 -> new Bed(id, "device goes silent", calm.with(Episode.silence(25, 50).every(180)));
      case 6 ->
          new Bed(
              id,
              "late potentials",
              calm.heartRate(74)
                  .ecg(1000, "X", "Y", "Z")
                  .ecgNoise(0.002)
                  .mains(50, 0.02)
                  .with(Episode.latePotentials(0, FOREVER, 0)));
      case 7 ->
          new Bed(
              id,
              "walks, and falls",
              calm.with(
                  Episode.walking(10, 29, 104).every(240),
                  Episode.fall(40, 80, 4).every(240),
                  Episode.walking(124, 40, 88).every(240)));
      default -> new Bed(id, "calm", calm);
    };
  }

  /**
   * Patient {@code index}, from 0, of the fleet that performance is measured on: one lead at 250
   * Hz, red and infrared at 100 Hz and three axes at 50 Hz. One in five runs without a stop.
   */
  public static Bed standard(long seed, int index) {
    String id = String.format(Locale.ROOT, "patient-%06d", index + 1);
    Scenario calm = calm(seed, index);
    if (index % MOVING_ONE_IN != MOVING_ONE_IN - 1) {
      return new Bed(id, "calm", calm);
    }
    Noise traits = Noise.of(calm.seed, "runner");
    Episode run = Episode.running(0, FOREVER, traits.between(0, 150, 175));
    return new Bed(id, "running", calm.heartRate(traits.between(1, 100, 120)).with(run));
  }

  private static Scenario calm(long seed, int index) {
    Noise traits = Noise.of(seed, "patient " + index);
    return Scenario.seeded(traits.seed())
        .heartRate(traits.between(0, 60, 85))
        .breathing(traits.between(1, 13, 18))
        .spo2(traits.between(2, 96.5, 99))
        .pulseArrival(traits.between(3, 0.3, 0.4));
  }
}
