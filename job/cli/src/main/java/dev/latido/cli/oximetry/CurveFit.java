package dev.latido.cli.oximetry;

import dev.latido.cli.oximetry.ReferenceRatios.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.analysis.polynomials.PolynomialFunction;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.SingularValueDecomposition;

/** Least-squares polynomials from R to SpO2, and their errors in points of saturation. */
final class CurveFit {
  static final int FOLDS = 5;

  /** The root mean square, and the mean, of the curve less the reference. */
  record Errors(double rms, double bias) {
    static Errors of(List<Double> errors) {
      return new Errors(
          Math.sqrt(errors.stream().mapToDouble(e -> e * e).average().orElseThrow()),
          errors.stream().mapToDouble(e -> e).average().orElseThrow());
    }
  }

  private CurveFit() {}

  /** The coefficients, with the constant first. */
  static double[] fit(List<Point> points, int degree) {
    double[][] powers = new double[points.size()][degree + 1];
    for (int row = 0; row < powers.length; row++) {
      double ratio = points.get(row).ratio();
      Arrays.setAll(powers[row], power -> Math.pow(ratio, power));
    }
    return new SingularValueDecomposition(new Array2DRowRealMatrix(powers, false))
        .getSolver()
        .solve(new ArrayRealVector(points.stream().mapToDouble(Point::percent).toArray()))
        .toArray();
  }

  static Errors errors(List<Point> points, DoubleUnaryOperator curve) {
    return Errors.of(points.stream().map(point -> error(point, curve)).toList());
  }

  /** Each reading is judged by a curve that was fitted without it and every fifth other. */
  static Errors heldOutErrors(List<Point> points, int degree) {
    List<Double> errors = new ArrayList<>();
    for (int fold = 0; fold < FOLDS; fold++) {
      int leftOut = fold;
      List<Point> others =
          IntStream.range(0, points.size())
              .filter(i -> i % FOLDS != leftOut)
              .mapToObj(points::get)
              .toList();
      PolynomialFunction curve = new PolynomialFunction(fit(others, degree));
      for (int i = fold; i < points.size(); i += FOLDS) {
        errors.add(error(points.get(i), curve::value));
      }
    }
    return Errors.of(errors);
  }

  /** The stream publishes no more than 100%. */
  private static double error(Point point, DoubleUnaryOperator curve) {
    return Math.min(100, curve.applyAsDouble(point.ratio())) - point.percent();
  }
}
