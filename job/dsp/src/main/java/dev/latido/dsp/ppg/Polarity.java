package dev.latido.dsp.ppg;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.dsp.systole.Trace;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Decides which way is systole. Blood arrives faster than it drains, so the slopes of a pulse wave
 * are skewed towards systole. A band-pass filter can undo that, but it leaves the peaks narrow and
 * the troughs broad, so the heights count too. The label settles the matter where the wave is
 * nearly symmetric.
 */
final class Polarity implements Stateful {
  /** The skewness is measured over this many samples at a time, starting with those of learning. */
  static final int BLOCK = PulseChannel.LEARNING;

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
    int labelled = label.toUpperCase(Locale.ROOT).startsWith("PLETH") ? 1 : isLight(label) ? -1 : 0;
    prior =
        switch (systole) {
          case AUTO -> LABEL_WEIGHT * labelled;
          case RISES -> Double.POSITIVE_INFINITY;
          case FALLS -> Double.NEGATIVE_INFINITY;
        };
    sign = prior < 0 ? -1 : 1;
  }

  /** Whether a channel's label names a colour, so that it holds light rather than blood volume. */
  static boolean isLight(String label) {
    return LIGHT.matcher(label.toUpperCase(Locale.ROOT)).matches();
  }

  /** 1 if the signal rises at systole, and -1 if it falls. */
  int sign() {
    return sign;
  }

  /** Weighs the latest block of the wave, which counts for less while the channel is distrusted. */
  void weigh(Trace wave, double trust) {
    long from = Math.max(0, wave.count() - BLOCK);
    double ofSlopes = Skewness.ofSlopes(wave, from, wave.count());
    double ofHeights = bounded(Skewness.ofHeights(wave, from, wave.count()));
    // The square keeps the slight skew that a baseline gives the heights from counting.
    double skewness = ofSlopes + ofHeights * Math.abs(ofHeights);
    if (Double.isFinite(skewness)) {
      double gain = Math.max(GAIN * Math.max(LEAST_TRUST, trust), 1.0 / (blocks + 1));
      skew += gain * (bounded(skewness) - skew);
      sign = sign * (skew + prior) < (blocks == 0 ? 0 : -HYSTERESIS) ? -sign : sign;
      blocks = Math.min(blocks + 1, (int) (1 / (GAIN * LEAST_TRUST)));
    }
  }

  private static double bounded(double skewness) {
    return Math.max(-MOST_SKEW, Math.min(MOST_SKEW, skewness));
  }

  @Override
  public void transfer(StateIo io) {
    skew = io.f64(skew);
    blocks = io.i32(blocks);
    sign = io.i32(sign);
  }
}
