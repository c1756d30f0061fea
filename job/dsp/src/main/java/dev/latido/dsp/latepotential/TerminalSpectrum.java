package dev.latido.dsp.latepotential;

import dev.latido.dsp.filter.Window;
import dev.latido.dsp.signal.Series;
import dev.latido.dsp.signal.Shared;
import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The power of the unfiltered average in the 120 ms centred on the end of the QRS, summed over the
 * leads.
 *
 * @param shares of the whole, for each hertz from 0 to 250
 */
public record TerminalSpectrum(double[] shares) {
  private static final int SPAN_MS = 120;
  private static final int TOP_HZ = 250;
  private static final int POINTS = (int) AveragedBeat.RATE_HZ;
  private static final Shared<Integer, DoubleFFT_1D> PLANS = new Shared<>(n -> new DoubleFFT_1D(n));

  public static TerminalSpectrum of(AveragedBeat beat, double offsetMs) {
    double[] power = new double[TOP_HZ + 1];
    for (double[] lead : beat.leadsMicrovolts()) {
      int from = Math.min(beat.centre() + (int) offsetMs - SPAN_MS / 2, lead.length - SPAN_MS);
      double mean = Series.mean(lead, from, from + SPAN_MS);
      double[] bins = new double[2 * POINTS];
      for (int i = 0; i < SPAN_MS; i++) {
        bins[i] = (lead[from + i] - mean) * Window.BLACKMAN.at((i + 0.5) / SPAN_MS);
      }
      PLANS.get(POINTS).realForwardFull(bins);
      for (int hertz = 0; hertz <= TOP_HZ; hertz++) {
        power[hertz] +=
            bins[2 * hertz] * bins[2 * hertz] + bins[2 * hertz + 1] * bins[2 * hertz + 1];
      }
    }
    double total = Arrays.stream(power).sum();
    return new TerminalSpectrum(Arrays.stream(power).map(p -> p / total).toArray());
  }

  /** The share in 20-50 Hz. */
  public double lowBandShare() {
    return Arrays.stream(shares, 20, 51).sum();
  }
}
