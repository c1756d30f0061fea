package dev.latido.dsp.systole;

import dev.latido.dsp.filter.Butterworth;
import dev.latido.dsp.filter.IirFilter;
import dev.latido.dsp.state.StateIo;
import java.util.function.DoubleConsumer;

/** Takes the DC level and the baseline off the wave, for a detector that works on its height. */
public final class Levelled implements SystoleDetector {
  private static final double CUTOFF_HZ = 0.5;

  private final IirFilter highPass = new IirFilter(Butterworth.highPass(1, CUTOFF_HZ, RATE_HZ));
  private final SystoleDetector detector;
  private boolean started;

  public Levelled(SystoleDetector detector) {
    this.detector = detector;
  }

  @Override
  public void next(double sample, DoubleConsumer peaks) {
    if (!started) {
      highPass.settleAt(sample);
      started = true;
    }
    detector.next(highPass.next(sample), peaks);
  }

  @Override
  public void finish(DoubleConsumer peaks) {
    detector.finish(peaks);
  }

  @Override
  public void transfer(StateIo io) {
    highPass.transfer(io);
    detector.transfer(io);
    started = io.bool(started);
  }
}
