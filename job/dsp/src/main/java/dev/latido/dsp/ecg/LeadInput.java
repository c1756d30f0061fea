package dev.latido.dsp.ecg;

import dev.latido.dsp.filter.Biquad;
import dev.latido.dsp.filter.Butterworth;
import dev.latido.dsp.signal.Shared;
import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;

/**
 * Brings one lead to the working rate without mains or baseline, and marks where it is missing,
 * still or at the converter's limit. The low-pass is a six-pole Butterworth with two pairs of its
 * zeros moved to 50 and 60 Hz, so neither mains frequency needs a setting.
 */
final class LeadInput implements Stateful {
  /** Keeps the QRS, and fits under half of the lowest input rate. */
  private static final double LOW_PASS_HZ = 40;

  /** The usual corner for rhythm monitoring: a heart rate of 40 a minute. */
  private static final double HIGH_PASS_HZ = 0.67;

  /** Fewer missing samples than this cannot hide a QRS, and are bridged by the last value. */
  private static final double BRIDGED_SECONDS = 0.04;

  /** Beyond any converter's counts; such a sample is taken as missing. */
  private static final float LARGEST_SAMPLE = 1e8f;

  /** A lead that stands still this far from its usual level is at the converter's limit. */
  private static final double RAIL_MILLIVOLTS = 1;

  private static final double USUAL_LEVEL_GAIN = 1 / (4 * Span.RATE_HZ);

  /** Longer than the stillest stretch between two beats at 25 a minute. */
  private static final int FLAT_BLOCKS = 5;

  /** Longer than the clipped tip of a tall QRS. */
  private static final int CLIPPED_SAMPLES = Span.samples(0.15);

  /** Keeps decaying filter states out of the subnormal range, where arithmetic is slow. */
  private static final double FLOOR = 1e-15;

  private static final Biquad HIGH_PASS = Butterworth.highPass(2, HIGH_PASS_HZ, Span.RATE_HZ)[0];
  private static final Shared<Double, LowPass> LOW_PASSES = new Shared<>(LowPass::forRate);

  /** Three sections with numerators 1 + b/z + 1/z², and their delay in input samples. */
  private record LowPass(Biquad first, Biquad second, Biquad third, double gain, double delay) {
    static LowPass forRate(double rateHz) {
      Biquad[] poles = Butterworth.lowPass(6, LOW_PASS_HZ, rateHz);
      double[] zerosHz = {50, 60, rateHz / 2};
      Biquad[] sections = new Biquad[poles.length];
      double gain = 1;
      double delay = 0;
      for (int i = 0; i < poles.length; i++) {
        double a1 = poles[i].a1();
        double a2 = poles[i].a2();
        sections[i] = new Biquad(1, -2 * Math.cos(2 * Math.PI * zerosHz[i] / rateHz), 1, a1, a2);
        gain /= sections[i].steadyGain();
        delay += 1 - (a1 + 2 * a2) / (1 + a1 + a2);
      }
      return new LowPass(sections[0], sections[1], sections[2], gain, delay);
    }
  }

  private final LowPass lowPass;
  private final double inputsPerSample;
  private final int bridgedInputs;

  private final float[] wave = new float[Span.LENGTH];
  private final Marks missing = new Marks(true);
  private final Marks still = new Marks(true);
  private final Marks railed = new Marks(false);

  /** Six low-pass delays, its last four outputs, and two high-pass delays. */
  private final double[] delays = new double[12];

  /** How far the next working sample lies after the third newest input, in inputs. */
  private double ahead;

  private int position = Span.NEWEST_BLOCK + Span.FRAME_END % Span.BLOCK;
  private int missingInputs;
  private double offset;
  private double held;
  private double heldAtLastSample;
  private double usualLevel;

  LeadInput(double rateHz) {
    lowPass = LOW_PASSES.get(rateHz);
    inputsPerSample = rateHz / Span.RATE_HZ;
    bridgedInputs = (int) (BRIDGED_SECONDS * rateHz);
    ahead = lowPass.delay + 3;
    missingInputs = bridgedInputs + 1;
    for (int before = Span.NEWEST_BLOCK; before < position; before++) {
      missing.set(before);
      still.set(before);
    }
  }

  /** Takes samples until the newest block is full, and returns the index of the first not taken. */
  int fill(float[] input, int from, int to) {
    int next = run(input, from, to);
    while (next < to && !isFull()) {
      restartAt(input[next]);
      next = run(input, next, to);
    }
    return next;
  }

  /** After a hole the filters start from rest at the new level, so that they do not ring. */
  private void restartAt(double sample) {
    Arrays.fill(delays, 0);
    offset = sample;
    usualLevel = sample;
    missingInputs = 0;
  }

