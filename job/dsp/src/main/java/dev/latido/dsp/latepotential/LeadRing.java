package dev.latido.dsp.latepotential;

import static dev.latido.dsp.latepotential.AveragedBeat.LEADS;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The last seconds of X, Y and Z as they came, from which stretches are cut at 1 kHz. */
final class LeadRing implements Stateful {
  /** The upper edge of the standard late-potential band. Above it there is only noise. */
  private static final double BAND_HZ = 250;

  private static final double KERNEL_SECONDS = 0.008;

  private final double samplesPerMs;
  private final SincKernel kernel;
  private final float[][] rings;
  private final float[] finestSteps = new float[LEADS];
  private long count;

  LeadRing(double seconds, double rateHz) {
    samplesPerMs = rateHz / 1000;
    kernel = SincKernel.of(BAND_HZ / rateHz, (int) Math.round(KERNEL_SECONDS * rateHz));
    rings = new float[LEADS][(int) (seconds * rateHz) + 2 * kernel.reach()];
    Arrays.fill(finestSteps, Float.POSITIVE_INFINITY);
  }

  long count() {
    return count;
  }

  void add(float x, float y, float z) {
    int slot = (int) (count++ % rings[0].length);
    put(0, slot, x);
    put(1, slot, y);
    put(2, slot, z);
  }

  /** The smallest step that the coarsest lead has made; NaN until every lead has made one. */
  double stepMicrovolts() {
    double step = 1000.0 * Math.max(finestSteps[0], Math.max(finestSteps[1], finestSteps[2]));
    return Double.isFinite(step) ? step : Double.NaN;
  }

  /** Whether the samples up to {@code afterMs} past this one have come. */
  boolean reaches(long index, int afterMs) {
    return index + span(afterMs) < count;
  }

  /**
   * Microvolts for each millisecond around a sample, or null if a lead is missing or flat there.
   */
  double @Nullable [][] stretch(long index, int beforeMs, int afterMs) {
    double[][] leads = new double[LEADS][];
    double[] raw = new double[span(beforeMs) + span(afterMs) + 1];
    for (int lead = 0; lead < LEADS; lead++) {
      float[] ring = rings[lead];
      int slot = (int) ((index - span(beforeMs)) % ring.length);
      double travel = 0;
      for (int i = 0; i < raw.length; i++, slot = slot + 1 == ring.length ? 0 : slot + 1) {
        raw[i] = 1000.0 * ring[slot];
        travel += Math.abs(raw[i] - raw[0]);
      }
      if (!(travel > 0 && Double.isFinite(travel))) {
        return null;
      }
      double start = span(beforeMs) - beforeMs * samplesPerMs;
      leads[lead] = kernel.read(raw, start, samplesPerMs, beforeMs + afterMs);
    }
    return leads;
  }

  private int span(int milliseconds) {
    return (int) Math.ceil(milliseconds * samplesPerMs) + kernel.reach();
  }

  private void put(int lead, int slot, float millivolts) {
    float[] ring = rings[lead];
    float step = Math.abs(millivolts - ring[(slot == 0 ? ring.length : slot) - 1]);
    if (count > 1 && step > 0 && step < finestSteps[lead]) {
      finestSteps[lead] = step;
    }
    ring[slot] = millivolts;
  }

  @Override
  public void transfer(StateIo io) {
    for (float[] ring : rings) {
      io.floats(ring);
    }
    io.floats(finestSteps);
    count = io.i64(count);
  }
}
