package dev.latido.dsp.published;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/**
 * How far the peaks of a band stand out: mean(y³) / mean(y²)^1.5 of the upright signal, taken over
 * each 2.5 s and averaged. It does not depend on the band's gain. One narrow peak a beat raises it;
 * a second wave in each beat, ringing and noise lower it.
 */
final class Prominence implements Stateful {
  /** Holds a beat at 25 bpm. */
  static final double BLOCK_SECONDS = 2.5;

  private final int blockLength;
  private final int blocksRemembered;
  private int filled;
  private double squares;
  private double cubes;
  private int blocks;
  private double average;

  Prominence(double rateHz, int blocksRemembered) {
    this.blocksRemembered = blocksRemembered;
    blockLength = (int) (BLOCK_SECONDS * rateHz);
  }

  void add(double upright) {
    squares += upright * upright;
    cubes += upright * upright * upright;
    if (++filled < blockLength) {
      return;
    }
    double cubedRoot = squares * Math.sqrt(squares / filled);
    if (cubedRoot > 0) {
      blocks = Math.min(blocksRemembered, blocks + 1);
      average += (cubes / cubedRoot - average) / blocks;
    }
    filled = 0;
    squares = 0;
    cubes = 0;
  }

  double value() {
    return average;
  }

  @Override
  public void transfer(StateIo io) {
    filled = io.i32(filled);
    squares = io.f64(squares);
    cubes = io.f64(cubes);
    blocks = io.i32(blocks);
    average = io.f64(average);
  }
}
