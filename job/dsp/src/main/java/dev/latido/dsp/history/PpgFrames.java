package dev.latido.dsp.history;

import dev.latido.dsp.ppg.PpgFrame;
import dev.latido.dsp.state.StateIo;
import org.apiguardian.api.API;

/** The latest {@link PpgFrame}s. Their wave is the cleaned one, systole up. */
@API(status = API.Status.STABLE)
public final class PpgFrames extends SignalFrames<PpgFrame> {
  private static final int HALF_A_STEP = 1 << (Short.SIZE - 1);

  /** The upper half of each float. That is within 0.4%, and the wave is only shown. */
  private short[] samples = {};

  PpgFrames() {
    super(PpgFrame.BLANK, PpgFrame::transfer);
  }

  @Override
  void keepWave(PpgFrame frame, int at, int length) {
    if (samples.length != length) {
      samples = new short[length];
    }
    float[] wave = frame.wave();
    for (int i = 0; i < wave.length; i++) {
      samples[at + i] = (short) ((Float.floatToRawIntBits(wave[i]) + HALF_A_STEP) >> Short.SIZE);
    }
  }

  @Override
  float sample(int at) {
    return Float.intBitsToFloat(samples[at] << Short.SIZE);
  }

  @Override
  public void transfer(StateIo io) {
    super.transfer(io);
    samples = io.sized(samples);
  }
}
