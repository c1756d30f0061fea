package dev.latido.dsp.latepotential;

import static dev.latido.dsp.latepotential.AveragedBeat.RATE_HZ;

import dev.latido.dsp.filter.Butterworth;
import dev.latido.dsp.filter.FirDesign;
import dev.latido.dsp.filter.IirFilter;
import dev.latido.dsp.filter.Window;
import java.util.Arrays;

/** The two filters that bare a late potential, for beats sampled at 1 kHz. */
public final class HighPass {
  private static final int POLES = 4;
  private static final int RUN_IN = 60;
  private static final int FIR_ORDER = 80;
  private static final int FIR_DELAY = FIR_ORDER / 2;

  private HighPass() {}

  /**
   * Simson's filter: a Butterworth run forward from the start and backward from the end. The two
   * meet at {@code split}, inside the QRS, so that no ringing leaves it.
   */
  public static double[][] simson(double[][] leads, int split, double cutoffHz) {
    double[][] filtered = new double[leads.length][leads[0].length];
    IirFilter filter = new IirFilter(Butterworth.highPass(POLES, cutoffHz, RATE_HZ));
    for (int lead = 0; lead < leads.length; lead++) {
      double[] x = leads[lead];
      runIn(filter, x, 0, 1);
      for (int i = 0; i < split; i++) {
        filtered[lead][i] = filter.next(x[i]);
      }
      runIn(filter, x, x.length - 1, -1);
      for (int i = x.length - 1; i >= split; i--) {
        filtered[lead][i] = filter.next(x[i]);
      }
    }
    return filtered;
  }

  /** Leads the filter up to an end along the wave's reflection, so that a slope does not ring. */
  private static void runIn(IirFilter filter, double[] x, int end, int inward) {
    filter.settleAt(2 * x[end] - x[end + inward * RUN_IN]);
    for (int lag = RUN_IN; lag > 0; lag--) {
      filter.next(2 * x[end] - x[end + inward * lag]);
    }
  }

  /** An all-pass minus a Blackman low-pass. */
  static double[] firTaps(double cutoffHz) {
    double[] lowPass = FirDesign.lowPass(FIR_ORDER, cutoffHz, RATE_HZ, Window.BLACKMAN);
    double[] taps = new double[lowPass.length];
    Arrays.setAll(taps, i -> (i == FIR_DELAY ? 1 : 0) - lowPass[i]);
    return taps;
  }

  /** The FIR filter, with its delay taken off. Each end is continued by reflection in its point. */
  static double[][] fir(double[][] leads, double cutoffHz) {
    double[] taps = firTaps(cutoffHz);
    double[][] filtered = new double[leads.length][leads[0].length];
    for (int lead = 0; lead < leads.length; lead++) {
      double[] x = leads[lead];
      for (int i = 0; i < x.length; i++) {
        for (int tap = 0; tap < taps.length; tap++) {
          int at = i + FIR_DELAY - tap;
          int edge = Math.max(0, Math.min(x.length - 1, at));
          filtered[lead][i] += taps[tap] * (2 * x[edge] - x[2 * edge - at]);
        }
      }
    }
    return filtered;
  }
}
