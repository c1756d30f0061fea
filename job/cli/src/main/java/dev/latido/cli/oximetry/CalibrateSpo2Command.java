package dev.latido.cli.oximetry;

import static java.util.Locale.ROOT;

import dev.latido.cli.CommonOptions;
import dev.latido.cli.UsageException;
import dev.latido.cli.oximetry.ReferenceRatios.Point;
import dev.latido.connectors.recording.RecordingException;
import dev.latido.dsp.oximetry.CalibrationCurve;
import dev.latido.dsp.patient.AnalysisSettings;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Fits a device's SpO2 curve. What it prints is YAML, with the report as comments. */
@Command(
    name = "calibrate-spo2",
    description =
        "Fits an SpO2 curve to raw red and infrared light with reference readings, and prints its"
            + " error and the settings to paste.")
public final class CalibrateSpo2Command implements Callable<Integer> {
  private static final double LEAST_RATE_HZ = 20;
  private static final double MOST_RATE_HZ = 1000;

  /** One of these is near enough to any rate for the pulses to be found. */
  private static final List<Double> TRIAL_RATES_HZ =
      List.of(32.0, 64.0, 128.0, 256.0, 512.0, 1000.0);

  private static final double RESTING_BPM = 75;
  private static final int MOST_DEGREE = 3;
  private static final int READINGS_A_COEFFICIENT = 3;

  /** Reference oximeters err by 2 points, so a narrower span says nothing about the slope. */
  private static final double LEAST_SPAN_POINTS = 5;

  @Spec private CommandSpec spec;
  @Mixin private CommonOptions common;
  @Mixin private LightFile lightFile;

  @Parameters(paramLabel = "FILE", description = "A table with one row for each sample.")
  private Path file;

  @Option(
      names = "--rate",
      paramLabel = "HZ",
      description =
          "The sampling rate. By default it comes from a time_s column, or else is assumed"
              + " from the pulses.")
  private @Nullable Double rateHz;

  @Option(
      names = "--degree",
      paramLabel = "N",
      description = "The polynomial's degree, from 1 to 3. Default: 1.")
  private int degree = 1;

  @Override
  public Integer call() {
    if (degree < 1 || degree > MOST_DEGREE) {
      throw new UsageException("--degree must be 1, 2 or 3, not " + degree);
    }
    AnalysisSettings settings = common.settings().analysis();
    ReferenceRatios comparison = compare(lightFile.read(file), settings);
    requireEnough(comparison);
    print(comparison, fit(comparison.points()), settings.spo2().curve());
    return 0;
  }

  private ReferenceRatios compare(List<Clip> clips, AnalysisSettings settings) {
    double stated = rateHz != null ? rateHz : rateOfTimes(clips);
    if (rateHz == null && Double.isNaN(stated)) {
      return compareAtUnknownRate(clips, settings);
    }
    // Rounded time stamps may put a rate at either limit slightly beyond it.
    if (!(Math.round(stated) >= LEAST_RATE_HZ && Math.round(stated) <= MOST_RATE_HZ)) {
      throw new UsageException(
          String.format(
              ROOT,
              "%s gives %.4g Hz, but the light must be sampled at 20 to 1000 Hz",
              rateHz != null ? "--rate" : "without --rate, the time column",
              stated));
    }
    return new ReferenceRatios(clips, stated, settings);
  }

  /** R has no unit of time, so any rate will do at which the pulses look like pulses. */
  private ReferenceRatios compareAtUnknownRate(List<Clip> clips, AnalysisSettings settings) {
    ReferenceRatios clearest =
        TRIAL_RATES_HZ.stream()
            .map(trial -> new ReferenceRatios(clips, trial, settings))
            .max(Comparator.comparingDouble(ReferenceRatios::evidence))
            .orElseThrow();
    if (clearest.points().isEmpty() || Double.isNaN(clearest.samplesAPulse())) {
      return clearest;
    }
    double assumed =
        Math.max(
            LEAST_RATE_HZ, Math.min(MOST_RATE_HZ, clearest.samplesAPulse() * RESTING_BPM / 60));
    spec.commandLine()
        .getErr()
        .printf(
            ROOT,
            "No --rate and no time_s column: assuming %.0f Hz, which makes the pulse about %.0f bpm.%n",
            assumed,
            RESTING_BPM);
    return new ReferenceRatios(clips, assumed, settings);
  }

  private static double rateOfTimes(List<Clip> clips) {
    double steps = 0;
    double seconds = 0;
    for (Clip clip : clips) {
      steps += clip.length() - 1;
      seconds += clip.seconds()[clip.length() - 1] - clip.seconds()[0];
    }
    return steps / seconds;
  }

  private void requireEnough(ReferenceRatios comparison) {
    int needed = READINGS_A_COEFFICIENT * (degree + 1);
    if (comparison.points().size() < needed) {
      throw RecordingException.in(
          file,
          "has %s usable readings, and the fit needs %s; each is a clip, or 10 s, of clear pulses with a reference%s"
              .formatted(comparison.points().size(), needed, leftOut(comparison)));
    }
    DoubleSummaryStatistics percents = percents(comparison.points());
    if (percents.getMax() - percents.getMin() < LEAST_SPAN_POINTS) {
      throw RecordingException.in(
          file,
          String.format(
              ROOT,
              "has references from %.0f to %.0f%% only; a curve needs a span of 5 points or more",
              percents.getMin(),
              percents.getMax()));
    }
  }

  private CalibrationCurve.Polynomial fit(List<Point> points) {
    double[] coefficients = CurveFit.fit(points, degree);
    try {
      return new CalibrationCurve.Polynomial(Arrays.stream(coefficients).boxed().toList());
    } catch (IllegalArgumentException e) {
      throw RecordingException.in(
          file,
          "gives a curve that does not fall as R rises; see whether red and infrared are swapped"
              + (degree > 1 ? ", or use a lower --degree" : ""));
    }
  }

  private void print(
      ReferenceRatios comparison, CalibrationCurve.Polynomial fitted, CalibrationCurve present) {
    List<Point> points = comparison.points();
    DoubleSummaryStatistics percents = percents(points);
    CurveFit.Errors before = CurveFit.errors(points, present::percentAt);
    CurveFit.Errors after = CurveFit.heldOutErrors(points, degree);
    PrintWriter out = spec.commandLine().getOut();
    out.printf(
        ROOT,
        "# %d readings from %.0f to %.0f%%%s%n",
        points.size(),
        percents.getMin(),
        percents.getMax(),
        leftOut(comparison));
    out.printf(
        ROOT, "# Present curve: RMS error %.2f points, bias %+.2f%n", before.rms(), before.bias());
    out.printf(
        ROOT,
        "# Fitted curve, on readings left out of the fit: RMS error %.2f points%n",
        after.rms());
    out.println("spo2:");
    out.println(
        fitted.coefficients().stream()
            .map(coefficient -> String.format(ROOT, "%.3f", coefficient))
            .collect(Collectors.joining(", ", "  polynomial: ", "")));
    out.flush();
    if (after.rms() >= before.rms()) {
      spec.commandLine().getErr().println("The fitted curve is no better than the present one.");
    }
  }

  private static String leftOut(ReferenceRatios comparison) {
    return comparison.withheld().isEmpty()
        ? ""
        : comparison.withheld().entrySet().stream()
            .map(entry -> entry.getValue() + " " + entry.getKey())
            .collect(Collectors.joining(", ", " (withheld: ", ")"));
  }

  private static DoubleSummaryStatistics percents(List<Point> points) {
    return points.stream().mapToDouble(Point::percent).summaryStatistics();
  }
}
