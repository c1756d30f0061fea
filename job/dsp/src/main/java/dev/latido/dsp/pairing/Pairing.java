package dev.latido.dsp.pairing;

import dev.latido.dsp.ecg.Beat;
import dev.latido.dsp.history.History;
import dev.latido.dsp.history.Recent;
import dev.latido.dsp.ppg.Pulse;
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
    Recent<Pulse> pulses = history.pulses();
    int end = pulses.firstAfter(seconds);
    for (int i = pulses.firstAfter(doneSeconds); i < end; i++) {
      doneSeconds = pulses.get(i).timeSeconds();
      pair(pulses.get(i), history.beats(), slack, out);
    }
  }

  private void pair(Pulse pulse, Recent<Beat> beats, double slack, Consumer<Result> out) {
    double at = pulse.timeSeconds();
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
      delaySeconds = at - beats.get(guess).timeSeconds();
      match.reset();
    }
    int index = nearest(beats, from, to, at - delaySeconds);
    double miss = at - delaySeconds - beats.get(index).timeSeconds();
    if (Math.abs(miss) > tolerance(beats.get(index))) {
      trust--;
      doubted |= trust == 0;
      return;
    }
    trust = Math.min(MOST_TRUST, trust + 1);
    doubted &= trust < TRUST_TO_PUBLISH_AGAIN;
    delaySeconds += Math.max(DELAY_GAIN, 1.0 / trust) * miss;
    int step = match.bestStep(pulse.ppSeconds(), beats, index, from, to);
    if (step != 0) {
      index += step;
      delaySeconds = at - beats.get(index).timeSeconds();
      lastPulseSeconds = Double.NEGATIVE_INFINITY;
    }
    if (!doubted) {
      publish(beats.get(index), pulse, out);
    }
  }

  private void publish(Beat beat, Pulse pulse, Consumer<Result> out) {
    if (beat.timeSeconds() <= lastBeatSeconds) {
      return;
    }
    double rr = beat.timeSeconds() - lastBeatSeconds;
    double pp = pulse.timeSeconds() - lastPulseSeconds;
    boolean followsLastPair =
        Math.abs(rr - beat.rrSeconds()) < SHORTEST_ARRIVAL_SECONDS
            && Math.abs(pp - pulse.ppSeconds()) < SHORTEST_ARRIVAL_SECONDS;
    lastBeatSeconds = beat.timeSeconds();
    lastPulseSeconds = pulse.timeSeconds();
    out.accept(
        new Pair(
            lastBeatSeconds,
            lastPulseSeconds,
            followsLastPair ? beat.rrSeconds() : Double.NaN,
            followsLastPair ? pulse.ppSeconds() : Double.NaN));
  }

  private static double tolerance(Beat beat) {
    return Double.isNaN(beat.rrSeconds())
        ? TOLERANCE_SECONDS
        : Math.min(TOLERANCE_SECONDS, TOLERANCE_OF_INTERVAL * beat.rrSeconds());
  }

  private static int nearest(Recent<Beat> beats, int from, int to, double seconds) {
    int after = Math.max(from, Math.min(to - 1, beats.firstAfter(seconds)));
    int before = Math.max(from, after - 1);
    double early = Math.abs(seconds - beats.get(before).timeSeconds());
    return early <= Math.abs(beats.get(after).timeSeconds() - seconds) ? before : after;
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
