package dev.latido.dsp.ecg;

import dev.latido.dsp.filter.Biquad;
import dev.latido.dsp.filter.Butterworth;
import dev.latido.dsp.signal.Shared;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;

/**
 * Brings one lead to the working rate without mains or baseline. The low-pass is a six-pole
 * Butterworth with two pairs of its zeros moved to 50 and 60 Hz, so neither mains frequency needs a
 * setting. These are the ECG's costliest loops, so they work on local copies of the state.
 */
final class LeadFilter implements Stateful {
  /** Beyond any converter's counts; such a sample is taken as missing. */
  private static final float LARGEST_SAMPLE = 1e8f;

  /** Keeps the QRS, and fits under half of the lowest input rate. */
  private static final double LOW_PASS_HZ = 40;

  /** The usual corner for rhythm monitoring: a heart rate of 40 a minute. */
  private static final double HIGH_PASS_HZ = 0.67;

  /** Keeps decaying filter states out of the subnormal range, where arithmetic is slow. */
  private static final double FLOOR = 1e-15;

  /** Places between inputs are whole numbers of these parts, so they add up without rounding. */
  private static final int PART_BITS = 48;

  private static final long WHOLE = 1L << PART_BITS;

  /** The interpolation is tabulated at 2⁸ places between two inputs. */
  private static final int PHASE_BITS = 8;

  private static final int MOST_INPUTS = 256;

  /** The low-passed values that the interpolation needs at once. */
  private static final int KEPT = 4;

  private static final int FILTER_DELAYS = 8;
  private static final double[] WEIGHTS = cubicWeights();
  private static final Biquad HIGH_PASS = Butterworth.highPass(2, HIGH_PASS_HZ, Span.RATE_HZ)[0];
  private static final Shared<Double, LowPass> LOW_PASSES = new Shared<>(LowPass::forRate);

  /**
   * A section with the numerator 1 + b/z + 1/z². With {@code lead}, which is b - a1, its next state
   * need not wait for its output.
   */
  private record Section(double lead, double a1, double a2) {}

  /** Three sections, and their delay in input samples. */
  private record LowPass(Section first, Section second, Section third, double gain, double delay) {
    static LowPass forRate(double rateHz) {
      Biquad[] poles = Butterworth.lowPass(6, LOW_PASS_HZ, rateHz);
      double[] zerosHz = {50, 60, rateHz / 2};
      Section[] sections = new Section[poles.length];
      double gain = 1;
      double delay = 0;
      for (int i = 0; i < poles.length; i++) {
        double a1 = poles[i].a1();
        double a2 = poles[i].a2();
        double b = -2 * Math.cos(2 * Math.PI * zerosHz[i] / rateHz);
        sections[i] = new Section(b - a1, a1, a2);
        gain *= (1 + a1 + a2) / (2 + b);
        delay += 1 - (a1 + 2 * a2) / (1 + a1 + a2);
      }
      return new LowPass(sections[0], sections[1], sections[2], gain, delay);
    }
  }

  /** What one call of {@link #run} made. This is working space: there is one for each thread. */
  static final class Pass {
    private static final ThreadLocal<Pass> OF_THREAD = ThreadLocal.withInitial(Pass::new);

    private final double[] lowPassed = new double[KEPT + MOST_INPUTS];
    private final float[] inputs = new float[1 + MOST_INPUTS];
    private final float[] latestInputs = new float[Span.BLOCK];
    private int taken;
    private int made;

    int taken() {
      return taken;
    }

    int made() {
      return made;
    }

    /** The newest input at the moment of each working sample. */
    float[] latestInputs() {
      return latestInputs;
    }
  }

  private final LowPass lowPass;
  private final long step;

  /** Six low-pass delays, two high-pass delays, and the last low-passed values. */
  private final double[] delays = new double[FILTER_DELAYS + KEPT];

  /** How far the next working sample lies after the third newest input. */
  private long ahead;

  private float offset;
  private float latest;

  LeadFilter(double rateHz) {
    lowPass = LOW_PASSES.get(rateHz);
    step = Math.round(rateHz / Span.RATE_HZ * WHOLE);
    ahead = Math.round((lowPass.delay + 3) * WHOLE);
  }

  static boolean isPresent(float sample) {
    // Sizes sort as their bits do, and comparing those leaves the filter's adders free.
    return (Float.floatToRawIntBits(sample) & Integer.MAX_VALUE)
        <= Float.floatToRawIntBits(LARGEST_SAMPLE);
  }

