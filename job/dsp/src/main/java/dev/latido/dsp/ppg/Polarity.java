package dev.latido.dsp.ppg;

import static dev.latido.dsp.systole.SystoleDetector.samples;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.dsp.systole.Trace;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Decides which way is systole. Blood arrives faster than it drains, so the slopes of a pulse wave
 * are skewed towards systole. The label settles the matter where the wave is nearly symmetric.
 */
final class Polarity implements Stateful {
  /** The skewness is measured over this many samples at a time, starting with those of learning. */
  static final int BLOCK = PulseChannel.LEARNING;

  private static final int SPAN = samples(0.08);
  private static final Pattern LIGHT = Pattern.compile("(.*[ _-])?(RED|INFRARED|IR|GREEN)");

  /** In units of skewness, of which a usual pulse has 1 or more. */
  private static final double LABEL_WEIGHT = 0.2;

  private static final double HYSTERESIS = 0.1;

  /** An artefact is far more skewed than a pulse, and must count for no more than one. */
  private static final double MOST_SKEW = 1;

  private static final double GAIN = 0.2;

  /** Distrust may come from the wrong polarity, which must still be put right. */
  private static final double LEAST_TRUST = 0.3;

  private final double prior;
  private double skew;
  private int blocks;
  private int sign;

  Polarity(PpgSettings.Systole systole, String label) {
    String name = label.toUpperCase(Locale.ROOT);
    int labelled = name.startsWith("PLETH") ? 1 : LIGHT.matcher(name).matches() ? -1 : 0;
    prior =
        switch (systole) {
          case AUTO -> LABEL_WEIGHT * labelled;
          case RISES -> Double.POSITIVE_INFINITY;
          case FALLS -> Double.NEGATIVE_INFINITY;
        };
    sign = prior < 0 ? -1 : 1;
  }

  /** 1 if the signal rises at systole, and -1 if it falls. */
  int sign() {
    return sign;
  }

  /** Weighs the latest block of the wave, which counts for less while the channel is distrusted. */
  void weigh(Trace wave, double trust) {
    long from = Math.max(0, wave.count() - BLOCK);
    double sum = 0;
    double squares = 0;
    double cubes = 0;
    int count = 0;
    for (long index = from; index + SPAN < wave.count(); index += 2) {
      double slope = wave.at(index + SPAN) - wave.at(index);
      sum += slope;
      squares += slope * slope;
      cubes += slope * slope * slope;
      count++;
    }
    double mean = sum / count;
    double variance = squares / count - mean * mean;
    double third = cubes / count - 3 * mean * variance - mean * mean * mean;
    double skewness = third / (variance * Math.sqrt(variance));
    if (Double.isFinite(skewness)) {
      double gain = Math.max(GAIN * Math.max(LEAST_TRUST, trust), 1.0 / (blocks + 1));
      skew += gain * (Math.max(-MOST_SKEW, Math.min(MOST_SKEW, skewness)) - skew);
      sign = sign * (skew + prior) < (blocks == 0 ? 0 : -HYSTERESIS) ? -sign : sign;
      blocks = Math.min(blocks + 1, (int) (1 / (GAIN * LEAST_TRUST)));
    }
  }

  @Override
  public void transfer(StateIo io) {
    skew = io.f64(skew);
    blocks = io.i32(blocks);
    sign = io.i32(sign);
  }
}
