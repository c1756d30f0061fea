package dev.latido.simulator;

import dev.latido.simulator.Episode.Kind;
import java.util.List;

/**
 * Raw red and infrared light, in counts, by the Beer-Lambert law: arterial blood absorbs each
 * colour by its extinction at the present saturation. Motion dims both colours alike, which an
 * oximeter that ignores it reads as a fall towards 74%.
 */
final class PpgSignal extends SimulatedSignal {
  /** Per cm per mol/l, from Prahl's table. */
  private record Extinction(double oxygenated, double reduced) {
    double at(double saturation) {
      return saturation * oxygenated + (1 - saturation) * reduced;
    }
  }

  private static final Extinction NM_660 = new Extinction(319.6, 3226.56);
  private static final Extinction NM_880 = new Extinction(1154, 726.44);
  private static final Extinction NM_940 = new Extinction(1214, 693.44);

  private static final double RED_COUNTS = 80_000;
  private static final double INFRARED_COUNTS = 110_000;
  private static final double ROOM_COUNTS = 200;
  private static final double USUAL_PERFUSION = 0.02;
  private static final double REACH_SECONDS = 1.5;

  /** Breathing's effect on the pulse's height, and on the baseline, as shares of the pulse. */
  private static final double BREATHING_HEIGHT = 0.1;

  private static final double BREATHING_BASELINE = 0.15;

  /** Absorbance for each g. A run's artefact is then larger than the pulse. */
  private static final double[] MOTION_COUPLING = {0.012, 0.015, -0.008};

  private static final double MOTION_LAG_SECONDS = 0.04;

  private final Scenario scenario;
  private final Extinction infrared;
  private final NearbyBeats beats;
  private final Breathing breathing;
  private final Movement movement;
  private final Episodes desaturations;
  private final Episodes sensorOff;
  private final Noise noise;
  private final double[] g = new double[3];

  PpgSignal(Scenario scenario) {
    super(scenario.ppgRateHz, List.of("RED", "INFRARED"));
    this.scenario = scenario;
    infrared = scenario.infraredNanometres == 880 ? NM_880 : NM_940;
    beats = new NearbyBeats(scenario);
    breathing = new Breathing(scenario);
    movement = new Movement(scenario);
    desaturations = new Episodes(scenario, Kind.DESATURATION);
    sensorOff = new Episodes(scenario, Kind.SENSOR_OFF);
    noise = Noise.of(scenario.seed, "light");
  }

  @Override
  void fill(SampleWindow block) {
    double from = block.seconds(0) - scenario.pulseArrivalSeconds - REACH_SECONDS;
    double to = block.seconds(block.length()) - scenario.pulseArrivalSeconds + REACH_SECONDS;
    for (TrueBeat beat : beats.between(from, to)) {
      drawPulse(beat, block);
    }
    float[][] channels = block.channels();
    double pathLength = scenario.perfusionPercent / 100 / infrared.at(scenario.spo2Percent / 100);
    double noiseShare = USUAL_PERFUSION * scenario.ppgNoiseShare;
    for (int i = 0; i < block.length(); i++) {
      double seconds = block.seconds(i);
      double blood = pathLength * (channels[0][i] + BREATHING_BASELINE * breathing.depth(seconds));
      double saturation = desaturations.blend(scenario.spo2Percent, seconds) * 0.01;
      double motion = motionAbsorbance(seconds);
      double red = RED_COUNTS * transmitted(blood * NM_660.at(saturation) + motion);
      double ir = INFRARED_COUNTS * transmitted(blood * infrared.at(saturation) + motion);
      boolean off = sensorOff.activeAt(seconds) != null;
      long index = 2 * block.index(i);
      channels[0][i] = (float) ((off ? ROOM_COUNTS : red) * (1 + noiseShare * noise.normal(index)));
      channels[1][i] =
          (float) ((off ? ROOM_COUNTS : ir) * (1 + noiseShare * noise.normal(index + 1)));
    }
  }

  /** Adds the systolic and the dicrotic wave of blood volume to the first channel. */
  private void drawPulse(TrueBeat beat, SampleWindow block) {
    double peak = beat.pulseTimeSeconds();
    double height = beat.pulseStrength() * (1 - BREATHING_HEIGHT * breathing.depth(peak));
    double stretch = Math.min(1.15, 0.2 + 0.95 * beat.rrSeconds());
    block.addBell(0, height, peak, 0.055 * stretch, 0.1 * stretch);
    block.addBell(0, 0.35 * height, peak + 0.27 * stretch, 0.06 * stretch, 0.17 * stretch);
  }

  private double motionAbsorbance(double seconds) {
    movement.at(seconds - MOTION_LAG_SECONDS, g);
    return MOTION_COUPLING[0] * g[0] + MOTION_COUPLING[1] * g[1] + MOTION_COUPLING[2] * g[2];
  }

  /** exp(-a) by its (2, 2) Padé approximant, which is within 1e-7 up to an absorbance of 0.14. */
  private static double transmitted(double absorbance) {
    double even = 12 + absorbance * absorbance;
    return (even - 6 * absorbance) / (even + 6 * absorbance);
  }
}
