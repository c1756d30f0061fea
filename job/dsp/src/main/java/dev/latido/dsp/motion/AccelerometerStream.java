package dev.latido.dsp.motion;

import static dev.latido.dsp.motion.AccelerationRing.AXES;
import static dev.latido.dsp.motion.AccelerationRing.RATE_HZ;

import dev.latido.dsp.filter.Biquad;
import dev.latido.dsp.filter.Butterworth;
import dev.latido.dsp.filter.IirFilter;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;
import java.util.function.Consumer;

/** Resamples one unbroken accelerometer stream onto the grid, and emits its frames. */
final class AccelerometerStream implements Stateful {
  /** Motion that reaches a PPG lies under 12 Hz. */
  private static final double CUTOFF_HZ = 15;

  /** The delay of a 4-pole Butterworth low-pass well under its cut-off. */
  private static final double FILTER_SECONDS = 2.613 / (2 * Math.PI * CUTOFF_HZ);

  /** No worn sensor reads more, so a wilder value is a fault that must not linger in a filter. */
  private static final double MOST_G = 32;

  private final double samplesPerFrame;
  private final double shiftSeconds;
  private final IirFilter[] lowPasses;
  private final ActivityMeter meter;
  private final double[] previous = new double[AXES];
  private final double[] current = new double[AXES];
  private final double[] between = new double[AXES];
  private boolean flowing;
  private double previousPosition;
  private long nextPoint;
  private long samples;
  private long frames;

  AccelerometerStream(StreamFormat format, MotionSettings settings) {
    double rateHz = format.rateHz();
    boolean aliases = rateHz > RATE_HZ;
    Biquad[] sections = aliases ? Butterworth.lowPass(4, CUTOFF_HZ, rateHz) : new Biquad[0];
    lowPasses = new IirFilter[format.channels()];
    Arrays.setAll(lowPasses, axis -> new IirFilter(sections));
    meter = new ActivityMeter(settings.thresholdG());
    samplesPerFrame = Frame.SECONDS * rateHz;
    // A slow sensor's next sample may lie beyond the lead. Stamping it late keeps the look-ahead
    // inside what has surely arrived, and the canceller's taps absorb the shift.
    double spareSeconds = AccelerometerAnalysis.LEAD_SECONDS - MotionStage.WARNING_SECONDS;
    double neededSeconds = 1.05 / rateHz + 1 / RATE_HZ;
    shiftSeconds = Math.max(aliases ? -FILTER_SECONDS : 0, neededSeconds - spareSeconds);
  }

  void accept(
      float[][] channels,
      int from,
      int to,
      Timebase time,
      AccelerationRing ring,
      Consumer<Result> out) {
    for (int i = from; i < to; i++) {
      if (isComplete(channels, i)) {
        resample(channels, i, (time.secondsAt((double) samples) + shiftSeconds) * RATE_HZ, ring);
      } else {
        flowing = false;
      }
      samples++;
      if (samples >= (frames + 1) * samplesPerFrame) {
        frames++;
        out.accept(meter.closeFrame(time.secondsAt(frames * samplesPerFrame)));
      }
    }
  }

  private boolean isComplete(float[][] channels, int i) {
    for (int axis = 0; axis < AXES && axis < lowPasses.length; axis++) {
      if (Float.isNaN(channels[axis][i])) {
        return false;
      }
    }
    return true;
  }

  /** Writes the grid's points up to {@code position}, which is this sample's place on it. */
  private void resample(float[][] channels, int i, double position, AccelerationRing ring) {
    boolean continues = flowing && Math.abs(position - previousPosition) < RATE_HZ;
    for (int axis = 0; axis < AXES && axis < lowPasses.length; axis++) {
      double g = channels[axis][i];
      g = Math.abs(g) < MOST_G ? g : Math.copySign(MOST_G, g);
      if (!continues) {
        lowPasses[axis].settleAt(g);
      }
      current[axis] = lowPasses[axis].next(g);
    }
    if (!continues) {
      meter.settleAt(current);
      nextPoint = (long) Math.floor(position) + 1;
    }
    for (; (double) nextPoint <= position; nextPoint++) {
      double fraction = ((double) nextPoint - previousPosition) / (position - previousPosition);
      for (int axis = 0; axis < AXES; axis++) {
        between[axis] = previous[axis] + fraction * (current[axis] - previous[axis]);
      }
      ring.put(nextPoint, between, meter.next(between));
    }
    for (int axis = 0; axis < AXES; axis++) {
      previous[axis] = current[axis];
    }
    previousPosition = position;
    flowing = true;
  }

  @Override
  public void transfer(StateIo io) {
    for (IirFilter lowPass : lowPasses) {
      lowPass.transfer(io);
    }
    meter.transfer(io);
    io.doubles(previous);
    flowing = io.bool(flowing);
    previousPosition = io.f64(previousPosition);
    nextPoint = io.i64(nextPoint);
    samples = io.i64(samples);
    frames = io.i64(frames);
  }
}
