package dev.latido.dsp.motion;

import dev.latido.dsp.state.StateIo;
import java.util.Arrays;

/**
 * Mixes two filters that adapt on their own as {@code λ y₁ + (1-λ) y₂}. The logit of λ descends the
 * gradient of the mixture's squared error, normalised by the power of {@code y₁ - y₂}. One λ serves
 * all channels, so that they are cleaned alike.
 */
final class ConvexCanceller implements Canceller {
  /** Moves the mixture from one filter to a clearly better one in a few seconds. */
  private static final double LOGITS_PER_SECOND = 10;

  /** Keeps λ within 2% of its ends, where its gradient would vanish. */
  private static final double MOST_LOGIT = 4;

  private static final double POWER_SECONDS = 2;

  private final Canceller first;
  private final Canceller second;
  private final double step;
  private final RunningPower[] differencePowers;
  private final double[] others;
  private double logit;

  ConvexCanceller(Canceller first, Canceller second, double rateHz, int channels) {
    this.first = first;
    this.second = second;
    step = LOGITS_PER_SECOND / (rateHz * channels);
    others = new double[channels];
    differencePowers = new RunningPower[channels];
    Arrays.setAll(differencePowers, channel -> new RunningPower(POWER_SECONDS, rateHz));
  }

  @Override
  public void prefer(int axis) {
    first.prefer(axis);
    second.prefer(axis);
  }

  @Override
  public void next(double[] axes, double[] waves, boolean adapt, double[] artefacts) {
    first.next(axes, waves, adapt, artefacts);
    second.next(axes, waves, adapt, others);
    double share = 1 / (1 + StrictMath.exp(-logit));
    double descent = 0;
    for (int channel = 0; channel < waves.length; channel++) {
      double difference = artefacts[channel] - others[channel];
      artefacts[channel] = others[channel] + share * difference;
      double error = waves[channel] - artefacts[channel];
      if (adapt && Double.isFinite(error)) {
        differencePowers[channel].add(difference * difference);
        descent += error * difference / differencePowers[channel].mean();
      }
    }
    logit += step * share * (1 - share) * descent;
    logit = Math.max(-MOST_LOGIT, Math.min(MOST_LOGIT, logit));
  }

  @Override
  public void transfer(StateIo io) {
    first.transfer(io);
    second.transfer(io);
    for (RunningPower power : differencePowers) {
      power.transfer(io);
    }
    logit = io.f64(logit);
  }
}
