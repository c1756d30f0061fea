package dev.latido.dsp.motion;

import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Cancels motion in a PPG stream, and tracks its rate while the patient moves. At rest it holds no
 * filter at all, and leaves the samples as they are.
 */
public final class MotionStage implements Stateful {
  /** Motion is looked for this far ahead, so that cancelling has faded in when it comes. */
  static final double WARNING_SECONDS = 0.2;

  /** What was learned outlasts a pause this long between bouts of motion. */
  private static final double LINGER_SECONDS = 20;

  /** With the look-ahead, it covers a PPG that resumes with stamps a quarter of a second early. */
  private static final double STEP_BACK_SECONDS = 0.2;

  /** Intervals this good are believed even in motion, when the tracker finds no steady line. */
  private static final double TRUSTED_INTERVALS = 0.6;

  private final MotionSettings settings;
  private final AccelerometerAnalysis accelerometer;
  private final double rateHz;
  private final int channels;
  private final double[] acceleration = new double[AccelerationRing.AXES];
  private final StillnessMeter stillness = new StillnessMeter();
  private @Nullable MotionEpisode episode;
  private int stillSamples;
  private double restingBpm = Double.NaN;

  /** {@code rateHz} is the stated rate of the samples, from 20 Hz. */
  public MotionStage(
      MotionSettings settings, AccelerometerAnalysis accelerometer, double rateHz, int channels) {
    this.settings = settings;
    this.accelerometer = accelerometer;
    this.rateHz = rateHz;
    this.channels = channels;
  }

  /**
   * Cleans one sample of each channel in place, with no delay. The constant level stays, and so
   * does NaN. While the patient moves, it returns a window every 4 s.
   */
  public @Nullable CoherenceWindow next(double timeSeconds, double[] samples) {
    AccelerationRing ring = accelerometer.ring();
    boolean moving = ring != null && ring.isMovingAt(timeSeconds + WARNING_SECONDS);
    if (episode == null) {
      if (!moving) {
        return null;
      }
      episode = newEpisode();
      episode.startAt(restingBpm);
    }
    if (ring == null) {
      Arrays.fill(acceleration, Double.NaN);
    } else {
      ring.read(timeSeconds + Canceller.LOOK_AHEAD_SECONDS, acceleration);
    }
    CoherenceWindow window = episode.next(timeSeconds, acceleration, moving, samples);
    stillSamples = moving ? 0 : stillSamples + 1;
    if (stillSamples > LINGER_SECONDS * rateHz) {
      episode = null;
    }
    return window;
  }

  /** Whether {@link #next} would do nothing from one time to another, and so need not be called. */
  public boolean restsThrough(double fromSeconds, double toSeconds) {
    AccelerationRing ring = accelerometer.ring();
    return episode == null
        && (ring == null
            || !ring.movesBetween(fromSeconds + WARNING_SECONDS, toSeconds + WARNING_SECONDS));
  }

  /** Notes that the samples up to a time are done, whether or not {@link #next} saw them. */
  public void passed(double timeSeconds) {
    AccelerationRing ring = accelerometer.ring();
    if (ring != null) {
      ring.forgetBefore(timeSeconds - STEP_BACK_SECONDS);
    }
  }

  /** Takes one reading for {@link #isDeadStill}, at the time of the latest sample. */
  public void checkStillness(double timeSeconds) {
    AccelerationRing ring = accelerometer.ring();
    if (ring != null) {
      ring.read(timeSeconds, acceleration);
      stillness.add(acceleration);
    }
  }

  /** Whether an accelerometer has lately shown nothing but its own noise. */
  public boolean isDeadStill() {
    return stillness.isDeadStill();
  }

  /** Whether the patient was moving at the latest sample. */
  public boolean moving() {
    return episode != null && stillSamples == 0;
  }

  /** From 0 to 1: the share of the cancelled wave that still follows the motion; 0 at rest. */
  public double residualMotion() {
    return episode != null && stillSamples == 0 ? episode.residualMotion() : 0;
  }

  /** The tracked rate over the 8 s up to the latest even second; absent at rest. */
  public Reading rate() {
    return episode == null ? Reading.ABSENT : episode.rate();
  }

  /**
   * Chooses between the tracked rate and that from pulse intervals. Once the last 8 s are free of
   * motion it is always the latter, so that no smoothing hides a sudden change of rhythm at rest.
   */
  public Reading pulseRate(Reading fromIntervals) {
    restingBpm = fromIntervals.value();
    if (episode == null || stillSamples > RecentSignals.SECONDS * rateHz) {
      return fromIntervals;
    }
    Reading tracked = episode.rate();
    boolean learning = tracked.reason() == Reading.Reason.LEARNING;
    boolean irregular = !tracked.isPresent() && fromIntervals.quality() > TRUSTED_INTERVALS;
    return learning || irregular ? fromIntervals : tracked;
  }

  private MotionEpisode newEpisode() {
    return new MotionEpisode(settings, rateHz, channels, accelerometer::axisLabel);
  }

  @Override
  public void transfer(StateIo io) {
    episode = io.optional(episode, this::newEpisode);
    stillSamples = io.i32(stillSamples);
    restingBpm = io.f64(restingBpm);
    if (io.version() >= 2) {
      stillness.transfer(io);
    }
  }
}
