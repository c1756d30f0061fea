package dev.latido.dsp.motion;

import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.function.Consumer;

/** Tells the PPG analysis when the patient moves. It does not yet cancel the motion. */
@SuppressWarnings("UnusedVariable")
public final class MotionStage implements Stateful {
  static final double LOOK_AHEAD_SECONDS = 0.2;

  private final AccelerometerAnalysis accelerometer;
  private boolean moving;

  public MotionStage(
      MotionSettings settings, AccelerometerAnalysis accelerometer, double rateHz, int channels) {
    this.accelerometer = accelerometer;
  }

  /** Cleans one sample of each channel in place, with no delay. */
  public void next(double timeSeconds, double[] samples, Consumer<Result> out) {
    AccelerationRing ring = accelerometer.ring();
    long point = (long) Math.floor((timeSeconds + LOOK_AHEAD_SECONDS) * AccelerationRing.RATE_HZ);
    moving = ring != null && ring.stateAt(point) == AccelerationRing.MOVING;
  }

  public boolean moving() {
    return moving;
  }

  public double residualMotion() {
    return 0;
  }

  public Reading rate() {
    return Reading.ABSENT;
  }

  public Reading pulseRate(Reading fromIntervals) {
    return fromIntervals;
  }

  @Override
  public void transfer(StateIo io) {
    moving = io.bool(moving);
  }
}
