package dev.latido.simulator;

/** What only a high-resolution ECG shows: the fine notches of the QRS, and late potentials. */
final class Micropotentials {
  /** A slower device filters them out before it samples. */
  static final double LEAST_RATE_HZ = 500;

  private static final double QRS_SECONDS = 0.088;
  private static final double QRS_MILLIVOLTS = 0.05;
  private static final double LATE_SECONDS = 0.045;
  private static final double LATE_MILLIVOLTS = 0.015;
  private static final double EDGE_SECONDS = 0.005;

  /** Three tones on each of three axes: nine sines, each with a mean square of a half. */
  private static final int TONES = 3;

  private static final double TONE_SHARE = Math.sqrt(2.0 / 9);

  private final Dipole[] leads;
  private final double qrsSeconds;
  private final Episodes latePotentials;
  private final Noise jitter;
  private final double[] hertz = new double[3 * TONES];
  private final double[] phases = new double[3 * TONES];

  Micropotentials(Scenario scenario, Dipole[] leads) {
    this.leads = leads;
    qrsSeconds = QRS_SECONDS * scenario.qrsWidth;
    latePotentials = new Episodes(scenario, Episode.Kind.LATE_POTENTIALS);
    jitter = Noise.of(scenario.seed, "jitter");
    Noise tones = Noise.of(scenario.seed, "tones");
    for (int i = 0; i < hertz.length; i++) {
      hertz[i] = 70 + 30 * (i % TONES + tones.uniform(i));
      phases[i] = tones.uniform(-1 - i);
    }
  }

  void draw(TrueBeat beat, SampleWindow block) {
    if (beat.label() == TrueBeat.Label.VENTRICULAR) {
      return;
    }
    drawBurst(beat.timeSeconds() - qrsSeconds / 2, qrsSeconds, QRS_MILLIVOLTS, block);
    Episode late = latePotentials.activeAt(beat.timeSeconds());
    if (late != null) {
      double start = beat.timeSeconds() + qrsSeconds / 2 - EDGE_SECONDS;
      start += late.value() * jitter.normal(beat.index());
      drawBurst(start, LATE_SECONDS, LATE_MILLIVOLTS, block);
    }
  }

  private void drawBurst(
      double startSeconds, double seconds, double millivolts, SampleWindow block) {
    int end = block.sampleAt(startSeconds + seconds);
    for (int i = block.sampleAt(startSeconds); i < end; i++) {
      double since = block.seconds(i) - startSeconds;
      double gain = millivolts * TONE_SHARE * Curves.plateau(since, seconds, EDGE_SECONDS);
      Dipole dipole = new Dipole(axis(0, since), axis(1, since), axis(2, since));
      for (int lead = 0; lead < leads.length; lead++) {
        block.channels()[lead][i] += (float) (gain * dipole.dot(leads[lead]));
      }
    }
  }

  private double axis(int axis, double seconds) {
    double sum = 0;
    for (int tone = TONES * axis; tone < TONES * (axis + 1); tone++) {
      sum += Curves.sine(hertz[tone] * seconds + phases[tone]);
    }
    return sum;
  }
}
