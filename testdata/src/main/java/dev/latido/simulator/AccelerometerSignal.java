package dev.latido.simulator;

import java.util.List;

/** Three axes in g: gravity, movement and the sensor's noise. */
final class AccelerometerSignal extends SimulatedSignal {

  private static final double NOISE_G = 0.003;

  private final Movement movement;
  private final Falls falls;
  private final Noise noise;
  private final double[] g = new double[3];

  AccelerometerSignal(Scenario scenario) {
    super(scenario.accelerometerRateHz, List.of("X", "Y", "Z"));
    movement = new Movement(scenario);
    falls = new Falls(scenario);
    noise = Noise.of(scenario.seed, "accelerometer");
  }

  @Override
  void fill(SampleWindow block) {
    for (int i = 0; i < block.length(); i++) {
      movement.at(block.seconds(i), g);
      falls.addGravity(block.seconds(i), g);
      for (int axis = 0; axis < g.length; axis++) {
        double error = NOISE_G * noise.normal(3 * block.index(i) + axis);
        block.channels()[axis][i] = (float) (g[axis] + error);
      }
    }
  }
}
