package dev.latido.dsp.latepotential;

import static dev.latido.dsp.latepotential.AveragedBeat.RATE_HZ;

import dev.latido.dsp.filter.Window;
import dev.latido.dsp.signal.Series;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import org.hipparchus.complex.Complex;

/**
 * Finds the mains frequency, follows it, and subtracts it with its harmonics from each beat.
 *
 * <p>A notch that adapts on every sample is kicked by each QRS, and rings into the ST segment just
 * as a late potential would. So amplitude and phase adapt beat by beat, from the quiet stretches on
 * either side, and are carried across the P wave, the QRS and its tail.
 */
final class MainsCanceller implements Stateful {
  private static final double[] NOMINAL_HZ = {50, 60};

  /** The search spans 1.6 Hz each way: the grid's own drift, and a device's clock 2% off. */
  private static final int BINS = 33;

  private static final double BIN_HZ = 0.1;
  private static final double HIGHEST_HARMONIC_HZ = 320;

  /** Each beat's share in the spectrum in which the frequency is sought. */
  private static final double ADAPTATION = 0.2;

  /** Hum is reported when its peak is this many times the highest near the other nominal. */
  private static final double STANDS_OUT = 4;

  /** A second difference over this lag takes away the baseline and T wave, and shifts no phase. */
  private static final int LAG_MS = 2;

  /** A shorter stretch cannot tell the harmonics apart. */
  private static final int SHORTEST_MS = 80;

  private final double[] power = new double[NOMINAL_HZ.length * BINS];

  /** Samples {@code from} up to {@code to} of a stretch, in which the heart is nearly silent. */
  record Quiet(int from, int to) {}

  /** Cancels in place. The second stretch must be long enough; the first may be empty. */
  void cancel(double[][] leads, Quiet before, Quiet after) {
    Quiet[] stretches =
        before.to - before.from < SHORTEST_MS ? new Quiet[] {after} : new Quiet[] {before, after};
    double[][] tapered = new double[leads.length][leads[0].length];
    double weight = 0;
    for (Quiet quiet : stretches) {
      for (int i = quiet.from; i < quiet.to; i++) {
        double taper = Window.HANN.at((i - quiet.from + 0.5) / (quiet.to - quiet.from));
        weight += taper;
        for (int lead = 0; lead < leads.length; lead++) {
          double[] x = leads[lead];
          tapered[lead][i] = taper * (x[i] - (x[i - LAG_MS] + x[i + LAG_MS]) / 2);
        }
      }
    }
    adapt(tapered, stretches);
    double fundamental = strongestHz();
    for (int harmonic = 1; harmonic * fundamental < HIGHEST_HARMONIC_HZ; harmonic++) {
      double hertz = harmonic * fundamental;
      double scale = 2 / weight / differenceGain(hertz);
      for (int lead = 0; lead < leads.length; lead++) {
        subtract(leads[lead], phasor(tapered[lead], stretches, hertz).multiply(scale), hertz);
      }
    }
  }

  /** The frequency of the hum, or NaN if none stands out. */
  double foundHz() {
    double fifty = power[strongestBin(0, BINS)];
    double sixty = power[strongestBin(BINS, 2 * BINS)];
    return Math.max(fifty, sixty) > STANDS_OUT * Math.min(fifty, sixty)
        ? strongestHz()
        : Double.NaN;
  }

  /** Each beat's spectrum is scaled to a sum of one, so an artefact counts as any other beat. */
  private void adapt(double[][] tapered, Quiet[] stretches) {
    double[] latest = new double[power.length];
    double total = Double.MIN_NORMAL;
    for (int bin = 0; bin < power.length; bin++) {
      // One gain for all bins near a nominal: a gain for each would tilt the peak.
      double gain = differenceGain(NOMINAL_HZ[bin / BINS]);
      for (double[] lead : tapered) {
        Complex phasor = phasor(lead, stretches, hertzOf(bin)).divide(gain);
        latest[bin] += phasor.multiply(phasor.conjugate()).getReal();
      }
      total += latest[bin];
    }
    for (int bin = 0; bin < power.length; bin++) {
      power[bin] += ADAPTATION * (latest[bin] / total - power[bin]);
    }
  }

  private double strongestHz() {
    int bin = strongestBin(0, power.length);
    boolean atEdge = bin % BINS == 0 || bin % BINS == BINS - 1;
    return hertzOf(bin)
        + (atEdge ? 0 : BIN_HZ * Series.vertex(power[bin - 1], power[bin], power[bin + 1]));
  }

  private int strongestBin(int from, int to) {
    return Series.highest(power, from, to);
  }

  private static double hertzOf(int bin) {
    return NOMINAL_HZ[bin / BINS] + BIN_HZ * (bin % BINS - (BINS - 1) / 2.0);
  }

  /** The sum of x[n] exp(-jωn) by Goertzel's recursion. */
  private static Complex phasor(double[] x, Quiet[] stretches, double hertz) {
    double omega = 2 * Math.PI * hertz / RATE_HZ;
    double twiceCosine = 2 * Math.cos(omega);
    Complex sum = Complex.ZERO;
    for (Quiet quiet : stretches) {
      double last = 0;
      double beforeLast = 0;
      for (int i = quiet.from; i < quiet.to; i++) {
        double next = x[i] - beforeLast + twiceCosine * last;
        beforeLast = last;
        last = next;
      }
      sum = sum.add(turn(-omega * (quiet.to - 1)).multiply(last));
      sum = sum.subtract(turn(-omega * quiet.to).multiply(beforeLast));
    }
    return sum;
  }

  private static double differenceGain(double hertz) {
    return 1 - Math.cos(2 * Math.PI * hertz / RATE_HZ * LAG_MS);
  }

  private static void subtract(double[] x, Complex amplitude, double hertz) {
    double omega = 2 * Math.PI * hertz / RATE_HZ;
    double twiceCosine = 2 * Math.cos(omega);
    double last = amplitude.multiply(turn(-omega)).getReal();
    double hum = amplitude.getReal();
    for (int i = 0; i < x.length; i++) {
      x[i] -= hum;
      double next = twiceCosine * hum - last;
      last = hum;
      hum = next;
    }
  }

  private static Complex turn(double radians) {
    return new Complex(Math.cos(radians), Math.sin(radians));
  }

  @Override
  public void transfer(StateIo io) {
    io.doubles(power);
  }
}
