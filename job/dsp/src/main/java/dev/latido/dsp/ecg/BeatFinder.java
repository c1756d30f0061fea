package dev.latido.dsp.ecg;

import dev.latido.dsp.state.Stateful;

/** Decides, once a step, where in the {@link Span} the QRS complexes are. */
interface BeatFinder extends Stateful {
  /** A complex is placed on its R peak, which is at most this many positions away. */
  int REACH = 8;

  /** About how far into the span a complex can be found. */
  int SIGHT = Span.LENGTH - 24;

  int NONE_IN_SIGHT = -1;

  /** Takes the complexes that are settled. */
  interface Found {
    /** {@code next} is where the following one seems to be so far, or {@link #NONE_IN_SIGHT}. */
    void at(int centre, int next);
  }

  /** How much signal it needs before it can decide on the first beats; at most 3.5 s. */
  double learningSeconds();

  /** Notes that the span has slid and holds a new block. */
  void advance();

  /**
   * Gives {@code found}, in order, the position of each new complex up to a little past the frame's
   * end. {@code from} is the end of the last frame that was settled.
   */
  void settle(int from, Found found);
}
