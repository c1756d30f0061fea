package dev.latido.dsp.ecg;

import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/** One lead with its two bands, and how far each can be trusted in each block of the span. */
final class Lead implements Stateful {
  /** Between these contrasts a lead's quality rises from 0 to 1. Noise alone reaches 2. */
  private static final double HIDDEN_CONTRAST = 2;

  private static final double PERFECT_CONTRAST = 6;

  /** A narrow QRS has this much of its height in the high band too; a P wave has under 0.4. */
  private static final double SHARPNESS = 0.45;

  /** Under this contrast, noise in the low band spoils the comparing of slopes. */
  private static final double SWAY_CONTRAST = 4;

  private final LeadInput input;
  private final BandPasses bandPasses = new BandPasses();
  private final LeadBand low = new LeadBand(LeadBand.LOW);
  private final LeadBand high = new LeadBand(LeadBand.HIGH);

  Lead(double rateHz) {
    input = new LeadInput(rateHz);
  }

  LeadInput input() {
    return input;
  }

  LeadBand low() {
    return low;
  }

  LeadBand high() {
    return high;
  }

  float[] wave() {
    return input.wave();
  }

  /** Takes in the input's newest block. The envelopes are kept from a position of the last step. */
  void advance(int kept) {
    low.slide(kept / 2);
    high.slide(kept / 2);
    bandPasses.run(input.wave(), low, high);
    input.hum().closeBlock(input.wave());
  }

  /** Works out the trust in each block from {@code firstBlock} on. */
  void assess(int firstBlock) {
    low.assess(input, firstBlock);
    high.assess(input, firstBlock);
  }

  /** Learns the height of the beat at a position, unless this lead could not show it. */
  void noteBeat(int position) {
    if (!input.isMissing(position) && weight(position / Span.BLOCK) > 0) {
      low.noteBeat(position / 2);
      high.noteBeat(position / 2);
    }
  }

  /** Whether slow noise, as from a moving electrode, is what most hides the beats in a block. */
  boolean isSwaying(int block) {
    return low.contrast(block) < SWAY_CONTRAST && low.contrast(block) < high.contrast(block);
  }

  /** Whether the wave at a cell is too sharp for a P or T wave, and not merely by its noise. */
  boolean isSharp(int cell) {
    int block = cell / Span.BLOCK_CELLS;
    return high.heightAt(cell) - high.floor(block, block) > SHARPNESS * low.heightAt(cell);
  }

  /** The wave's peak-to-peak height within a QRS's width of a position. */
  float swingMillivolts(int position) {
    float[] wave = wave();
    float lowest = wave[position];
    float highest = lowest;
    for (int i = Math.max(0, position - Slopes.HALF); i < position + Slopes.HALF; i++) {
      lowest = Math.min(lowest, wave[i]);
      highest = Math.max(highest, wave[i]);
    }
    return highest - lowest;
  }

  /** The say that this lead has beside the others. */
  float weight(int block) {
    return low.weight(block) + high.weight(block);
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
    double contrast = Math.max(low.contrast(block), high.contrast(block));
    return (float) SoftThreshold.of(contrast, HIDDEN_CONTRAST, PERFECT_CONTRAST);
  }

  /**
   * Moves the wave and the envelopes from a position of the latest step on. It follows {@link
   * #transfer}, which leaves them out.
   */
  void transferSpan(StateIo io, int from) {
    // The wave has already slid on.
    int waveFrom = from - Span.BLOCK;
    io.ring(input.wave(), waveFrom, input.position() - waveFrom);
    io.ring(low.envelope(), from / 2, Span.CELLS - from / 2);
    io.ring(high.envelope(), from / 2, Span.CELLS - from / 2);
  }

  @Override
  public void transfer(StateIo io) {
    input.transfer(io);
    bandPasses.transfer(io);
    low.transfer(io);
    high.transfer(io);
  }
}
