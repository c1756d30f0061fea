package dev.latido.dsp.adaptive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.dsp.motion.FilterKind;
import dev.latido.dsp.motion.MotionSettings;
import dev.latido.dsp.settings.Settings;
import java.util.Map;
import java.util.Random;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the recursive filters to their definitions in matrices, with the published parameters. */
class DefinitionsTest {
  private static final int TAPS = 21;

  private final Random random = new Random(1);
  private RealVector smoothed = new ArrayRealVector(TAPS);

  @ParameterizedTest
  @CsvSource({
    "LMS,1",
    "SLMS,1",
    "SSLMS,1",
    "NLMS,1",
    "VSSNLMS,1",
    "APA,10",
    "VAPA,10",
    "VSSAPA,10"
  })
  void followsItsDefinitionThroughAPauseInAdapting(FilterKind kind, int order) {
    AdaptiveFilter filter =
        kind.published(Settings.of(MotionSettings.class, Map.of("taps", "" + TAPS)));
    double[] x = random.doubles(600, -0.15, 0.15).toArray();
    double[] d = new double[x.length];
    RealVector weights = new ArrayRealVector(TAPS);
    for (int n = 0; n < x.length; n++) {
      d[n] = 3 * x[Math.max(0, n - 4)] + 0.2 * Math.sin(0.07 * n);
      RealMatrix columns = MatrixUtils.createRealMatrix(TAPS, order);
      RealVector errors = new ArrayRealVector(order);
      for (int age = 0; age < order && n - age >= 0; age++) {
        for (int tap = 0; tap < TAPS && n - age >= TAPS - 1; tap++) {
          columns.setEntry(tap, age, x[n - age - tap]);
        }
        errors.setEntry(age, d[n - age] - columns.getColumnVector(age).dotProduct(weights));
      }
      boolean adapt = n < 300 || n > 330;

      assertThat(filter.next(x[n], d[n], adapt)).isCloseTo(errors.getEntry(0), within(1e-10));
      if (adapt && n >= TAPS - 1) {
        weights = weights.add(change(kind, columns, errors));
      }
    }
  }

  @Test
  void rlsWithoutForgettingIsRidgeRegression() {
    RecursiveLeastSquares rls = new RecursiveLeastSquares(5, 2, 4, 0);
    RealMatrix rows = MatrixUtils.createRealMatrix(30, 5);
    RealVector desired = new ArrayRealVector(random.doubles(30).toArray());
    for (int n = 0; n < 30; n++) {
      rows.setRow(n, random.doubles(5).toArray());
      rls.update(rows.getRow(n), 0, new double[] {Double.NaN, desired.getEntry(n)}, 2);
    }
    RealVector weights = solve(rows, 2 / 4.0, rows.preMultiply(desired));

    double[] probe = {1, -2, 3, -4, 5};
    assertThat(rls.predict(1, probe, 0))
        .isCloseTo(weights.dotProduct(new ArrayRealVector(probe)), within(1e-5));
    assertThat(rls.predict(0, probe, 0)).isZero();
  }

  @Test
  void rlsStaysAlertAfterHoursOfOneSteadyTone() {
    RecursiveLeastSquares rls = new RecursiveLeastSquares(4, 1, 2, 1e-3);
    double[] x = new double[4];
    for (int n = 0; n < 203_000; n++) {
      System.arraycopy(x, 0, x, 1, 3);
      x[0] = n < 200_000 ? Math.sin(0.7 * n) : random.nextGaussian();
      rls.update(x, 0, new double[] {n < 200_000 ? x[1] : -2 * x[3]}, 1);
    }
    assertThat(rls.predict(0, new double[] {1, 1, 1, 1}, 0)).isCloseTo(-2, within(1e-6));
  }

  @Test
  void rlsSurvivesItsRoundingWithTheLongestMemory() {
    RecursiveLeastSquares rls = new RecursiveLeastSquares(24, 1, 2, 1 / (25 * 100_000.0));
    double[] x = new double[24];
    for (int n = 0; n < 503_000; n++) {
      System.arraycopy(x, 0, x, 1, 23);
      x[0] = Math.sin(0.7 * n) + (n < 500_000 ? 0 : random.nextGaussian());
      rls.update(x, 0, new double[] {x[1] + 0.1 * random.nextGaussian()}, 0.5);
    }
    double[] probe = random.doubles(24, -1, 1).toArray();
    assertThat(rls.predict(0, probe, 0)).isCloseTo(probe[1], within(0.03));
  }

  private RealVector change(FilterKind kind, RealMatrix columns, RealVector errors) {
    RealVector x = columns.getColumnVector(0);
    double e = errors.getEntry(0);
    return switch (kind) {
      case LMS -> x.mapMultiply(2 * 0.02 * e);
      case SLMS -> x.mapMultiply(2 * 0.002 * Math.signum(e));
      case SSLMS -> x.map(Math::signum).mapMultiply(2 * 0.015 * Math.signum(e));
      case NLMS -> x.mapMultiply(0.03 * e / (0.0005 + x.dotProduct(x)));
      case APA -> columns.operate(solve(columns, 0.002, errors)).mapMultiply(0.03);
      case VSSAPA -> varied(columns.operate(solve(columns, 0.002, errors)), 0.2, 0.002);
      case VSSNLMS -> varied(x.mapMultiply(e / x.dotProduct(x)), 0.001, 0.0001);
      case VAPA -> {
        RealVector p = columns.operate(errors);
        RealVector back = columns.preMultiply(p);
        yield p.mapMultiply(0.00264 * p.dotProduct(p) / back.dotProduct(back));
      }
      case RLS, CONVEX -> throw new AssertionError(kind);
    };
  }

  private RealVector varied(RealVector a, double alpha, double c) {
    smoothed = smoothed.combine(alpha, 1 - alpha, a);
    double energy = smoothed.dotProduct(smoothed);
    return a.mapMultiply(0.03 * energy / (energy + c));
  }

  /** Returns {@code (XᵀX + γI)⁻¹ b}. */
  private static RealVector solve(RealMatrix x, double gamma, RealVector b) {
    RealMatrix ridge = MatrixUtils.createRealIdentityMatrix(b.getDimension()).scalarMultiply(gamma);
    return new LUDecomposition(x.transposeMultiply(x).add(ridge)).getSolver().solve(b);
  }
}
