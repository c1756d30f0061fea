package dev.latido.cli.bench;

import dev.latido.dsp.alarm.AlertType;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.TrueBeat;
import java.util.List;
import java.util.function.Predicate;

/**
 * A standard patient with one lethal rhythm.
 *
 * @param completeSeconds when the simulated heart has met the alert's definition
 */
record Emergency(AlertType type, Scenario scenario, double completeSeconds) {
  static final List<AlertType> TYPES =
      List.of(
          AlertType.ASYSTOLE,
          AlertType.EXTREME_BRADYCARDIA,
          AlertType.EXTREME_TACHYCARDIA,
          AlertType.VENTRICULAR_TACHYCARDIA,
          AlertType.VENTRICULAR_FIBRILLATION);

  private static final double LASTS_SECONDS = 30;

  /** The types take turns, and each patient's rhythm begins at another moment after the first. */
  static Emergency of(int index, double firstSeconds, double spreadSeconds) {
    AlertType type = TYPES.get(index % TYPES.size());
    double start = firstSeconds + spreadSeconds * (index * 0.618034 % 1);
    Episode episode =
        switch (type) {
          case ASYSTOLE -> Episode.pause(start, LASTS_SECONDS);
          case EXTREME_BRADYCARDIA -> Episode.suddenRate(start, LASTS_SECONDS, 32);
          case EXTREME_TACHYCARDIA -> Episode.suddenRate(start, LASTS_SECONDS, 170);
          case VENTRICULAR_TACHYCARDIA -> Episode.ventricularTachycardia(start, LASTS_SECONDS, 170);
          default -> Episode.ventricularFibrillation(start, LASTS_SECONDS);
        };
    Scenario scenario = Scenario.seeded(index).heartRate(60 + index % 30).with(episode);
    List<TrueBeat> beats = scenario.start().beats(0, start + LASTS_SECONDS - 1);
    double complete =
        switch (type) {
          case ASYSTOLE -> beats.get(beats.size() - 1).timeSeconds() + 4;
          case EXTREME_BRADYCARDIA -> timeOf(beats, beat -> beat.rrSeconds() > 60.0 / 40, 5);
          case EXTREME_TACHYCARDIA -> timeOf(beats, beat -> beat.rrSeconds() < 60.0 / 140, 17);
          case VENTRICULAR_TACHYCARDIA ->
              timeOf(beats, b -> b.label() == TrueBeat.Label.VENTRICULAR, 5);
          default -> start + 4;
        };
    return new Emergency(type, scenario, complete);
  }

  private static double timeOf(List<TrueBeat> beats, Predicate<TrueBeat> counts, int nth) {
    return beats.stream().filter(counts).skip(nth - 1).findFirst().orElseThrow().timeSeconds();
  }
}
