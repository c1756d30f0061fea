package dev.latido.simulator;

import java.util.ArrayDeque;
import java.util.Collection;

/** The beats around a span of time that only moves forward. */
final class NearbyBeats {
  private final BeatGenerator rhythm;
  private final ArrayDeque<TrueBeat> beats = new ArrayDeque<>();
  private TrueBeat coming;

  NearbyBeats(Scenario scenario) {
    rhythm = new BeatGenerator(scenario);
    coming = rhythm.next();
  }

  /** The beats from {@code fromSeconds} up to {@code toSeconds}; valid until the next call. */
  Collection<TrueBeat> between(double fromSeconds, double toSeconds) {
    while (!beats.isEmpty() && beats.getFirst().timeSeconds() < fromSeconds) {
      beats.removeFirst();
    }
    for (; coming.timeSeconds() < toSeconds; coming = rhythm.next()) {
      if (coming.timeSeconds() >= fromSeconds) {
        beats.add(coming);
      }
    }
    return beats;
  }
}
