package dev.latido.dsp.ecg;

import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/** One lead with its two bands, and how far each can be trusted in each block of the span. */
final class Lead implements Stateful {
  /** Beats this many times above the floor are plain to see; more earns no more trust. */
  private static final double CLEAR_CONTRAST = 10;

  private static final double OWN_FLOOR = 0.6;
  private static final double POWER = 3;

  /** Between these contrasts a lead's quality rises from 0 to 1. Noise alone reaches 2. */
  private static final double HIDDEN_CONTRAST = 2;

  private static final double PERFECT_CONTRAST = 6;

  private final LeadInput input;
  private final Band low = new Band(Band.LOW);
  private final Band high = new Band(Band.HIGH);

  Lead(double rateHz) {
    input = new LeadInput(rateHz);
  }

  LeadInput input() {
    return input;
  }

  Band low() {
    return low;
  }

  Band high() {
    return high;
  }

  float[] wave() {
    return input.wave();
  }

  /** Takes in the input's newest block. */
  void advance() {
    low.advance(input.wave());
    high.advance(input.wave());
  }

  /** How many times a beat stands above the floor around a block; 0 where the lead is dead. */
  double contrast(Band band, int block) {
    if (!input.isLiveBefore((block + 1) * Span.BLOCK)) {
      return 0;
    }
    float around = band.floor(Math.max(0, block - 1), Math.min(Span.BLOCKS - 1, block + 1));
    float own = (float) OWN_FLOOR * band.floor(block, block);
    return band.level() / (around > own ? around : own);
  }

  /** The say that a band of this contrast has beside the others. */
  static double weight(double contrast) {
    double capped = contrast < CLEAR_CONTRAST ? contrast : CLEAR_CONTRAST;
    return Math.pow(capped, POWER);
  }

  double weight(int block) {
    return weight(contrast(low, block)) + weight(contrast(high, block));
  }

  /** From 0 to 1: how plainly a beat would show in this block, whether or not there is one. */
  float quality(int block) {
    SignalStatus status = input.statusBefore((block + 1) * Span.BLOCK);
    if (status != SignalStatus.USABLE) {
      return 0;
    }
    if (!input.isLiveBefore((block + 1) * Span.BLOCK)) {
      return 1;
    }
    double contrast = Math.max(contrast(low, block), contrast(high, block));
    return (float) Ramp.of(contrast, HIDDEN_CONTRAST, PERFECT_CONTRAST);
  }

  @Override
  public void transfer(StateIo io) {
    input.transfer(io);
    low.transfer(io);
    high.transfer(io);
  }
}
