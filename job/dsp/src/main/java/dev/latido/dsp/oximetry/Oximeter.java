package dev.latido.dsp.oximetry;

import static dev.latido.dsp.systole.SystoleDetector.RATE_HZ;
import static dev.latido.dsp.systole.SystoleDetector.samples;

import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.signal.Reading.Reason;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.dsp.systole.SlopeProfile;
import dev.latido.dsp.systole.Trace;
import org.jspecify.annotations.Nullable;

/**
 * Measures SpO2 from red and infrared light, pulse by pulse.
 *
 * <p>R is the ratio of the two colours' projections on the patient's usual pulse. By Beer-Lambert
 * that equals the ratio of ln(Ip/Ib), but it uses every sample rather than two, and motion that
 * does not look like a pulse averages out of it instead of pulling R towards 1.
 */
public final class Oximeter implements Stateful {

  /** Light that falls or rises by this factor since the last pulse no longer passes the skin. */
  private static final double OFF_SKIN_FACTOR = 3;

  private static final double LEAST_PULSE_QUALITY = 0.5;

  /** A familiar pulse correlates this well with the usual one, and is at most this much larger. */
  private static final double LEAST_LIKENESS = 0.93;

  private static final double MOST_GROWTH = 1.4;

  /** An unfamiliar pulse is still blood if its R is this near: about a point of saturation. */
  private static final double SAME_RATIO = 0.04;

  /** After this long, good pulses that are still unfamiliar are taken as the new usual pulse. */
  private static final double RELEARN_SECONDS = 20;

  /** Rhythmic motion passes for good pulses, but for larger ones. */
  private static final double RELEARN_LARGER_SECONDS = 120;

  private static final double QUALITY_TO_RELEARN = 0.9;

  /** The points of a profile overlap; it holds about this many independent ones. */
  private static final double INDEPENDENT_POINTS = 12;

  /** A deviation of R of 0.09 is about 3 points of saturation. */
  private static final double MOST_DEVIATION = 0.09;

  /** A reading outlives its last good pulse by this long, in which a real fall may have begun. */
  private static final double STALE_SECONDS = 6;

  /** What motion leaves is alike from pulse to pulse, so the scatter understates its error. */
  private static final double STRICTNESS_IN_MOTION = 3;

  /** No blood gives a ratio outside these, at any pair of wavelengths. */
  private static final double LEAST_RATIO = 0.1;

  private static final double MOST_RATIO = 4;

  /** A curve may pass 100% by its own error. Further out, it does not fit the device. */
  private static final double MOST_PERCENT = 110;

  /** After a gap the first ratio sets the reading, so one pulse that motion mimics must not do. */
  private static final int RUN_AFTER_GAP = 3;

  private static final int PULSES_TO_LEARN = 5;
  private static final int LEARNING = samples(6);
  private static final double GAIN = 0.2;

  private final OximetrySettings settings;
  private final RatioTracker tracker = new RatioTracker();
  private final float[] template = new float[SlopeProfile.POINTS];
  private final CalibrationCurve usualCurve;
  private CalibrationCurve curve;
  private double perfusion = Double.NaN;
  private double lightAtPulse = Double.NaN;
  private double grownSeconds = Double.NEGATIVE_INFINITY;
  private int familiarRun;
  private Reason lastRefusal = Reason.NONE;

  public Oximeter(OximetrySettings settings) {
    this.settings = settings;
    usualCurve = settings.curve();
    curve = usualCurve;
  }

  /** Replaces the curve of the settings, or with null returns to it. It is not saved. */
  public void calibrate(@Nullable CalibrationCurve replacement) {
    curve = replacement == null ? usualCurve : replacement;
  }

  /** Measures the pulse that peaks at an index of both traces. */
  public void add(Trace red, Trace infrared, double peakIndex, double quality, boolean moving) {
    Light redLight = Light.of(red, peakIndex, moving);
    Light infraredLight = Light.of(infrared, peakIndex, moving);
    if (quality < LEAST_PULSE_QUALITY || redLight.isMissing() || infraredLight.isMissing()) {
      return;
    }
    if (!redLight.hasDcLevel() || !infraredLight.hasDcLevel()) {
      lastRefusal = Reason.NO_DC_LEVEL;
      return;
    }
    double seconds = peakIndex / RATE_HZ;
    float[] shape = moving ? infraredLight.profile() : SlopeProfile.fine(infrared, peakIndex);
    grownSeconds = hasGrown(infraredLight) ? seconds : grownSeconds;
    double patience =
        seconds - grownSeconds < RELEARN_SECONDS ? RELEARN_LARGER_SECONDS : RELEARN_SECONDS;
    if (tracker.pulses() == 0 || tracker.ageAt(seconds) > patience) {
      if (quality < (tracker.pulses() == 0 ? LEAST_PULSE_QUALITY : QUALITY_TO_RELEARN)) {
        return;
      }
      tracker.forget();
      perfusion = infraredLight.swing();
      SlopeProfile.blend(template, shape, 1);
    }
    lightAtPulse = infraredLight.level();
    lastRefusal = measure(redLight, infraredLight, shape, seconds);
  }

