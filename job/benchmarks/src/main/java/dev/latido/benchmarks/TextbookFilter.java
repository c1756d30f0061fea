package dev.latido.benchmarks;

import dev.latido.dsp.motion.FilterKind;

/**
 * The eight published filters with their published parameters, computed afresh for each sample as
 * their formulas read. It allocates nothing, so that only the arithmetic is compared.
 */
final class TextbookFilter {
  private static final int TAPS = 200;

  private final FilterKind kind;
  private final int order;
  private final double[] line = new double[TAPS];
  private final double[] weights = new double[TAPS];
  private final double[] update = new double[TAPS];
  private final double[] smoothed = new double[TAPS];
  private final double[][] columns;
  private final double[][] system;
  private final double[] desireds;
  private final double[] errors;
  private int filled;

  TextbookFilter(FilterKind kind) {
    this.kind = kind;
    order =
        switch (kind) {
          case APA, VAPA, VSSAPA -> 10;
          default -> 1;
        };
    columns = new double[order][TAPS];
    system = new double[order][order];
    desireds = new double[order];
    errors = new double[order];
  }

  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  double next(double reference, double desired) {
    System.arraycopy(line, 0, line, 1, TAPS - 1);
    line[0] = reference;
    System.arraycopy(desireds, 0, desireds, 1, order - 1);
    desireds[0] = desired;
    filled = Math.min(TAPS, filled + 1);
    if (filled < TAPS) {
      return desired;
    }
    double[] recycled = columns[order - 1];
    System.arraycopy(columns, 0, columns, 1, order - 1);
    System.arraycopy(line, 0, recycled, 0, TAPS);
    columns[0] = recycled;
    for (int j = 0; j < order; j++) {
      errors[j] = desireds[j] - dot(columns[j], weights);
    }
    double error = errors[0];
    adapt(error);
    return error;
  }

  private void adapt(double error) {
    switch (kind) {
      case LMS -> add(2 * 0.02 * error, line);
      case SLMS -> add(2 * 0.002 * Math.signum(error), line);
      case SSLMS -> {
        for (int i = 0; i < TAPS; i++) {
          weights[i] += 2 * 0.015 * Math.signum(error) * Math.signum(line[i]);
        }
      }
      case NLMS -> add(0.03 * error / (0.0005 + dot(line, line)), line);
      case APA -> add(0.03, projection(0.002));
      case VSSAPA -> addVaried(projection(0.002), 0.2, 0.002);
      case VSSNLMS -> addVaried(projection(0), 0.001, 0.0001);
      case VAPA -> {
        double[] p = combination(errors);
        double curvature = 0;
        for (double[] column : columns) {
          double back = dot(column, p);
          curvature += back * back;
        }
        add(0.00264 * dot(p, p) / curvature, p);
      }
      case RLS, CONVEX -> throw new IllegalArgumentException(kind + " is not a published filter");
    }
  }

  /** {@code X (XᵀX + γI)⁻¹ E}, from one half of the Gram matrix and Gaussian elimination. */
  private double[] projection(double gamma) {
    for (int i = 0; i < order; i++) {
      for (int j = i; j < order; j++) {
        system[i][j] = dot(columns[i], columns[j]) + (i == j ? gamma : 0);
      }
    }
    for (int k = 0; k < order; k++) {
      for (int i = k + 1; i < order; i++) {
        double multiple = system[k][i] / system[k][k];
        errors[i] -= multiple * errors[k];
        for (int j = i; j < order; j++) {
          system[i][j] -= multiple * system[k][j];
        }
      }
    }
    for (int i = order - 1; i >= 0; i--) {
      for (int j = i + 1; j < order; j++) {
        errors[i] -= system[i][j] * errors[j];
      }
      errors[i] /= system[i][i];
    }
    return combination(errors);
  }

  private double[] combination(double[] shares) {
    for (int j = 0; j < order; j++) {
      double keep = j == 0 ? 0 : 1;
      double[] column = columns[j];
      double share = shares[j];
      for (int i = 0; i < TAPS; i++) {
        update[i] = keep * update[i] + share * column[i];
      }
    }
    return update;
  }

  private void addVaried(double[] a, double alpha, double c) {
    for (int i = 0; i < TAPS; i++) {
      smoothed[i] = alpha * smoothed[i] + (1 - alpha) * a[i];
    }
    double energy = dot(smoothed, smoothed);
    add(0.03 * energy / (energy + c), a);
  }

  private void add(double gain, double[] direction) {
    for (int i = 0; i < TAPS; i++) {
      weights[i] += gain * direction[i];
    }
  }
}
