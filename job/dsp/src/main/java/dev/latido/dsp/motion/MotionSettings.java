package dev.latido.dsp.motion;

import dev.latido.dsp.settings.Setting;
import java.io.Serializable;

/** How motion is noticed and cancelled. The published filters default to their published values. */
public record MotionSettings(
    @Setting(value = "rls", doc = "The adaptive filter that cancels motion.") FilterKind filter,
    @Setting(
            value = "0.02",
            doc = "The RMS acceleration without gravity, in g, above which a patient is moving.",
            min = 0.001,
            max = 10)
        double thresholdG,
    @Setting(
            value = "0.5",
            doc =
                "The share that is removed, during motion, of what lies between the pulse's harmonics. 0 leaves the adaptive filter's output as it is.",
            min = 0,
            max = 0.9)
        double combDepth,
    @Setting(
            value = "200",
            doc = "The length of the eight published filters, which run at 100 Hz.",
            min = 2,
            max = 1000)
        int taps,
    Lms lms,
    Slms slms,
    Sslms sslms,
    Nlms nlms,
    Apa apa,
    Vapa vapa,
    Vssapa vssapa,
    Vssnlms vssnlms,
    Rls rls,
    Convex convex)
    implements Serializable {

  /** Least mean squares. */
  public record Lms(
      @Setting(value = "0.02", doc = "The step size μ.", min = 0, max = 1) double step)
      implements Serializable {}

  /** Sign-error LMS. */
  public record Slms(
      @Setting(value = "0.002", doc = "The step size μ.", min = 0, max = 1) double step)
      implements Serializable {}

  /** Sign-sign LMS. */
  public record Sslms(
      @Setting(value = "0.015", doc = "The step size μ.", min = 0, max = 1) double step)
      implements Serializable {}

  /** Normalised LMS. */
  public record Nlms(
      @Setting(value = "0.03", doc = "The step size μ.", min = 0, max = 1) double step,
      @Setting(value = "0.0005", doc = "The regularisation γ.", min = 0, max = 1000)
          double regularisation)
      implements Serializable {}

  /** Affine projection. */
  public record Apa(
      @Setting(value = "0.03", doc = "The step size μ.", min = 0, max = 1) double step,
      @Setting(value = "0.002", doc = "The regularisation γ.", min = 0, max = 1000)
          double regularisation,
      @Setting(value = "10", doc = "The projection order L.", min = 1, max = 32) int order)
      implements Serializable {}

  /** Affine projection along the gradient. */
  public record Vapa(
      @Setting(value = "0.00264", doc = "The scale factor sf.", min = 0, max = 1) double scale,
      @Setting(value = "10", doc = "The projection order L.", min = 1, max = 32) int order)
      implements Serializable {}

  /** Affine projection with a variable step. */
  public record Vssapa(
      @Setting(value = "0.03", doc = "The step size μ.", min = 0, max = 1) double step,
      @Setting(value = "0.002", doc = "The regularisation γ.", min = 0, max = 1000)
          double regularisation,
      @Setting(value = "10", doc = "The projection order L.", min = 1, max = 32) int order,
      @Setting(
              value = "0.002",
              doc = "C: the energy of the smoothed update at which the step is halved.",
              min = 1e-12,
              max = 1000)
          double knee,
      @Setting(
              value = "0.2",
              doc = "α: the share of the smoothed update that each sample keeps.",
              min = 0,
              max = 0.999)
          double smoothing)
      implements Serializable {}

  /** Normalised LMS with a variable step. */
  public record Vssnlms(
      @Setting(value = "0.03", doc = "The step size μ.", min = 0, max = 1) double step,
      @Setting(
              value = "0.0001",
              doc = "C: the energy of the smoothed update at which the step is halved.",
              min = 1e-12,
              max = 1000)
          double knee,
      @Setting(
              value = "0.001",
              doc = "α: the share of the smoothed update that each sample keeps.",
              min = 0,
              max = 0.999)
          double smoothing)
      implements Serializable {}

  /** Recursive least squares on every axis. */
  public record Rls(
      @Setting(value = "8", doc = "Taps for each axis, 40 ms apart.", min = 1, max = 32) int taps,
      @Setting(
              value = "200",
              doc = "The time over which what was learned is forgotten.",
              min = 1,
              max = 100000)
          double memorySeconds)
      implements Serializable {}

  /** A learned mixture of two filters. */
  public record Convex(
      @Setting(value = "rls", doc = "One filter of the convex combination.") FilterKind first,
      @Setting(value = "nlms", doc = "The other filter.") FilterKind second)
      implements Serializable {
    public Convex {
      if (first == FilterKind.CONVEX || second == FilterKind.CONVEX) {
        throw new IllegalArgumentException(
            "motion.convex.first and motion.convex.second must each name a single filter");
      }
    }
  }

  /** Changes just when the saved state of a {@link MotionStage} no longer fits. */
  public String layout() {
    return layout(filter);
  }

  private String layout(FilterKind kind) {
    return kind.name()
        + switch (kind) {
          case LMS, SLMS, SSLMS, NLMS, VSSNLMS -> " " + taps;
          case APA -> " " + taps + " " + apa.order();
          case VAPA -> " " + taps + " " + vapa.order();
          case VSSAPA -> " " + taps + " " + vssapa.order();
          case RLS -> " " + rls.taps();
          case CONVEX -> " " + layout(convex.first()) + " " + layout(convex.second());
        };
  }
}