  private Reason measure(Light red, Light infrared, float[] shape, double seconds) {
    double projection = SlopeProfile.dot(infrared.profile(), template);
    double gain = SlopeProfile.dot(red.profile(), template) / projection;
    double misfit = 0;
    for (int i = 0; i < SlopeProfile.POINTS; i++) {
      double error = red.profile()[i] - gain * infrared.profile()[i];
      misfit += error * error;
    }
    double scale = infrared.level() / red.level();
    double ratio = gain * scale;
    double pulsePower = projection * projection / SlopeProfile.dot(template, template);
    double variance = scale * scale * misfit / pulsePower / INDEPENDENT_POINTS;
    if (!(ratio >= LEAST_RATIO && ratio <= MOST_RATIO && Double.isFinite(variance))) {
      return Reason.OUT_OF_RANGE;
    }
    familiarRun = isFamiliar(infrared, shape) ? Math.min(familiarRun + 1, RUN_AFTER_GAP) : 0;
    boolean believed = familiarRun >= (tracker.ageAt(seconds) > STALE_SECONDS ? RUN_AFTER_GAP : 1);
    if (tracker.pulses() >= PULSES_TO_LEARN
        && !believed
        && Math.abs(ratio - tracker.ratio()) > SAME_RATIO) {
      return Reason.MOTION;
    }
    tracker.add(seconds, ratio, variance);
    double weight = Math.max(GAIN, 1.0 / tracker.pulses());
    perfusion += weight * (infrared.swing() - perfusion);
    SlopeProfile.blend(template, shape, weight);
    return Reason.NONE;
  }

  /** Desaturation changes R and leaves the infrared pulse as it was. Motion changes both. */
  private boolean isFamiliar(Light infrared, float[] shape) {
    return SlopeProfile.correlation(shape, template) >= LEAST_LIKENESS && !hasGrown(infrared);
  }

  private boolean hasGrown(Light infrared) {
    return infrared.swing() > MOST_GROWTH * perfusion;
  }

  /** The reading at an index of both traces. */
  public Saturation at(Trace red, Trace infrared, long index, boolean moving) {
    double light = infrared.at(index);
    if (light * OFF_SKIN_FACTOR < lightAtPulse || light > OFF_SKIN_FACTOR * lightAtPulse) {
      tracker.forget();
      perfusion = Double.NaN;
      return Saturation.withheld(Reason.SENSOR_OFF);
    }
    if (light <= 0 || red.at(index) <= 0 || lastRefusal == Reason.NO_DC_LEVEL) {
      return Saturation.withheld(Reason.NO_DC_LEVEL);
    }
    double strictness = moving ? STRICTNESS_IN_MOTION : 1;
    double deviation = strictness * tracker.deviationAt(index / RATE_HZ);
    if (deviation > MOST_DEVIATION || strictness * tracker.ageAt(index / RATE_HZ) > STALE_SECONDS) {
      return Saturation.withheld(whyUncertain(infrared, index, moving));
    }
    float perfusionPercent = (float) (100 * perfusion);
    if (perfusionPercent < settings.leastPerfusionPercent()) {
      return new Saturation(Reading.withheld(Reason.LOW_PERFUSION), Float.NaN, perfusionPercent);
    }
    double ratio = tracker.ratioAt(index / RATE_HZ);
    double percent = curve.percentAt(ratio);
    double doubt = deviation / MOST_DEVIATION;
    Reading reading =
        percent >= 0 && percent <= MOST_PERCENT
            ? Reading.of(Math.min(100, percent), 1 - doubt * doubt)
            : Reading.withheld(Reason.OUT_OF_RANGE);
    return new Saturation(reading, (float) ratio, perfusionPercent);
  }

  private Reason whyUncertain(Trace infrared, long index, boolean moving) {
    if (moving) {
      return Reason.MOTION;
    }
    if (lastRefusal != Reason.NONE) {
      return lastRefusal;
    }
    double swingPercent = 100 * infrared.range(infrared.oldest(), index) / infrared.at(index);
    if (swingPercent < settings.leastPerfusionPercent()
        || 100 * perfusion < settings.leastPerfusionPercent()) {
      return Reason.LOW_PERFUSION;
    }
    return index < LEARNING ? Reason.LEARNING : Reason.POOR_SIGNAL;
  }

  @Override
  public void transfer(StateIo io) {
    tracker.transfer(io);
    io.floats(template);
    grownSeconds = io.f64(grownSeconds);
    familiarRun = io.i32(familiarRun);
    perfusion = io.f64(perfusion);
    lightAtPulse = io.f64(lightAtPulse);
    lastRefusal = io.choice(lastRefusal);
  }
}
