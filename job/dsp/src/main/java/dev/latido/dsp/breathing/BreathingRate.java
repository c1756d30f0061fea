package dev.latido.dsp.breathing;

import dev.latido.dsp.history.Beats;
import dev.latido.dsp.history.History;
import dev.latido.dsp.history.MotionFrames;
import dev.latido.dsp.history.Pulses;
import dev.latido.dsp.history.Recent;
import dev.latido.dsp.ppg.PpgFrame;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.signal.Reading.Reason;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.dsp.systole.Trace;
import java.util.Arrays;
import java.util.List;

/**
 * The breathing rate over the last 32 s, from what breathing does to the heart's signals: the
 * height of the QRS, the intervals, and the pulse's height, baseline and crest time.
 */
public final class BreathingRate implements Stateful {
  /** The range of 4 to 60 a minute, with room for the error of a reading at either end. */
  static final double MOST_PER_MINUTE = 62;

  private static final double LEAST_PER_MINUTE = 3.5;

  private static final double PERIOD_SECONDS = 4;
  private static final double LEAST_QUALITY = 0.3;
  private static final double LEAST_DEPTH_SHARE = 0.002;
  private static final double LEAST_DEPTH_SECONDS = 0.0005;

  /** Earlier votes fade by this much each period, which is a time constant of 18 s. */
  private static final double MEMORY = 0.8;

  /** The winning rate's score must exceed any other's by this share of itself. */
  private static final double LEAST_MARGIN = 0.12;

  /** Of 2 at most. Noise seldom gives a peak this much. */
  private static final double LEAST_SUPPORT = 0.5;

  /**
   * Below this rate, blood-pressure waves move the intervals and the pulse even in apnoea. They do
   * not move the chest, so a rate there needs a share of the vote of the QRS height.
   */
  private static final double PRESSURE_WAVES_PER_MINUTE = 8;

  private static final double LEAST_QRS_SHARE = 0.15;

  /**
   * Steps modulate a PPG as breaths do, so it has no vote once motion fills this share of the time.
   */
  private static final double MOST_MOVING_SHARE = 0.25;

  private static final double MOVING_GAIN = Frame.SECONDS / (Modulation.WINDOW_SECONDS / 2);

  private static final float[] NO_WAVE = {};

  private final Modulation qrsHeight = new Modulation();
  private final Modulation pulseHeight = new Modulation();
  private final Modulation baseline = new Modulation();
  private final Modulation crestTime = new Modulation();
  private final SinusArrhythmia ecgRhythm = new SinusArrhythmia();
  private final SinusArrhythmia ppgRhythm = new SinusArrhythmia();
  private final AliasCheck aliases = new AliasCheck();
  private final float[] remembered = new float[RateVote.BINS];
  private double signalSinceSeconds = Double.NaN;
  private double movingShare;
  private long period = Long.MIN_VALUE;
  private Reading reading = Reading.ABSENT;

  /** Call once for each tick of the history. */
  public void tick(History history) {
    PpgFrame ppg = history.current(history.ppg());
    aliases.add(ppg == null ? NO_WAVE : ppg.wave());
    addBeats(history.beats());
    addPulses(history.pulses());
    MotionFrames motion = history.motion();
    boolean moving = history.isFlowing(motion) && motion.moving(motion.size() - 1);
    movingShare += MOVING_GAIN * ((moving ? 1 : Float.MIN_NORMAL) - movingShare);
    double now = history.nowSeconds();
    long periodNow = (long) Math.floor((now + Recent.SAME_TIME_SECONDS) / PERIOD_SECONDS);
    if (ppg == null && history.current(history.ecg()) == null) {
      signalSinceSeconds = Double.NaN;
      reading = Reading.ABSENT;
    } else if (periodNow != period || Double.isNaN(signalSinceSeconds)) {
      if (Double.isNaN(signalSinceSeconds) || periodNow != period + 1) {
        signalSinceSeconds = now;
      }
      reading = estimate(now);
    }
    period = periodNow;
  }

  /** Breaths a minute, as of the latest tick. */
  public Reading reading() {
    return reading;
  }

  private void addBeats(Beats beats) {
    for (int i = beats.firstNew(); i < beats.size(); i++) {
      if (beats.quality(i) >= LEAST_QUALITY && !beats.isVentricular(i)) {
        double height = beats.amplitudeMillivolts(i);
        qrsHeight.add(beats.time(i), height, LEAST_DEPTH_SHARE * height);
        ecgRhythm.add(beats.time(i), beats.interval(i));
      }
    }
  }

