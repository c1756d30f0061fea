package dev.latido.dsp.pairing;

import dev.latido.dsp.history.Beats;
import dev.latido.dsp.history.History;
import dev.latido.dsp.history.Pulses;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.function.Consumer;

/**
 * Pairs each pulse with its beat through a delay that it learns. The source study takes the two
 * peaks as simultaneous, but the pulse arrives later, and a monitor's own delay can push it past
 * the next R wave. So the first guess is the nearest earlier beat, and {@link IntervalMatch} moves
 * it by whole beats when another beat's R-R intervals fit the P-P intervals better.
 */
public final class Pairing implements Stateful {
  /** No systolic peak follows its R wave sooner than this. */
  private static final double SHORTEST_ARRIVAL_SECONDS = 0.12;

  /** Two devices' clocks may be this far apart on the timeline. */
  public static final double CLOCK_OFFSET_SECONDS = 5;

  /** Covers the later pulse of an ectopic beat, and stays under half an interval. */
  private static final double TOLERANCE_SECONDS = 0.2;

  private static final double TOLERANCE_OF_INTERVAL = 0.45;
  private static final double DELAY_GAIN = 0.15;

  /** Each pair adds one to the trust in the delay, and each pulse without a beat takes one. */
  private static final int MOST_TRUST = 10;

  private static final int TRUST_TO_PUBLISH_AGAIN = 3;

  private final IntervalMatch match = new IntervalMatch();
  private double delaySeconds;
  private int trust;
  private boolean doubted;
  private double doneSeconds = Double.NEGATIVE_INFINITY;
  private double lastBeatSeconds = Double.NEGATIVE_INFINITY;
  private double lastPulseSeconds = Double.NEGATIVE_INFINITY;

  /** Pairs the pulses whose beats are all known. */
  public void tick(History history, boolean twoClocks, Consumer<Result> out) {
    double slack = twoClocks ? CLOCK_OFFSET_SECONDS : 0;
    pairUpTo(history.nowSeconds() - (twoClocks ? slack + 1 : 0), history, slack, out);
  }

  /** Pairs the pulses that were waiting for later beats. */
  public void flush(History history, boolean twoClocks, Consumer<Result> out) {
    pairUpTo(history.nowSeconds(), history, twoClocks ? CLOCK_OFFSET_SECONDS : 0, out);
  }

  private void pairUpTo(double seconds, History history, double slack, Consumer<Result> out) {
    Pulses pulses = history.pulses();
    int end = pulses.firstAfter(seconds);
    for (int i = pulses.firstAfter(doneSeconds); i < end; i++) {
      doneSeconds = pulses.time(i);
      pair(doneSeconds, pulses.interval(i), history.beats(), slack, out);
    }
  }

  /** Pairs the pulse that peaks {@code at} a time. */
  private void pair(double at, double ppSeconds, Beats beats, double slack, Consumer<Result> out) {
    int from = beats.firstAfter(at - Pair.LONGEST_ARRIVAL_SECONDS - slack);
    int to = beats.firstAfter(at + slack);
    if (from == to) {
      return;
    }
    if (trust == 0) {
      int guess = beats.firstAfter(at - SHORTEST_ARRIVAL_SECONDS) - 1;
      if (guess < from) {
        return;
      }
      delaySeconds = at - beats.time(guess);
      match.reset();
    }
    int index = nearest(beats, from, to, at - delaySeconds);
    double miss = at - delaySeconds - beats.time(index);
    if (Math.abs(miss) > tolerance(beats.interval(index))) {
      trust--;
      doubted |= trust == 0;
      return;
    }
    trust = Math.min(MOST_TRUST, trust + 1);
    doubted &= trust < TRUST_TO_PUBLISH_AGAIN;
    delaySeconds += Math.max(DELAY_GAIN, 1.0 / trust) * miss;
    int step = match.bestStep(ppSeconds, beats, index, from, to);
    if (step != 0) {
      index += step;
      delaySeconds = at - beats.time(index);
      lastPulseSeconds = Double.NEGATIVE_INFINITY;
    }
    if (!doubted) {
      publish(new Pair(beats.time(index), at, beats.interval(index), ppSeconds), out);
    }
  }

  private void publish(Pair pair, Consumer<Result> out) {
    if (pair.beatSeconds() <= lastBeatSeconds) {
      return;
    }
    double rr = pair.beatSeconds() - lastBeatSeconds;
    double pp = pair.pulseSeconds() - lastPulseSeconds;
    boolean followsLastPair =
        Math.abs(rr - pair.rrSeconds()) < SHORTEST_ARRIVAL_SECONDS
            && Math.abs(pp - pair.ppSeconds()) < SHORTEST_ARRIVAL_SECONDS;
    lastBeatSeconds = pair.beatSeconds();
    lastPulseSeconds = pair.pulseSeconds();
    out.accept(
        followsLastPair
            ? pair
            : new Pair(lastBeatSeconds, lastPulseSeconds, Double.NaN, Double.NaN));
  }

  private static double tolerance(double rrSeconds) {
    return Double.isNaN(rrSeconds)
        ? TOLERANCE_SECONDS
        : Math.min(TOLERANCE_SECONDS, TOLERANCE_OF_INTERVAL * rrSeconds);
  }

  private static int nearest(Beats beats, int from, int to, double seconds) {
    int after = Math.max(from, Math.min(to - 1, beats.firstAfter(seconds)));
    int before = Math.max(from, after - 1);
    double early = Math.abs(seconds - beats.time(before));
    return early <= Math.abs(beats.time(after) - seconds) ? before : after;
  }

  @Override
  public void transfer(StateIo io) {
    match.transfer(io);
    delaySeconds = io.f64(delaySeconds);
    trust = io.i32(trust);
    doubted = io.bool(doubted);
    doneSeconds = io.f64(doneSeconds);
    lastBeatSeconds = io.f64(lastBeatSeconds);
    lastPulseSeconds = io.f64(lastPulseSeconds);
  }
}
