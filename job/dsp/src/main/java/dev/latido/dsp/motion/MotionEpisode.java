package dev.latido.dsp.motion;

import static dev.latido.dsp.motion.AccelerationRing.AXES;

import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** All that runs from the start of motion until the patient has been still for a while. */
final class MotionEpisode implements Stateful {
  /** Cancelling fades in and out, so that it leaves no step that could pass for a pulse. */
  private static final double FADE_SECONDS = 0.2;

  /** A window ends this long after its even second, as a pulse reaches the skin after its beat. */
  private static final double WINDOW_LAG_SECONDS = 0.45;

  /** A shorter window cannot tell the pulse from its neighbours. */
  private static final double LEAST_WINDOW_SECONDS = 3;

  /** Coherence windows overlap by half. */
  private static final int STEPS_PER_COHERENCE = 2;

  /** A clock that seems further off than this has been stepped, and says nothing of the rate. */
  private static final double MOST_CLOCK_ERROR = 0.03;

  /** The comb reaches its full depth at this confidence in the rate. */
  private static final double SURE_ENOUGH = 0.25;

  /**
   * A line that has been put back, or that may be the motion's own, holds pulse and motion in
   * shares that cannot be known.
   */
  private static final double RESTORED_RESIDUAL = 0.5;

  private final double rateHz;
  private final double combDepth;
  private final IntFunction<String> axisLabels;
  private final OnePoleHighPass gravity;
  private final OnePoleHighPass levels;
  private final Canceller canceller;
  private final RecentSignals recent;
  private final RateTracker tracker;
  private final PulseComb comb;
  private final CoherenceMeter coherence = new CoherenceMeter();
  private final double[] axes = new double[AXES];
  private final double[] waves;
  private final double[] artefacts;
  private final double[] cancelled;
  private double fade;
  private double stepStartSeconds = Double.NaN;
  private int stepSamples;
  private double clockRatio = 1;

  MotionEpisode(
      MotionSettings settings, double rateHz, int channels, IntFunction<String> axisLabels) {
    this.rateHz = rateHz;
    this.axisLabels = axisLabels;
    combDepth = settings.combDepth();
    gravity = new OnePoleHighPass(Canceller.LEVEL_HZ, rateHz, AXES);
    levels = new OnePoleHighPass(Canceller.LEVEL_HZ, rateHz, channels);
    canceller = Canceller.of(settings.filter(), settings, rateHz, channels);
    recent = new RecentSignals(rateHz, channels);
    tracker = new RateTracker(recent.rateHz());
    comb = new PulseComb(rateHz, channels);
    waves = new double[channels];
    artefacts = new double[channels];
    cancelled = new double[channels];
  }

  /** Starts from the rate before the motion, which may be NaN. */
  void startAt(double restingBpm) {
    tracker.startAt(restingBpm);
    if (!Double.isNaN(restingBpm)) {
      comb.tune(restingBpm, combDepth);
    }
  }

  /** Cleans {@code samples} in place. {@code acceleration} is in g, and NaN when missing. */
  @Nullable CoherenceWindow next(
      double timeSeconds, double[] acceleration, boolean moving, double[] samples) {
    for (int axis = 0; axis < AXES; axis++) {
      double swing = gravity.next(axis, acceleration[axis]);
      axes[axis] = Double.isNaN(swing) ? 0 : swing;
    }
    for (int channel = 0; channel < samples.length; channel++) {
      waves[channel] = levels.next(channel, samples[channel]);
    }
    canceller.next(axes, waves, moving, artefacts);
    fade = SlewLimiter.towards(fade, moving ? 1 : 0, 1 / (FADE_SECONDS * rateHz));
    for (int channel = 0; channel < samples.length; channel++) {
      cancelled[channel] = samples[channel] - fade * artefacts[channel];
    }
    recent.add(axes, samples, cancelled);
    comb.next(waves, artefacts);
    for (int channel = 0; fade > 0 && channel < samples.length; channel++) {
      samples[channel] -= fade * artefacts[channel];
    }
    return keepTime(timeSeconds, moving);
  }

  Reading rate() {
    return tracker.reading(clockRatio);
  }

  double residualMotion() {
    double mixed = tracker.followsMotion() ? 1 : comb.restored();
    return Math.max(coherence.residualMotion(), RESTORED_RESIDUAL * mixed);
  }

  private @Nullable CoherenceWindow keepTime(double timeSeconds, boolean moving) {
    stepSamples++;
    if (Double.isNaN(stepStartSeconds)) {
      stepStartSeconds = timeSeconds;
      stepSamples = 0;
    }
    long step = stepAt(timeSeconds);
    if (step <= stepAt(stepStartSeconds)) {
      return null;
    }
    double ratio = stepSamples / (rateHz * (timeSeconds - stepStartSeconds));
    if (Math.abs(ratio - 1) < MOST_CLOCK_ERROR) {
      clockRatio += (ratio - clockRatio) / 4;
    }
    stepStartSeconds = timeSeconds;
    stepSamples = 0;
    if (recent.seconds() >= LEAST_WINDOW_SECONDS) {
      SpectrumBuffers scratch = SpectrumBuffers.open();
      tracker.update(recent, scratch);
      comb.tune(tracker.bpm(), combDepth * Math.min(1, tracker.confidence() / SURE_ENOUGH));
      if (moving && step % STEPS_PER_COHERENCE == 0) {
        return measureCoherence(timeSeconds, scratch);
      }
    }
    return null;
  }

  private @Nullable CoherenceWindow measureCoherence(double timeSeconds, SpectrumBuffers scratch) {
    CoherenceWindow window = coherence.measure(timeSeconds, recent, axisLabels, scratch);
    if (window != null) {
      canceller.prefer(coherence.axis());
    }
    return window;
  }

  private static long stepAt(double timeSeconds) {
    return (long) Math.floor((timeSeconds - WINDOW_LAG_SECONDS) / RateTracker.STEP_SECONDS);
  }

  @Override
  public void transfer(StateIo io) {
    gravity.transfer(io);
    levels.transfer(io);
    canceller.transfer(io);
    recent.transfer(io);
    tracker.transfer(io);
    comb.transfer(io);
    coherence.transfer(io);
    fade = io.f64(fade);
    stepStartSeconds = io.f64(stepStartSeconds);
    stepSamples = io.i32(stepSamples);
    clockRatio = io.f64(clockRatio);
  }
}
