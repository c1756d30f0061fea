package dev.latido.dsp.rhythm;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/** Counts a window's beats and their patterns. A pattern that spans two windows counts once. */
final class BeatTally implements Stateful {
  private static final double PAUSE_SECONDS = 2;
  private static final int RUN_BEATS = 3;
  private static final int BIGEMINY_BEATS = 3;

  /** One kind of premature beat. */
  private static final class Kind implements Stateful {
    private int beats;
    private int couplets;
    private int runs;
    private int inRow;

    void add(boolean isOne) {
      couplets += !isOne && inRow == 2 ? 1 : 0;
      inRow = isOne ? Math.min(RUN_BEATS + 1, inRow + 1) : 0;
      runs += inRow == RUN_BEATS ? 1 : 0;
      beats += isOne ? 1 : 0;
    }

    RhythmVerdict.Premature counts() {
      return new RhythmVerdict.Premature(beats, couplets, runs);
    }

    void clear() {
      beats = 0;
      couplets = 0;
      runs = 0;
    }

    @Override
    public void transfer(StateIo io) {
      beats = io.i32(beats);
      couplets = io.i32(couplets);
      runs = io.i32(runs);
      inRow = io.i32(inRow);
    }
  }

  private final Kind ventricular = new Kind();
  private final Kind supraventricular = new Kind();
  private int beats;
  private int bigeminyBeats;
  private int pauses;
  private double longestPauseSeconds;

  /** The normal beats since the last premature one, and how many such have alternated. */
  private int normalInRow;

  private int alternations;

  /**
   * Counts a beat.
   *
   * @param seenSeconds the interval before it, or NaN if the signal could have hidden a beat there
   */
  void add(boolean isVentricular, boolean isSupraventricular, double seenSeconds) {
    beats++;
    ventricular.add(isVentricular);
    supraventricular.add(isSupraventricular);
    if (isVentricular || isSupraventricular) {
      alternations = normalInRow == 1 ? Math.min(BIGEMINY_BEATS + 1, alternations + 1) : 1;
      bigeminyBeats +=
          alternations == BIGEMINY_BEATS ? BIGEMINY_BEATS : alternations > BIGEMINY_BEATS ? 1 : 0;
      normalInRow = 0;
    } else {
      normalInRow = Math.min(2, normalInRow + 1);
    }
    if (seenSeconds >= PAUSE_SECONDS) {
      pauses++;
      longestPauseSeconds = Math.max(longestPauseSeconds, seenSeconds);
    }
  }

  RhythmVerdict.Counts counts() {
    return new RhythmVerdict.Counts(
        beats,
        ventricular.counts(),
        supraventricular.counts(),
        bigeminyBeats,
        pauses,
        pauses == 0 ? Double.NaN : longestPauseSeconds);
  }

  /** Begins the next window. */
  void clear() {
    ventricular.clear();
    supraventricular.clear();
    beats = 0;
    bigeminyBeats = 0;
    pauses = 0;
    longestPauseSeconds = 0;
  }

  @Override
  public void transfer(StateIo io) {
    ventricular.transfer(io);
    supraventricular.transfer(io);
    beats = io.i32(beats);
    bigeminyBeats = io.i32(bigeminyBeats);
    pauses = io.i32(pauses);
    longestPauseSeconds = io.f64(longestPauseSeconds);
    normalInRow = io.i32(normalInRow);
    alternations = io.i32(alternations);
  }
}