  private void addPulses(Pulses pulses) {
    for (int i = pulses.firstNew(); i < pulses.size(); i++) {
      if (pulses.quality(i) >= LEAST_QUALITY) {
        double seconds = pulses.time(i);
        pulseHeight.add(seconds, pulses.amplitude(i), LEAST_DEPTH_SHARE * pulses.amplitude(i));
        baseline.add(seconds, pulses.level(i), LEAST_DEPTH_SHARE * pulses.amplitude(i));
        crestTime.add(seconds, pulses.crestSeconds(i), LEAST_DEPTH_SECONDS);
        ppgRhythm.add(seconds, pulses.interval(i));
      }
    }
  }

  private Reading estimate(double now) {
    RateVote ballot = RateVote.open();
    boolean qrsVotesFirst = ballot.add(qrsHeight, now);
    boolean ecgRhythmVotes = ballot.add(ecgRhythm.intervals(), now);
    boolean inMotion = movingShare > MOST_MOVING_SHARE;
    if (!inMotion) {
      // Both sources have the same intervals, which must not agree with themselves.
      if (!ecgRhythmVotes) {
        ballot.add(ppgRhythm.intervals(), now);
      }
      for (Modulation modulation : List.of(pulseHeight, baseline, crestTime)) {
        ballot.add(modulation, now);
      }
    }
    if (ballot.voters() == 0) {
      Arrays.fill(remembered, 0);
      if (inMotion) {
        return Reading.withheld(Reason.MOTION);
      }
      boolean young = now - signalSinceSeconds < Modulation.WINDOW_SECONDS;
      return Reading.withheld(young ? Reason.LEARNING : Reason.TOO_FEW_BEATS);
    }
    double[] scores = ballot.scores();
    int winner = remember(scores);
    int peak = winner;
    for (int bin = winner - RateVote.LOBE; bin <= winner + RateVote.LOBE; bin++) {
      peak =
          bin > RateVote.FIRST_BIN && bin < RateVote.BINS - 1 && scores[bin] > scores[peak]
              ? bin
              : peak;
    }
    double margin = margin(winner);
    double support = ballot.support(peak);
    boolean pressureWave =
        peak * RateVote.PER_MINUTE_A_BIN < PRESSURE_WAVES_PER_MINUTE
            && qrsVotesFirst
            && ballot.share(0, peak) < LEAST_QRS_SHARE;
    if (margin < LEAST_MARGIN || support < LEAST_SUPPORT || pressureWave) {
      return Reading.withheld(Reason.SOURCES_DISAGREE);
    }
    double bin = peak + Trace.vertex(scores[peak - 1], scores[peak], scores[peak + 1]);
    double voted = bin * RateVote.PER_MINUTE_A_BIN;
    if (inMotion && voted < PRESSURE_WAVES_PER_MINUTE) {
      // Steps that nearly keep time with the heart beat against it this slowly.
      return Reading.withheld(Reason.MOTION);
    }
    double perMinute = inMotion ? voted : aliases.resolve(voted, ppgRhythm.rateBpm());
    return perMinute >= LEAST_PER_MINUTE && perMinute <= MOST_PER_MINUTE
        ? Reading.of(perMinute, Math.min(1, Math.sqrt(margin * support)))
        : Reading.withheld(Reason.OUT_OF_RANGE);
  }

  /** Adds the scores to the fading earlier ones, and returns the bin that leads. */
  private int remember(double[] scores) {
    int winner = RateVote.FIRST_BIN + 1;
    for (int bin = RateVote.FIRST_BIN; bin < RateVote.BINS; bin++) {
      remembered[bin] = (float) (MEMORY * remembered[bin] + scores[bin]);
      winner =
          bin > winner && bin < RateVote.BINS - 1 && remembered[bin] > remembered[winner]
              ? bin
              : winner;
    }
    return winner;
  }

  private double margin(int winner) {
    double rival = 0;
    for (int bin = RateVote.FIRST_BIN; bin < RateVote.BINS; bin++) {
      rival = Math.abs(bin - winner) > RateVote.LOBE ? Math.max(rival, remembered[bin]) : rival;
    }
    return 1 - rival / remembered[winner];
  }

  @Override
  public void transfer(StateIo io) {
    for (Stateful part :
        List.of(qrsHeight, pulseHeight, baseline, crestTime, ecgRhythm, ppgRhythm, aliases)) {
      part.transfer(io);
    }
    io.floats(remembered);
    signalSinceSeconds = io.f64(signalSinceSeconds);
    period = io.i64(period);
    reading = reading.transfer(io);
    if (io.version() >= 2) {
      movingShare = io.f64(movingShare);
    }
  }
}