  /** The last input that was taken. */
  float latest() {
    return latest;
  }

  /** Whether a working sample can be made without another input. */
  boolean hasNext() {
    return ahead < WHOLE;
  }

  /** Starts from rest at a new level, so that the filters do not ring. */
  void restartAt(float sample) {
    Arrays.fill(delays, 0);
    offset = sample;
  }

  /**
   * Writes at most a block of working samples from {@code wave[at]} on. It stops at the end of the
   * wave, at the end of the inputs, or before one that is missing.
   */
  Pass run(float[] input, int from, int to, float[] wave, int at) {
    Pass pass = Pass.OF_THREAD.get();
    int needed = (int) ((ahead + (wave.length - at - 1) * step) >> PART_BITS);
    System.arraycopy(delays, FILTER_DELAYS, pass.lowPassed, 0, KEPT);
    pass.inputs[0] = latest;
    pass.taken = lowPass(input, from, Math.min(Math.min(needed, MOST_INPUTS), to - from), pass);
    System.arraycopy(input, from, pass.inputs, 1, pass.taken);
    System.arraycopy(pass.lowPassed, pass.taken, delays, FILTER_DELAYS, KEPT);
    latest = pass.inputs[pass.taken];
    long reach = (pass.taken + 1) * WHOLE - ahead;
    pass.made = reach <= 0 ? 0 : (int) Math.min(wave.length - at, (reach + step - 1) / step);
    interpolate(pass, wave, at);
    ahead += pass.made * step - pass.taken * WHOLE;
    return pass;
  }

  private int lowPass(float[] input, int from, int count, Pass pass) {
    double[] lowPassed = pass.lowPassed;
    LowPass filter = lowPass;
    double offset = this.offset;
    double first1 = delays[0];
    double first2 = delays[1];
    double second1 = delays[2];
    double second2 = delays[3];
    double third1 = delays[4];
    double third2 = delays[5];
    int i = 0;
    for (; i < count && isPresent(input[from + i]); i++) {
      double x = input[from + i] - offset;
      double y = x + first1;
      first1 = filter.first.lead * x + first2 - filter.first.a1 * first1;
      first2 = x + FLOOR - filter.first.a2 * y;
      double z = y + second1;
      second1 = filter.second.lead * y + second2 - filter.second.a1 * second1;
      second2 = y - filter.second.a2 * z;
      double out = z + third1;
      third1 = filter.third.lead * z + third2 - filter.third.a1 * third1;
      third2 = z - filter.third.a2 * out;
      lowPassed[KEPT + i] = out;
    }
    delays[0] = first1;
    delays[1] = first2;
    delays[2] = second1;
    delays[3] = second2;
    delays[4] = third1;
    delays[5] = third2;
    return i;
  }

  private void interpolate(Pass pass, float[] wave, int at) {
    double[] line = pass.lowPassed;
    double high1 = delays[6];
    double high2 = delays[7];
    double gain = lowPass.gain * HIGH_PASS.b0();
    long place = ahead;
    for (int i = 0; i < pass.made; i++, place += step) {
      int k = (int) (place >> PART_BITS);
      int w = KEPT * ((int) (place >> (PART_BITS - PHASE_BITS)) & ((1 << PHASE_BITS) - 1));
      double x =
          (WEIGHTS[w] * line[k] + WEIGHTS[w + 1] * line[k + 1])
              + (WEIGHTS[w + 2] * line[k + 2] + WEIGHTS[w + 3] * line[k + 3]);
      double y = x + high1;
      high1 = high2 - (x + x) - HIGH_PASS.a1() * y;
      high2 = x + FLOOR - HIGH_PASS.a2() * y;
      wave[at + i] = (float) (gain * y);
      pass.latestInputs[i] = pass.inputs[k];
    }
    delays[6] = high1;
    delays[7] = high2;
  }

  private static double[] cubicWeights() {
    double[] weights = new double[KEPT << PHASE_BITS];
    for (int phase = 0; phase < 1 << PHASE_BITS; phase++) {
      for (int point = 0; point < KEPT; point++) {
        weights[KEPT * phase + point] = Cubic.weight(point, (phase + 0.5) / (1 << PHASE_BITS));
      }
    }
    return weights;
  }

  @Override
  public void transfer(StateIo io) {
    io.doubles(delays);
    ahead = io.i64(ahead);
    offset = io.f32(offset);
    latest = io.f32(latest);
  }
}
