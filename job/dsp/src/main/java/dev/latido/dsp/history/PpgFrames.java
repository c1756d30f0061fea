package dev.latido.dsp.history;

import dev.latido.dsp.ppg.PpgFrame;
import dev.latido.dsp.state.StateIo;

/** The latest {@link PpgFrame}s. Their wave is the cleaned one, systole up. */
public final class PpgFrames extends SignalFrames<PpgFrame> {
  private float[] samples = {};

  PpgFrames() {
    super(PpgFrame.BLANK, PpgFrame::transfer);
  }

  @Override
  void keepWave(PpgFrame frame, int at, int length) {
    if (samples.length != length) {
      samples = new float[length];
    }
    System.arraycopy(frame.wave(), 0, samples, at, frame.samples());
  }

  @Override
  float sample(int at) {
    return samples[at];
  }

  @Override
  public void transfer(StateIo io) {
    super.transfer(io);
    samples = io.sized(samples);
  }
}
