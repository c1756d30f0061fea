package dev.latido.dsp.ecg;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/** The few kinds of QRS that a patient has shown lately. One of them counts as normal. */
final class ShapeLibrary implements Stateful {
  private static final int SHAPES = 4;

  /** A shape seen this often is no accident of noise. */
  private static final int ESTABLISHED_BEATS = 3;

  private static final double SAME = 0.8;
  private static final double SHARE_GAIN = 1.0 / 32;
  private static final double LEAST_SHARE = 0.04;
  private static final int LAGS = 6;

  /** Where a shape fits the signal best, and its correlation there, weighted over the leads. */
  record Fit(int shape, double position, double likeness) {}

  private final Lead[] leads;
  private final Shape[] shapes = new Shape[SHAPES];
  private final float[] weights;

  ShapeLibrary(Lead[] leads) {
    this.leads = leads;
    this.weights = new float[leads.length];
    for (int i = 0; i < SHAPES; i++) {
      shapes[i] = new Shape(leads.length);
    }
  }

  /** The best likeness of the signal near {@code centre} to a known shape; -1 if none is known. */
  double likeness(int centre) {
    if (centre + LAGS + Shape.HALF + 2 >= Span.LENGTH) {
      return -1;
    }
    weigh(centre);
    double best = -1;
    for (int i = 0; i < SHAPES && best < 0.95; i++) {
      if (shapes[i].beats() >= ESTABLISHED_BEATS && (i == 0 || shapes[i].share() > LEAST_SHARE)) {
        best = Math.max(best, Math.max(0, fit(i, centre).likeness));
      }
    }
    return best;
  }

  /** Files the complex near {@code centre} under a shape, and returns its fit. */
  Fit file(int centre) {
    weigh(centre);
    Fit normal = fit(0, centre);
    Fit best = normal;
    for (int i = 1; i < SHAPES && normal.likeness < SAME; i++) {
      if (shapes[i].beats() > 0) {
        Fit fit = fit(i, centre);
        best = fit.likeness > best.likeness ? fit : best;
      }
    }
    if (best.likeness < SAME) {
      int rarest = shapes[0].beats() == 0 ? 0 : 1;
      for (int i = 2; i < SHAPES && rarest > 0; i++) {
        rarest = shapes[i].share() < shapes[rarest].share() ? i : rarest;
      }
      shapes[rarest].clear();
      best =
          new Fit(
              rarest, normal.likeness > 0.6 ? normal.position : peakNear(centre), best.likeness);
    }
    shapes[best.shape].add(leads, best.position);
    for (int i = 0; i < SHAPES; i++) {
      shapes[i].updateShare(i == best.shape, (float) SHARE_GAIN);
    }
    if (shapes[best.shape].share() > 2 * shapes[0].share()) {
      Shape common = shapes[best.shape];
      shapes[best.shape] = shapes[0];
      shapes[0] = common;
      best = new Fit(0, best.position, best.likeness);
    }
    return best;
  }

  private void weigh(int centre) {
    double total = 0;
    for (int lead = 0; lead < leads.length; lead++) {
      weights[lead] = (float) leads[lead].weight(centre / Span.BLOCK);
      total += weights[lead];
    }
    for (int lead = 0; lead < leads.length; lead++) {
      weights[lead] = total > 0 ? (float) (weights[lead] / total) : 0;
    }
  }

  private Fit fit(int index, int centre) {
    Shape shape = shapes[index];
    int best = centre;
    double top = Double.NEGATIVE_INFINITY;
    for (int at = centre - LAGS; at <= centre + LAGS; at++) {
      double match = match(shape, at);
      if (match > top) {
        top = match;
        best = at;
      }
    }
    double before = match(shape, best - 1);
    double after = match(shape, best + 1);
    double shift = Span.vertex(before, top, after);
    double likeness = 0;
    for (int lead = 0; lead < leads.length; lead++) {
      float[] wave = leads[lead].wave();
      likeness +=
          weights[lead] * shape.project(lead, wave, best) / (Shape.length(wave, best) + 1e-9);
    }
    double gain =
        top > 0 ? 1 + Math.max(0, Math.min(0.2, 0.25 * (after - before) * shift / top)) : 1;
    return new Fit(index, best + shift, Math.min(1, likeness * gain));
  }

  private double match(Shape shape, int at) {
    double sum = 0;
    for (int lead = 0; lead < leads.length; lead++) {
      sum += weights[lead] * shape.scale(lead) * shape.project(lead, leads[lead].wave(), at);
    }
    return sum;
  }

  /** The sharpest turn of the wave near {@code centre}, in the lead that shows it best. */
  private double peakNear(int centre) {
    int clearest = 0;
    for (int lead = 1; lead < leads.length; lead++) {
      if (weights[lead] * leads[lead].low().level()
          > weights[clearest] * leads[clearest].low().level()) {
        clearest = lead;
      }
    }
    float[] wave = leads[clearest].wave();
    double baseline = (wave[centre - Shape.HALF] + wave[centre + Shape.HALF]) / 2;
    int peak = centre;
    for (int at = centre - LAGS; at <= centre + LAGS; at++) {
      peak = Math.abs(wave[at] - baseline) > Math.abs(wave[peak] - baseline) ? at : peak;
    }
    return peak + Span.vertex(wave[peak - 1], wave[peak], wave[peak + 1]);
  }

  @Override
  public void transfer(StateIo io) {
    for (Shape shape : shapes) {
      shape.transfer(io);
    }
  }
}
