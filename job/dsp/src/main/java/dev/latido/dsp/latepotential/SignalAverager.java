package dev.latido.dsp.latepotential;

import dev.latido.dsp.ecg.Beat;
import dev.latido.dsp.latepotential.MainsCanceller.Quiet;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.ArrayDeque;
import java.util.Arrays;

/**
 * Gathers the beats of one study into an average.
 *
 * <p>When a beat is announced depends on the size of the blocks. So each is looked at a fixed time
 * after its R peak, by when it has always been announced.
 */
final class SignalAverager implements Stateful {
  /** A beat is found within 1.5 s, and announced after a block of up to 1 s. */
  private static final double LAG_SECONDS = 2.6;

  /** The beats of a stream's first seconds are announced later than that, and are left out. */
  private static final double WARM_UP_SECONDS = 3;

  /** A study gives up when it has had time for the most beats at 30 bpm. */
  private static final double SECONDS_A_BEAT = 2;

  private static final int MOST_WAITING = 32;

  /** Mains is measured from the end of one beat's tail up to the next one's P wave. */
  private static final int TAIL_ENDS_MS = 150;

  private static final int P_WAVE_STARTS_MS = 250;
  private static final int STRETCH_BEFORE_MS = 900;
  private static final int EDGE_MS = 8;
  private static final SincKernel SHIFT = SincKernel.of(0.5, EDGE_MS - 1);

  /** A beat sooner than this share of the usual interval is ectopic. Breathing does less. */
  private static final double PREMATURE = 0.7;

  private static final double INTERVAL_ADAPTATION = 0.2;

  /**
   * The average starts anew when it has refused more beats in a row than this and than it holds.
   */
  private static final int PATIENCE = 4;

  private record Announced(long index, double rrSeconds, boolean normal) {
    static final Announced BLANK = new Announced(0, 0, false);

    Announced transfer(StateIo io) {
      return new Announced(io.i64(index), io.f64(rrSeconds), io.bool(normal));
    }
  }

  private final LatePotentialSettings settings;
  private final long lag;
  private final long warmUp;
  private final long longest;
  private final int stretchAfterMs;
  private final LeadRing ring;
  private final MainsCanceller mains = new MainsCanceller();
  private final ArrayDeque<Announced> waiting = new ArrayDeque<>();
  private BeatSums sums;
  private int seen;
  private int refusedInARow;
  private double usualRrSeconds;

  SignalAverager(LatePotentialSettings settings, double rateHz) {
    this.settings = settings;
    lag = Math.round(LAG_SECONDS * rateHz);
    warmUp = Math.round(WARM_UP_SECONDS * rateHz);
    longest = warmUp + lag + Math.round(SECONDS_A_BEAT * settings.maxBeats() * rateHz);
    stretchAfterMs = settings.windowAfterMs() + Alignment.REACH_MS + EDGE_MS;
    ring = new LeadRing(LAG_SECONDS + STRETCH_BEFORE_MS / 1e3, rateHz);
    sums = new BeatSums(settings);
  }

  /** Takes a sample of each lead in millivolts, and returns whether the study is now complete. */
  boolean next(float x, float y, float z) {
    ring.add(x, y, z);
    if (!waiting.isEmpty() && waiting.getFirst().index + lag <= ring.count()) {
      consider(waiting.removeFirst());
      return isComplete();
    }
    return ring.count() >= longest;
  }

  /** Announces a beat whose R peak is at this sample, counted from the study's first. */
  void onBeat(Beat beat, long index) {
    boolean inOrder = waiting.isEmpty() || index > waiting.getLast().index;
    if (index >= warmUp && index + lag > ring.count() && inOrder && waiting.size() < MOST_WAITING) {
      waiting.add(new Announced(index, beat.rrSeconds(), beat.label() == Beat.Label.NORMAL));
    }
  }

  /** Looks at the beats still waiting, since no more samples will come. */
  void finish() {
    while (!waiting.isEmpty()
        && !isComplete()
        && ring.reaches(waiting.getFirst().index, stretchAfterMs)) {
      consider(waiting.removeFirst());
    }
  }

  AveragedBeat average() {
    return new AveragedBeat(
        sums.mean(),
        settings.windowBeforeMs(),
        sums.variance(),
        sums.beats(),
        seen - sums.beats(),
        ring.stepMicrovolts(),
        mains.foundHz());
  }

  private boolean isComplete() {
    boolean quiet = sums.expectedNoiseMicrovolts() <= settings.targetNoiseMicrovolts();
    return sums.beats() >= (quiet ? settings.minBeats() : settings.maxBeats());
  }

  private void consider(Announced beat) {
    seen++;
    boolean premature = beat.rrSeconds < PREMATURE * usualRrSeconds;
    if (beat.rrSeconds > 0) {
      double rr = Math.min(beat.rrSeconds, SECONDS_A_BEAT);
      usualRrSeconds += (usualRrSeconds == 0 ? 1 : INTERVAL_ADAPTATION) * (rr - usualRrSeconds);
    }
    double[][] stretch =
        beat.normal && !premature
            ? ring.stretch(beat.index, STRETCH_BEFORE_MS, stretchAfterMs)
            : null;
    if (stretch == null) {
      return;
    }
    cancelMains(stretch, beat.rrSeconds);
    if (refusedInARow > Math.max(PATIENCE, sums.beats())) {
      sums = new BeatSums(settings);
    }
    refusedInARow = alignAndAdd(stretch) ? 0 : refusedInARow + 1;
  }

  private void cancelMains(double[][] stretch, double rrSeconds) {
    int peak = STRETCH_BEFORE_MS;
    int previous = rrSeconds > 0 ? peak - (int) Math.min(2 * peak, 1000 * rrSeconds) : peak;
    mains.cancel(
        stretch,
        new Quiet(Math.max(EDGE_MS, previous + TAIL_ENDS_MS), peak - P_WAVE_STARTS_MS),
        new Quiet(peak + TAIL_ENDS_MS, peak + settings.windowAfterMs()));
  }

  private boolean alignAndAdd(double[][] stretch) {
    if (sums.beats() == 0) {
      return sums.add(cut(stretch, Alignment.centreOf(stretch, STRETCH_BEFORE_MS)));
    }
    double[][] template = sums.mean();
    int centre = settings.windowBeforeMs();
    LatePotentialSettings.Lead lead = settings.alignmentLead();
    double[][] beat =
        cut(stretch, Alignment.match(stretch, STRETCH_BEFORE_MS, template, centre, lead));
    return Alignment.correlation(beat, template, centre, lead) >= settings.minCorrelation()
        && sums.add(beat);
  }

  private double[][] cut(double[][] stretch, double centre) {
    int before = settings.windowBeforeMs();
    return Arrays.stream(stretch)
        .map(lead -> SHIFT.read(lead, centre - before, 1, before + settings.windowAfterMs()))
        .toArray(double[][]::new);
  }

  @Override
  public void transfer(StateIo io) {
    ring.transfer(io);
    mains.transfer(io);
    io.items(waiting, Announced.BLANK, Announced::transfer);
    sums.transfer(io);
    seen = io.i32(seen);
    refusedInARow = io.i32(refusedInARow);
    usualRrSeconds = io.f64(usualRrSeconds);
  }
}
