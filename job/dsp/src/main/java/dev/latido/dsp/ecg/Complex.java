package dev.latido.dsp.ecg;

import dev.latido.dsp.kernel.FloatKernels;
import java.util.Arrays;

/**
 * One QRS, or what may be one, in every lead, for comparing with {@link Shape}s. Each lead counts
 * by how clean it is, and one with slow noise is compared by its bends, which that noise hardly
 * has. This is working space: there is one for each thread.
 */
final class Complex {
  /** An R peak is looked for up to 47 ms from the middle of its complex. */
  private static final int LAGS = 6;

  /** The positions needed on each side of the middle. */
  static final int MARGIN = LAGS + Slopes.HALF + 5;

  private static final int MATCHES = 2 * LAGS + 3;
  private static final int AROUND = Slopes.LENGTH + MATCHES - 1;
  private static final ThreadLocal<Complex> SCRATCH = ThreadLocal.withInitial(Complex::new);

  private final double[] matches = new double[MATCHES];
  private final float[] products = new float[FloatKernels.padded(MATCHES)];
  private Lead[] leads = {};
  private float[][] around = {};
  private float[][] slopes = {};
  private float[] weights = {};

  private boolean[] swaying = {};
  private final float[] shapeBends = new float[Slopes.LENGTH];
  private final float[] ownBends = new float[Slopes.LENGTH];
  private int centre;
  private double position;

  /** This thread's complex, now the one whose middle is at {@code centre}. */
  static Complex at(Lead[] leads, int centre) {
    Complex complex = SCRATCH.get();
    complex.load(leads, centre);
    return complex;
  }

  int centre() {
    return centre;
  }

  void recentre(int newCentre) {
    centre = newCentre;
    int start = centre - Slopes.HALF - LAGS - 1;
    for (int lead = 0; lead < leads.length; lead++) {
      float[] wave = leads[lead].wave();
      float[] wide = around[lead];
      for (int i = 0; i < AROUND; i++) {
        wide[i] = wave[start + i + 1] - wave[start + i - 1];
      }
      if (swaying[lead]) {
        Slopes.bend(wide, wide);
        // The last slope has only the vectors' padding after it.
        wide[AROUND - 1] = 0;
      }
    }
  }

  private void load(Lead[] newLeads, int newCentre) {
    leads = newLeads;
    if (weights.length < leads.length) {
      around = new float[leads.length][Slopes.LENGTH + products.length - 1];
      slopes = new float[leads.length][Slopes.LENGTH];
      weights = new float[leads.length];

      swaying = new boolean[leads.length];
    }
    float total = Float.MIN_NORMAL;
    for (int lead = 0; lead < leads.length; lead++) {
      weights[lead] = leads[lead].weight(newCentre / Span.BLOCK);
      swaying[lead] = leads[lead].isSwaying(newCentre / Span.BLOCK);
      total += weights[lead];
    }
    for (int lead = 0; lead < leads.length; lead++) {
      weights[lead] /= total;
    }
    recentre(newCentre);
  }

  /** Moves to where {@code shape} fits best, between samples too, and returns the correlation. */
  double alignTo(Shape shape) {
    Arrays.fill(matches, 0);
    for (int lead = 0; lead < leads.length; lead++) {
      float[] pattern =
          swaying[lead] ? Slopes.bend(shape.slopes(lead), shapeBends) : shape.slopes(lead);
      float scale = weights[lead] / (Slopes.dot(pattern, pattern) + Slopes.TINY);
      FloatKernels.FASTEST.sumRows(products, pattern, around[lead], 1);
      for (int lag = 0; lag < matches.length; lag++) {
        matches[lag] += scale * products[lag];
      }
    }
    int best = 1;
    for (int lag = 2; lag < matches.length - 1; lag++) {
      best = matches[lag] > matches[best] ? lag : best;
    }
    moveTo(
        centre
            + best
            - LAGS
            - 1
            + Span.vertex(matches[best - 1], matches[best], matches[best + 1]));
    return correlation(shape);
  }

  double correlation(Shape shape) {
    double correlation = 0;
    for (int lead = 0; lead < leads.length; lead++) {
      correlation +=
          weights[lead]
              * (swaying[lead]
                  ? Slopes.correlation(
                      Slopes.bend(shape.slopes(lead), shapeBends),
                      Slopes.bend(slopes[lead], ownBends))
                  : Slopes.correlation(shape.slopes(lead), slopes[lead]));
    }
    return correlation;
  }

  /** Moves to the wave's largest swing, in the lead where that shows best. */
  void alignToPeak() {
    int clearest = 0;
    for (int lead = 1; lead < leads.length; lead++) {
      if (weights[lead] * leads[lead].low().level()
          > weights[clearest] * leads[clearest].low().level()) {
        clearest = lead;
      }
    }
    float[] wave = leads[clearest].wave();
    double baseline = (wave[centre - Slopes.HALF] + wave[centre + Slopes.HALF]) / 2;
    int peak = centre;
    for (int at = centre - LAGS; at <= centre + LAGS; at++) {
      peak = Math.abs(wave[at] - baseline) > Math.abs(wave[peak] - baseline) ? at : peak;
    }
    moveTo(peak + Span.vertex(wave[peak - 1], wave[peak], wave[peak + 1]));
  }

  void moveTo(double newPosition) {
    position = newPosition;
    for (int lead = 0; lead < leads.length; lead++) {
      Slopes.cut(leads[lead].wave(), position, slopes[lead]);
    }
  }

  /** Where its R peak lies in the span. */
  double position() {
    return position;
  }

  float[] slopes(int lead) {
    return slopes[lead];
  }

  double widthSeconds() {
    double width = 0;
    for (int lead = 0; lead < leads.length; lead++) {
      width += weights[lead] * Slopes.widthSeconds(slopes[lead]);
    }
    return width;
  }

  /** The width of a shape, with the leads weighted as they are here. */
  double widthSeconds(Shape shape) {
    double width = 0;
    for (int lead = 0; lead < leads.length; lead++) {
      width += weights[lead] * Slopes.widthSeconds(shape.slopes(lead));
    }
    return width;
  }

  /** The root of the summed energy of its slopes, which is about the height of a narrow QRS. */
  float amplitudeMillivolts() {
    float energy = 0;
    for (int lead = 0; lead < leads.length; lead++) {
      energy += Slopes.dot(slopes[lead], slopes[lead]);
    }
    return (float) Math.sqrt(energy / 2);
  }
}
