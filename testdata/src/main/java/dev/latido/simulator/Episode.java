package dev.latido.simulator;

import org.apiguardian.api.API;

/**
 * Something that happens to a simulated patient. Times are seconds from the start of the signals.
 *
 * @param value its meaning depends on the kind; see the factory methods
 * @param periodSeconds from one start to the next; infinite if it happens once
 */
@API(status = API.Status.STABLE)
public record Episode(
    Kind kind, double startSeconds, double durationSeconds, double value, double periodSeconds) {
  /** The duration of an episode that never ends. */
  public static final double FOREVER = Double.POSITIVE_INFINITY;

  static final int EVERY_LEAD = -1;

  /** What happens. A gradual kind fades in after its start, and fades out after its end. */
  public enum Kind {
    RATE_CHANGE(10),
    SUDDEN_RATE(0),
    PAUSE(0),
    VENTRICULAR_ECTOPY(0),
    ATRIAL_ECTOPY(0),
    VENTRICULAR_TACHYCARDIA(0),
    VENTRICULAR_FIBRILLATION(0),
    ATRIAL_FIBRILLATION(0),
    BREATHING_CHANGE(0),
    DESATURATION(20),
    RUNNING(1),
    ARM_MOTION(1),
    LOOSE_LEAD(0),
    LEAD_OFF(0),
    SENSOR_OFF(0),
    SILENCE(0),
    LATE_POTENTIALS(0),
    GRADUAL_RATE(90),
    CYCLING(1),
    WALKING(1),
    FALL(Falls.RISING_SECONDS);

    private final double fadeSeconds;

    Kind(double fadeSeconds) {
      this.fadeSeconds = fadeSeconds;
    }
  }

  public Episode {
    if (!(startSeconds >= 0 && durationSeconds > 0 && Double.isFinite(value))) {
      throw new IllegalArgumentException(
          kind + " needs a start of 0 or later, a duration above 0 and a finite value");
    }
    if (!(periodSeconds >= durationSeconds + kind.fadeSeconds)) {
      throw new IllegalArgumentException(kind + " cannot repeat before it has ended");
    }
  }

  /** The heart rate moves to {@code bpm} over 10 s, and back over the 10 s after the end. */
  public static Episode rateChange(double start, double duration, double bpm) {
    return once(Kind.RATE_CHANGE, start, duration, Scenario.checkedBpm(bpm));
  }

  /** As in exercise: the heart rate moves to {@code bpm} over 90 s, and back as slowly. */
  public static Episode gradualRate(double start, double duration, double bpm) {
    return once(Kind.GRADUAL_RATE, start, duration, Scenario.checkedBpm(bpm));
  }

  /** Normal beats at 32 bpm, at once. */
  public static Episode bradycardia(double start, double duration) {
    return suddenRate(start, duration, 32);
  }

  /** Normal beats at 165 bpm, at once. */
  public static Episode tachycardia(double start, double duration) {
    return suddenRate(start, duration, 165);
  }

  public static Episode suddenRate(double start, double duration, double bpm) {
    return once(Kind.SUDDEN_RATE, start, duration, Scenario.checkedBpm(bpm));
  }

  /** No beat and no pulse: asystole, if it lasts. A beat marks its end. */
  public static Episode pause(double start, double duration) {
    return once(Kind.PAUSE, start, duration, 0);
  }

  /** One beat in {@code oneIn} is wide and early, with a weak pulse and a compensatory pause. */
  public static Episode ectopicBeats(double start, double duration, int oneIn) {
    return once(Kind.VENTRICULAR_ECTOPY, start, duration, checkedShare(oneIn));
  }

  /** One beat in {@code oneIn} is early but of normal shape. */
  public static Episode prematureAtrialBeats(double start, double duration, int oneIn) {
    return once(Kind.ATRIAL_ECTOPY, start, duration, checkedShare(oneIn));
  }

  public static Episode ventricularTachycardia(double start, double duration, double bpm) {
    return once(Kind.VENTRICULAR_TACHYCARDIA, start, duration, Scenario.checkedBpm(bpm));
  }

  /** A wave of about 5 Hz that waxes and wanes, with no beat and no pulse. */
  public static Episode ventricularFibrillation(double start, double duration) {
    return once(Kind.VENTRICULAR_FIBRILLATION, start, duration, 0);
  }

  /** Independent random intervals around {@code bpm}, and f waves in place of P waves. */
  public static Episode atrialFibrillation(double start, double duration, double bpm) {
    return once(Kind.ATRIAL_FIBRILLATION, start, duration, Scenario.checkedBpm(bpm));
  }

  public static Episode breathingChange(double start, double duration, double breathsPerMinute) {
    return once(Kind.BREATHING_CHANGE, start, duration, breathsPerMinute);
  }

  /** SpO2 moves to {@code percent} over 20 s, and back over the 20 s after the end. */
  public static Episode desaturation(double start, double duration, double percent) {
    return once(Kind.DESATURATION, start, duration, percent);
  }

  /** Periodic motion. It leaves the heart rate alone: add a {@link #rateChange} for that. */
  public static Episode running(double start, double duration, double stepsPerMinute) {
    return once(Kind.RUNNING, start, duration, stepsPerMinute);
  }

  /** A bounce of 0.2 g with each step, and an arm that swings once in two. */
  public static Episode walking(double start, double duration, double stepsPerMinute) {
    return once(Kind.WALKING, start, duration, stepsPerMinute);
  }

  /**
   * The patient topples, lands 0.7 s later with about {@code peakG}, and lies still. Getting up
   * takes the 3 s after the end.
   */
  public static Episode fall(double start, double duration, double peakG) {
    return once(Kind.FALL, start, duration, peakG);
  }

  /** The slight periodic motion, about 0.05 g, of a wrist on a handlebar. */
  public static Episode cycling(double start, double duration, double strokesPerMinute) {
    return once(Kind.CYCLING, start, duration, strokesPerMinute);
  }

  /** Random motion below about 4 Hz, with this standard deviation on each axis. */
  public static Episode armMotion(double start, double duration, double deviationG) {
    return once(Kind.ARM_MOTION, start, duration, deviationG);
  }

  /** Electrode noise of a few millivolts replaces every ECG lead. */
  public static Episode looseLead(double start, double duration) {
    return looseLead(start, duration, EVERY_LEAD);
  }

  public static Episode looseLead(double start, double duration, int channel) {
    return once(Kind.LOOSE_LEAD, start, duration, channel);
  }

  /** Every ECG lead reads exactly zero. */
  public static Episode leadOff(double start, double duration) {
    return leadOff(start, duration, EVERY_LEAD);
  }

  public static Episode leadOff(double start, double duration, int channel) {
    return once(Kind.LEAD_OFF, start, duration, channel);
  }

  /** The PPG sensor sees only dim room light. */
  public static Episode sensorOff(double start, double duration) {
    return once(Kind.SENSOR_OFF, start, duration, 0);
  }

  /** The device sends nothing; see {@link SimulatedPatient#isSilent}. */
  public static Episode silence(double start, double duration) {
    return once(Kind.SILENCE, start, duration, 0);
  }

  /**
   * 15 µV RMS at 70-160 Hz for 45 ms after each normal QRS, in an ECG of 500 Hz or more. Its start
   * varies from beat to beat with a standard deviation of {@code jitterSeconds}.
   */
  public static Episode latePotentials(double start, double duration, double jitterSeconds) {
    return once(Kind.LATE_POTENTIALS, start, duration, jitterSeconds);
  }

  /** The same episode, starting again every {@code seconds}. */
  public Episode every(double seconds) {
    return new Episode(kind, startSeconds, durationSeconds, value, seconds);
  }

  public boolean isActive(double seconds) {
    return seconds >= startSeconds && sinceStart(seconds) < durationSeconds;
  }

  /** How far the episode has taken hold, from 0 to 1. */
  double strength(double seconds) {
    if (kind.fadeSeconds == 0 || seconds < startSeconds) {
      return isActive(seconds) ? 1 : 0;
    }
    double since = sinceStart(seconds);
    double risen = Math.min(1, Math.min(since, durationSeconds) / kind.fadeSeconds);
    double fallen = Math.min(1, Math.max(0, since - durationSeconds) / kind.fadeSeconds);
    return risen * (1 - fallen);
  }

  /** The end of the occurrence that is active at {@code seconds}. */
  double endSeconds(double seconds) {
    return seconds - sinceStart(seconds) + durationSeconds;
  }

  /** The time spent in this episode from the start of the signals up to {@code seconds}. */
  double secondsSpent(double seconds) {
    if (seconds < startSeconds) {
      return 0;
    }
    double whole = Math.floor((seconds - startSeconds) / periodSeconds);
    return (whole > 0 ? whole * durationSeconds : 0)
        + Math.min(sinceStart(seconds), durationSeconds);
  }

  /** The time since the latest occurrence began. */
  double sinceStart(double seconds) {
    double since = seconds - startSeconds;
    return since < periodSeconds
        ? since
        : since - periodSeconds * Math.floor(since / periodSeconds);
  }

  private static Episode once(Kind kind, double start, double duration, double value) {
    return new Episode(kind, start, duration, value, FOREVER);
  }

  private static int checkedShare(int oneIn) {
    if (oneIn < 2) {
      throw new IllegalArgumentException("at most one beat in 2 can be early, not one in " + oneIn);
    }
    return oneIn;
  }
}
