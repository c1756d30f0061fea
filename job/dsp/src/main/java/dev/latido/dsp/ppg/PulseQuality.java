package dev.latido.dsp.ppg;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.dsp.systole.SlopeProfile;

/**
 * Tells pulses from the peaks that any detector finds in noise. Pulses resemble each other,
 * whatever the rhythm; peaks of noise do not. One odd pulse among good ones is kept, with a low
 * quality.
 */
final class PulseQuality implements Stateful {
  /** What {@link #judge} returns for a peak that is no pulse. */
  static final double REJECTED = -1;

  /** Peaks of noise correlate about this well, merely by being peaks. */
  private static final double LIKENESS_OF_NOISE = 0.7;

  private static final double LIKENESS_OF_PULSES = 0.96;

  /** Noise of this share of the amplitude leaves nothing to call a pulse. */
  private static final double ROUGHNESS_OF_NOISE = 0.2;

  private static final double ROUGHNESS_OF_PULSES = 0.1;

  /** A channel's pulses are published once its mean quality passes one, until under the other. */
  private static final double TRUST_TO_OPEN = 0.6;

  private static final double TRUST_TO_CLOSE = 0.3;

  /** A peak this much smaller or larger than usual must prove itself by its shape. */
  private static final double ODD_SIZE = 5;

  private static final double QUALITY_OF_PROOF = 0.8;
  private static final double TEMPLATE_GAIN = 0.15;
  private static final double TRUST_GAIN = 0.25;

  private final float[] template = new float[SlopeProfile.POINTS];
  private final float[] previous = new float[SlopeProfile.POINTS];
  private double trust;
  private double usualAmplitude;
  private boolean open;

  /** Learns from the peaks of the first seconds, so that the first of them can be judged. */
  void prime(float[][] profiles, Contour[] contours) {
    double sum = 0;
    for (int i = 0; i < profiles.length; i++) {
      double likeness = profiles.length == 1 ? 1 : 0;
      for (int other = 0; other < profiles.length; other++) {
        double correlation = SlopeProfile.correlation(profiles[i], profiles[other]);
        likeness = Math.abs(other - i) == 1 && correlation > likeness ? correlation : likeness;
      }
      sum += quality(likeness, contours[i]);
      SlopeProfile.blend(template, profiles[i], 1.0 / (i + 1));
    }
    trust = sum / Math.max(1, profiles.length);
    open = trust > TRUST_TO_OPEN;
  }

  /** Returns a peak's quality from 0 to 1, or {@link #REJECTED}. */
  double judge(float[] profile, Contour contour) {
    double usual = SlopeProfile.correlation(profile, template);
    double recent = SlopeProfile.correlation(profile, previous);
    // The pulse before counts too, so that a sudden new rhythm is good from its second pulse.
    double quality = quality(recent > usual ? recent : usual, contour);
    System.arraycopy(profile, 0, previous, 0, previous.length);
    boolean ripple = isRipple(contour);
    boolean giant = usualAmplitude > 0 && contour.amplitude() > ODD_SIZE * usualAmplitude;
    boolean odd = ripple || giant || contour.isStep();
    if (!ripple || quality >= QUALITY_OF_PROOF) {
      SlopeProfile.blend(template, profile, TEMPLATE_GAIN);
    }
    trust += TRUST_GAIN * (quality - trust);
    open = trust > (open ? TRUST_TO_CLOSE : TRUST_TO_OPEN);
    if (!open
        || (odd && quality < QUALITY_OF_PROOF)
        || !(contour.roughness() < ROUGHNESS_OF_NOISE)) {
      return REJECTED;
    }
    double gain = usualAmplitude == 0 ? 1 : TRUST_GAIN * quality;
    usualAmplitude += gain * (contour.amplitude() - usualAmplitude);
    return quality;
  }

  /** Whether a peak is too small to hide a pulse of the usual size. */
  boolean isRipple(Contour contour) {
    return ODD_SIZE * contour.amplitude() < usualAmplitude;
  }

  /** The mean quality of the last few peaks. */
  double trust() {
    return trust;
  }

  boolean isOpen() {
    return open;
  }

  private static double quality(double likeness, Contour contour) {
    return ramp(likeness, LIKENESS_OF_NOISE, LIKENESS_OF_PULSES)
        * ramp(contour.roughness(), ROUGHNESS_OF_NOISE, ROUGHNESS_OF_PULSES);
  }

  private static double ramp(double value, double zeroAt, double oneAt) {
    double share = (value - zeroAt) / (oneAt - zeroAt);
    return share > 0 ? Math.min(1, share) : 0;
  }

  @Override
  public void transfer(StateIo io) {
    io.floats(template);
    io.floats(previous);
    trust = io.f64(trust);
    usualAmplitude = io.f64(usualAmplitude);
    open = io.bool(open);
  }
}