  /**
   * Like {@link #fill}, but stops at a sample that ends a hole. This is the ECG's costliest loop,
   * so it works on local copies of the state.
   */
  private int run(float[] input, int from, int to) {
    double first1 = delays[0];
    double first2 = delays[1];
    double second1 = delays[2];
    double second2 = delays[3];
    double third1 = delays[4];
    double third2 = delays[5];
    double a = delays[6];
    double b = delays[7];
    double c = delays[8];
    double d = delays[9];
    double high1 = delays[10];
    double high2 = delays[11];
    double ahead = this.ahead;
    double held = this.held;
    LowPass filter = lowPass;
    int next = from;
    while (position < Span.LENGTH) {
      if (ahead < 1) {
        double x = HIGH_PASS.b0() * Cubic.between(a, b, c, d, ahead);
        double y = x + high1;
        high1 = high2 - (x + x) - HIGH_PASS.a1() * y;
        high2 = x + FLOOR - HIGH_PASS.a2() * y;
        emit(y, held);
        ahead += inputsPerSample;
        continue;
      }
      if (next == to) {
        break;
      }
      if (Math.abs(input[next]) <= LARGEST_SAMPLE) {
        if (missingInputs > bridgedInputs) {
          break;
        }
        missingInputs = 0;
        held = input[next];
      } else if (missingInputs <= bridgedInputs) {
        missingInputs++;
      }
      next++;
      ahead--;
      a = b;
      b = c;
      c = d;
      double x = (held - offset) * filter.gain + FLOOR;
      double y = x + first1;
      first1 = filter.first.b1() * x + first2 - filter.first.a1() * y;
      first2 = x - filter.first.a2() * y;
      double z = y + second1;
      second1 = filter.second.b1() * y + second2 - filter.second.a1() * z;
      second2 = y - filter.second.a2() * z;
      d = z + third1;
      third1 = filter.third.b1() * z + third2 - filter.third.a1() * d;
      third2 = z - filter.third.a2() * d;
    }
    delays[0] = first1;
    delays[1] = first2;
    delays[2] = second1;
    delays[3] = second2;
    delays[4] = third1;
    delays[5] = third2;
    delays[6] = a;
    delays[7] = b;
    delays[8] = c;
    delays[9] = d;
    delays[10] = high1;
    delays[11] = high2;
    this.ahead = ahead;
    this.held = held;
    return next;
  }

  private void emit(double millivolts, double held) {
    wave[position] = (float) millivolts;
    if (held == heldAtLastSample) {
      markStill(held);
    }
    heldAtLastSample = held;
    usualLevel += USUAL_LEVEL_GAIN * (held + FLOOR - usualLevel);
    position++;
  }

  private void markStill(double held) {
    still.set(position);
    if (missingInputs > bridgedInputs) {
      missing.set(position);
    } else if (Math.abs(held - usualLevel) > RAIL_MILLIVOLTS) {
      railed.set(position);
    }
  }

  boolean isFull() {
    return position == Span.LENGTH;
  }

  /** Fills the newest block with missing samples, once the stream has ended. */
  void pad() {
    float[] missingSample = {Float.NaN};
    while (!isFull()) {
      fill(missingSample, 0, 1);
    }
  }

  void slide() {
    System.arraycopy(wave, Span.BLOCK, wave, 0, Span.NEWEST_BLOCK);
    missing.slide();
    still.slide();
    railed.slide();
    position = Span.NEWEST_BLOCK;
  }

  /** Millivolts at each position of the span. */
  float[] wave() {
    return wave;
  }

  boolean isMissing(int at) {
    return missing.isSet(at);
  }

  boolean isMissingBetween(int from, int to) {
    return missing.anyBetween(from, to);
  }

  /** Whether the half second before {@code end} can show a beat. */
  boolean isLiveBefore(int end) {
    return still.countBefore(end) < Span.BLOCK;
  }

  /** What ails the half second before {@code end}, apart from noise. */
  SignalStatus statusBefore(int end) {
    if (missing.countBefore(end) > Span.BLOCK / 2) {
      return SignalStatus.MISSING;
    }
    boolean flat = !isLiveBefore(end);
    for (int block = 0; flat && block < FLAT_BLOCKS; block++) {
      flat = !isLiveBefore(Math.max(Span.BLOCK, end + (1 - block) * Span.BLOCK));
    }
    if (flat) {
      return SignalStatus.FLAT;
    }
    return railed.countBefore(end) >= CLIPPED_SAMPLES ? SignalStatus.CLIPPED : SignalStatus.USABLE;
  }

  @Override
  public void transfer(StateIo io) {
    io.floats(wave);
    missing.transfer(io);
    still.transfer(io);
    railed.transfer(io);
    io.doubles(delays);
    ahead = io.f64(ahead);
    position = io.i32(position);
    missingInputs = io.i32(missingInputs);
    offset = io.f64(offset);
    held = io.f64(held);
    heldAtLastSample = io.f64(heldAtLastSample);
    usualLevel = io.f64(usualLevel);
  }
}
