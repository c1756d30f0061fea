package dev.latido.dsp.history;

import dev.latido.dsp.ecg.EcgFrame;
import dev.latido.dsp.state.StateIo;
import org.apiguardian.api.API;

/** The latest {@link EcgFrame}s. Their wave is the best lead in millivolts. */
@API(status = API.Status.STABLE)
public final class EcgFrames extends SignalFrames<EcgFrame> {
  private short[] microvolts = {};

  EcgFrames() {
    super(EcgFrame.BLANK, EcgFrame::transfer);
  }

  @Override
  void keepWave(EcgFrame frame, int at, int length) {
    if (microvolts.length != length) {
      microvolts = new short[length];
    }
    System.arraycopy(frame.waveMicrovolts(), 0, microvolts, at, frame.samples());
  }

  @Override
  float sample(int at) {
    return microvolts[at] / 1000f;
  }

  @Override
  public void transfer(StateIo io) {
    super.transfer(io);
    microvolts = io.sized(microvolts);
  }
}
