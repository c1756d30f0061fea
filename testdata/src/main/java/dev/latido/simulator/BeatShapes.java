package dev.latido.simulator;

import dev.latido.simulator.TrueBeat.Label;
import java.util.List;

/** Draws a beat as bells of the heart's dipole, seen from each lead. */
final class BeatShapes {
  /** No part of a beat lies further from its R peak. */
  static final double REACH_SECONDS = 0.8;

  /** Times in seconds from the R peak, and the dipole in millivolts. */
  private record Wave(double peak, double rise, double fall, Dipole dipole) {}

  private static final Wave P = new Wave(-0.16, 0.02, 0.02, new Dipole(0.07, 0.11, -0.02));
  private static final Wave T = new Wave(0.27, 0.055, 0.04, new Dipole(0.27, 0.18, -0.14));
  private static final List<Wave> QRS =
      List.of(
          new Wave(-0.026, 0.007, 0.007, new Dipole(-0.10, -0.07, -0.20)),
          new Wave(0, 0.0095, 0.0095, new Dipole(1.15, 0.85, 0.50)),
          new Wave(0.026, 0.007, 0.007, new Dipole(-0.28, -0.16, 0.30)));
  private static final List<Wave> WIDE_QRS =
      List.of(
          new Wave(0, 0.028, 0.024, new Dipole(-0.9, -1.3, -1.0)),
          new Wave(0.07, 0.022, 0.025, new Dipole(0.2, 0.3, 0.1)));
  private static final Wave WIDE_T = new Wave(0.28, 0.07, 0.055, new Dipole(0.3, 0.45, 0.35));

  private static final double BREATHING_SHARE = 0.06;

  private final Dipole[] leads;
  private final double size;
  private final double qrsWidth;
  private final Breathing breathing;

  BeatShapes(Scenario scenario, Dipole[] leads) {
    this.leads = leads;
    size = Noise.of(scenario.seed, "heart").between(0, 0.85, 1.15);
    qrsWidth = scenario.qrsWidth;
    breathing = new Breathing(scenario);
  }

  void draw(TrueBeat beat, SampleWindow block) {
    double gain = size * (1 + BREATHING_SHARE * breathing.depth(beat.timeSeconds()));
    // Bazett: repolarisation lasts as the root of the interval.
    double stretch = Math.sqrt(Math.min(beat.rrSeconds(), 1.4) / 0.85);
    boolean wide = beat.label() == Label.VENTRICULAR;
    if (!wide && beat.label() != Label.ATRIAL_FIBRILLATION) {
      draw(P, Math.min(1, stretch), gain, beat, block);
    }
    for (Wave wave : wide ? WIDE_QRS : QRS) {
      draw(wave, wide ? 1 : qrsWidth, gain, beat, block);
    }
    draw(wide ? WIDE_T : T, stretch, gain, beat, block);
  }

  private void draw(Wave wave, double stretch, double gain, TrueBeat beat, SampleWindow block) {
    for (int lead = 0; lead < leads.length; lead++) {
      block.addBell(
          lead,
          gain * wave.dipole.dot(leads[lead]),
          beat.timeSeconds() + stretch * wave.peak,
          stretch * wave.rise,
          stretch * wave.fall);
    }
  }
}
