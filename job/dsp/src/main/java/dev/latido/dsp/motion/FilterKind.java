package dev.latido.dsp.motion;

import dev.latido.dsp.adaptive.AdaptiveFilter;
import dev.latido.dsp.adaptive.AffineProjection;
import dev.latido.dsp.adaptive.LeastMeanSquares;
import dev.latido.dsp.adaptive.LeastMeanSquares.Rule;
import dev.latido.dsp.adaptive.NormalisedLeastMeanSquares;

/** The adaptive filters that can cancel motion. The first eight are the published ones. */
public enum FilterKind {
  LMS,
  SLMS,
  SSLMS,
  NLMS,
  APA,
  VAPA,
  VSSAPA,
  VSSNLMS,
  RLS,
  CONVEX;

  /** Builds one of the eight published filters with its parameters from {@code settings}. */
  public AdaptiveFilter published(MotionSettings settings) {
    int taps = settings.taps();
    MotionSettings.Nlms nlms = settings.nlms();
    MotionSettings.Apa apa = settings.apa();
    MotionSettings.Vapa vapa = settings.vapa();
    MotionSettings.Vssapa vssapa = settings.vssapa();
    MotionSettings.Vssnlms vssnlms = settings.vssnlms();
    return switch (this) {
      case LMS -> new LeastMeanSquares(Rule.PLAIN, taps, settings.lms().step());
      case SLMS -> new LeastMeanSquares(Rule.SIGN_ERROR, taps, settings.slms().step());
      case SSLMS -> new LeastMeanSquares(Rule.SIGN_SIGN, taps, settings.sslms().step());
      case NLMS -> new NormalisedLeastMeanSquares(taps, nlms.step(), nlms.regularisation());
      case APA -> AffineProjection.fixedStep(taps, apa.order(), apa.step(), apa.regularisation());
      case VAPA -> AffineProjection.gradientStep(taps, vapa.order(), vapa.scale());
      case VSSAPA ->
          AffineProjection.variableStep(
              taps,
              vssapa.order(),
              vssapa.step(),
              vssapa.regularisation(),
              vssapa.knee(),
              vssapa.smoothing());
      case VSSNLMS ->
          AffineProjection.variableStep(
              taps, 1, vssnlms.step(), 0, vssnlms.knee(), vssnlms.smoothing());
      case RLS, CONVEX -> throw new IllegalArgumentException(this + " is not a published filter");
    };
  }
}
