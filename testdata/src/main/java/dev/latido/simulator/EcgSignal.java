package dev.latido.simulator;

import dev.latido.simulator.Episode.Kind;

/** The ECG in millivolts: beats, fibrillation, baseline, hum, noise and electrode faults. */
final class EcgSignal extends SimulatedSignal {
  private static final double BASELINE_MILLIVOLTS = 0.05;
  private static final Dipole ATRIAL_WAVE = new Dipole(0.01, 0.04, -0.04);
  private static final Dipole VENTRICULAR_WAVE = new Dipole(0.35, 0.45, 0.25);

  private final Scenario scenario;
  private final Dipole[] leads;
  private final Noise[] noises;
  private final Noise waves;
  private final NearbyBeats beats;
  private final BeatShapes shapes;
  private final Micropotentials micropotentials;
  private final Breathing breathing;
  private final Episodes fibrillations;
  private final Episodes faults;

  EcgSignal(Scenario scenario) {
    super(scenario.ecgRateHz, scenario.leads);
    this.scenario = scenario;
    leads = labels().stream().map(Dipole::ofLead).toArray(Dipole[]::new);
    noises = labels().stream().map(lead -> Noise.of(scenario.seed, lead)).toArray(Noise[]::new);
    waves = Noise.of(scenario.seed, "fibrillation");
    beats = new NearbyBeats(scenario);
    shapes = new BeatShapes(scenario, leads);
    micropotentials = new Micropotentials(scenario, leads);
    breathing = new Breathing(scenario);
    fibrillations = new Episodes(scenario, Kind.ATRIAL_FIBRILLATION, Kind.VENTRICULAR_FIBRILLATION);
    faults = new Episodes(scenario, Kind.LOOSE_LEAD, Kind.LEAD_OFF);
  }

  @Override
  void fill(SampleWindow block) {
    double from = block.seconds(0) - BeatShapes.REACH_SECONDS;
    double to = block.seconds(block.length()) + BeatShapes.REACH_SECONDS;
    for (TrueBeat beat : beats.between(from, to)) {
      shapes.draw(beat, block);
      if (rateHz() >= Micropotentials.LEAST_RATE_HZ) {
        micropotentials.draw(beat, block);
      }
    }
    float[][] channels = block.channels();
    for (int i = 0; i < block.length(); i++) {
      double seconds = block.seconds(i);
      double common = BASELINE_MILLIVOLTS * breathing.depth(seconds) + hum(seconds);
      for (int lead = 0; lead < leads.length; lead++) {
        double noise = scenario.ecgNoiseMillivolts * noises[lead].normal(block.index(i));
        channels[lead][i] += (float) (common + noise);
      }
      if (!fibrillations.isEmpty()) {
        addFibrillation(seconds, channels, i);
      }
      for (Episode fault : faults.all()) {
        applyFault(fault, seconds, channels, i);
      }
    }
  }

  private double hum(double seconds) {
    if (scenario.mainsMillivolts == 0) {
      return 0;
    }
    double cycles = scenario.mainsHz * seconds;
    double third = 6 * scenario.mainsHz < rateHz() ? 0.2 * Curves.sine(3 * cycles + 0.1) : 0;
    return scenario.mainsMillivolts * (Curves.sine(cycles) + third);
  }

  private void addFibrillation(double seconds, float[][] channels, int i) {
    Episode episode = fibrillations.activeAt(seconds);
    if (episode == null) {
      return;
    }
    boolean atrial = episode.kind() == Kind.ATRIAL_FIBRILLATION;
    double cycles = (atrial ? 6.5 : 5) * seconds + 0.25 * waves.smooth(2 * seconds);
    double wave = (1 + 0.25 * waves.smooth(-1.5 * seconds)) * Curves.sine(cycles);
    for (int lead = 0; lead < leads.length; lead++) {
      channels[lead][i] +=
          (float) (wave * leads[lead].dot(atrial ? ATRIAL_WAVE : VENTRICULAR_WAVE));
    }
  }

  private void applyFault(Episode fault, double seconds, float[][] channels, int i) {
    for (int lead = 0; lead < leads.length; lead++) {
      if (fault.isActive(seconds)
          && (fault.value() == Episode.EVERY_LEAD || fault.value() == lead)) {
        channels[lead][i] = fault.kind() == Kind.LEAD_OFF ? 0 : electrodeNoise(lead, seconds);
      }
    }
  }

  /** A swinging baseline, rubbing and crackle, and the hum that an open electrode picks up. */
  private float electrodeNoise(int lead, double seconds) {
    Noise noise = noises[lead];
    return (float)
        (1.5 * noise.smooth(-2 * seconds)
            + 0.4 * noise.smooth(17 * seconds)
            + 0.3 * noise.smooth(90 * seconds)
            + 0.3 * Curves.sine(scenario.mainsHz * seconds));
  }
}
