package dev.latido.dsp.ecg;

import dev.latido.dsp.state.Stateful;
import java.util.function.IntConsumer;

/** Decides, once a step, where in the {@link Span} the QRS complexes are. */
interface BeatFinder extends Stateful {
  /** A complex is placed on its R peak, which is at most this many positions away. */
  int REACH = 8;

  /** How much signal it needs before it can decide on the first beats; at most 3.5 s. */
  double learningSeconds();

  /** Notes that the span has slid and holds a new block. */
  void advance();

  /**
   * Gives {@code found}, in order, the position of each new complex up to a little past the frame's
   * end. {@code from} is the end of the last frame that was settled.
   */
  void settle(int from, IntConsumer found);
}
