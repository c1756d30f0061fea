package dev.latido.dsp.motion;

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

  private final int axes;
  private final double samplesPerFrame;
  private final double shiftSeconds;

  /** One for each axis, or none if the stream is too slow to alias on the grid. */
  private final IirFilter[] lowPasses;

  private final ActivityMeter meter;
  private double previousX;
  private double previousY;
  private double previousZ;
  private boolean flowing;
  private double previousPosition;
  private long nextPoint;
  private long samples;
  private long frames;

  AccelerometerStream(StreamFormat format, MotionSettings settings) {
    double rateHz = format.rateHz();
    axes = format.channels();
    boolean aliases = rateHz > RATE_HZ;
    Biquad[] sections = aliases ? Butterworth.lowPass(4, CUTOFF_HZ, rateHz) : new Biquad[0];
    lowPasses = new IirFilter[aliases ? format.channels() : 0];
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
    float[] xs = channels[0];
    float[] ys = axes > 1 ? channels[1] : null;
    float[] zs = axes > 2 ? channels[2] : null;
    for (int i = from; i < to; i++) {
      double x = limited(xs[i]);
      double y = ys == null ? 0 : limited(ys[i]);
      double z = zs == null ? 0 : limited(zs[i]);
      if (Double.isNaN(x + y + z)) {
        flowing = false;
      } else {
        resample(x, y, z, (time.secondsAt((double) samples) + shiftSeconds) * RATE_HZ, ring);
      }
      samples++;
      if (samples >= (frames + 1) * samplesPerFrame) {
        frames++;
        out.accept(meter.closeFrame(time.secondsAt(frames * samplesPerFrame)));
      }
    }
  }

  /** NaN stays NaN. */
  private static double limited(double g) {
    return Math.abs(g) > MOST_G ? Math.copySign(MOST_G, g) : g;
  }

  private double lowPass(int axis, double g, boolean continues) {
    if (axis >= lowPasses.length) {
      return g;
    }
    if (!continues) {
      lowPasses[axis].settleAt(g);
    }
    return lowPasses[axis].next(g);
  }

  /** Writes the grid's points up to {@code position}, which is this sample's place on it. */
  private void resample(
      double rawX, double rawY, double rawZ, double position, AccelerationRing ring) {
    boolean continues = flowing && Math.abs(position - previousPosition) < RATE_HZ;
    double x = lowPass(0, rawX, continues);
    double y = lowPass(1, rawY, continues);
    double z = lowPass(2, rawZ, continues);
    if (!continues) {
      meter.settleAt(x, y, z);
      nextPoint = (long) Math.floor(position) + 1;
    }
    for (; (double) nextPoint <= position; nextPoint++) {
      double fraction = ((double) nextPoint - previousPosition) / (position - previousPosition);
      double pointX = previousX + fraction * (x - previousX);
      double pointY = previousY + fraction * (y - previousY);
      double pointZ = previousZ + fraction * (z - previousZ);
      ring.put(nextPoint, pointX, pointY, pointZ, meter.next(pointX, pointY, pointZ));
    }
    previousX = x;
    previousY = y;
    previousZ = z;
    previousPosition = position;
    flowing = true;
  }

  @Override
  public void transfer(StateIo io) {
    for (IirFilter lowPass : lowPasses) {
      lowPass.transfer(io);
    }
    meter.transfer(io);
    previousX = io.f64(previousX);
    previousY = io.f64(previousY);
    previousZ = io.f64(previousZ);
    flowing = io.bool(flowing);
    previousPosition = io.f64(previousPosition);
    nextPoint = io.i64(nextPoint);
    samples = io.i64(samples);
    frames = io.i64(frames);
  }
}
