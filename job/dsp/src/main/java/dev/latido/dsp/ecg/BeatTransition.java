package dev.latido.dsp.ecg;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/**
 * The log likelihood that one beat follows another. Beside the rhythm, it asks whether either is
 * only the P or T wave of the other, and whether they are twins, as in a run of wide beats.
 */
final class BeatTransition implements Stateful {
  /** 315 a minute. Only twins may be nearer, up to 350 a minute. */
  private static final double REFRACTORY_SECONDS = 0.19;

  private static final double TWIN_REFRACTORY_SECONDS = 0.17;

  /** The T wave's times go with the root of the interval in seconds (Bazett), up to this one. */
  private static final double SLOWEST_SECONDS = 1.3;

  private static final double T_PEAK = 0.35;
  private static final double T_END = 0.52;

  /**
   * Within the T wave, a beat has at least this share of the last one's height; less if T is low.
   */
  private static final double T_SHARE = 0.5;

  private static final double FLAT_T_SHARE = 0.2;

  /** A blunt peak there must also be this many times the patient's T wave. */
  private static final double T_MARGIN = 2.2;

  /** From blunt to sharp: a peak's high band over its low, as a share of the last beat's. */
  private static final double BLUNT = 0.35;

  private static final double SHARP = 0.8;

  /**
   * A peaked T wave can dwarf its QRS. It comes sooner than this and is blunter than this, and a
   * beat there must be this many times as tall as what has followed the last beats.
   */
  static final double PEAKED_T_SECONDS = 0.36;

  private static final double PEAKED_T_SHARPNESS = 0.7;
  private static final double PEAKED_T_MARGIN = 2;

  /** A peak this soon before another must have this share of its height not to be its P wave. */
  private static final double P_SECONDS = 0.3;

  private static final double P_SHARE = 0.6;

  /** A wave that swings further is no P wave, however tall the wave after it. */
  static final double TALLEST_P_MILLIVOLTS = 0.3;

  /** The powers with which a shortfall in height lowers the likelihood. */
  private static final double SHARE_POWER = 8;

  private static final double MARGIN_POWER = 15;

  /** Twins are near in time, tall enough, as sharp as each other, and correlate this well. */
  private static final double TWIN_SECONDS = 0.65;

  private static final double TWIN_HEIGHT = 0.3;
  private static final double TWIN_SHARPNESS = 0.6;
  private static final double TWIN_FROM = 0.75;
  private static final double TWIN_TO = 0.95;
  private static final double TWIN_SURE = 0.8;
  private static final int TWIN_LAGS = 4;

  /** Enough to pay for the sudden change of rhythm with which a tachycardia starts. */
  private static final double TWIN_ODDS = 7;

  private final Lead[] leads;
  private final SideWaves sideWaves;
  private final RhythmModel rhythm = new RhythmModel();
  private double tEndSeconds = T_END * Math.sqrt(SLOWEST_SECONDS);
  private boolean lastMayBeT;

  BeatTransition(Lead[] leads, SideWaves sideWaves) {
    this.leads = leads;
    this.sideWaves = sideWaves;
  }

  /** {@code cycleSeconds} is the interval that ended at {@code earlier}. */
  double between(Peak earlier, double cycleSeconds, Peak later) {
    double seconds = earlier.secondsUntil(later.cell());
    if (seconds < TWIN_REFRACTORY_SECONDS) {
      return Double.NEGATIVE_INFINITY;
    }
    double twins = seconds < TWIN_SECONDS ? twinship(earlier, later) : 0;
    if (seconds < REFRACTORY_SECONDS && twins < TWIN_SURE) {
      return Double.NEGATIVE_INFINITY;
    }
    double likelihood = rhythm.logDensity(seconds);
    if (seconds < tEndSeconds) {
      boolean onPeak =
          cycleSeconds < RhythmModel.LONGEST_SECONDS
              && seconds < T_PEAK * Math.sqrt(Math.min(SLOWEST_SECONDS, cycleSeconds));
      likelihood += (1 - twins) * notTWave(earlier, later, onPeak);
    }
    if (mayBePeakedT(earlier, later)) {
      likelihood +=
          MARGIN_POWER
              * shortfall(later.low() / earlier.low(), PEAKED_T_MARGIN * sideWaves.peakedT());
    } else if (seconds < P_SECONDS) {
      likelihood += SHARE_POWER * shortfall(earlier.height() / later.height(), P_SHARE);
    }
    return likelihood + TWIN_ODDS * twins;
  }

  /** From 0 to 1: how surely two peaks are the same complex twice. */
  private double twinship(Peak earlier, Peak later) {
    if (!mayBeTwins(earlier, later)) {
      return 0;
    }
    double likeness =
        WaveSimilarity.between(leads, 2 * earlier.cell(), 2 * later.cell(), TWIN_LAGS);
    return SoftThreshold.of(likeness, TWIN_FROM, TWIN_TO);
  }

  /** The log probability that no beat follows {@code last} up to a cell. */
  double nothingUntil(Peak last, int cell) {
    return rhythm.logSurvival(last.secondsUntil(cell));
  }

  /** Learns from two beats that are settled. */
  void note(Peak earlier, Peak later) {
    if (!lastMayBeT) {
      sideWaves.notePeakedT(
          earlier.cell(),
          Span.cells(PEAKED_T_SECONDS),
          mayBePeakedT(earlier, later) ? Span.KNOWN_CELLS : later.cell());
    }
    lastMayBeT = mayBePeakedT(earlier, later);
    sideWaves.note(earlier.cell(), earlier.cell() + Span.cells(tEndSeconds), later.cell());
    if (earlier.secondsUntil(later.cell()) < RhythmModel.LONGEST_SECONDS) {
      rhythm.note(earlier.secondsUntil(later.cell()));
    }
    tEndSeconds = T_END * Math.sqrt(Math.min(SLOWEST_SECONDS, rhythm.longestSeconds()));
  }

  void notePause() {
    rhythm.forget();
  }

  private double notTWave(Peak earlier, Peak later, boolean onPeak) {
    double tWave = sideWaves.tWave();
    double small =
        shortfall(later.height() / earlier.height(), Math.min(T_SHARE, FLAT_T_SHARE + tWave));
    double blunt = onPeak ? 1 : 1 - SoftThreshold.of(sharpness(earlier, later), BLUNT, SHARP);
    return Math.min(
        SHARE_POWER * small,
        blunt * MARGIN_POWER * shortfall(later.low() / earlier.low(), T_MARGIN * tWave));
  }

  private boolean mayBePeakedT(Peak earlier, Peak later) {
    if (earlier.secondsUntil(later.cell()) < PEAKED_T_SECONDS
        && sharpness(earlier, later) < PEAKED_T_SHARPNESS) {
      for (Lead lead : leads) {
        if (lead.swingMillivolts(2 * earlier.cell()) > TALLEST_P_MILLIVOLTS) {
          return true;
        }
      }
    }
    return false;
  }

  private static double sharpness(Peak earlier, Peak later) {
    return later.high() * earlier.low() / (later.low() * earlier.high());
  }

  private static boolean mayBeTwins(Peak earlier, Peak later) {
    return earlier.height() > TWIN_HEIGHT
        && later.height() > TWIN_HEIGHT
        && earlier.high() > TWIN_SHARPNESS * later.high()
        && later.high() > TWIN_SHARPNESS * earlier.high();
  }

  /** The logarithm of how far a share falls short; 0 if it does not. */
  private static double shortfall(double share, double least) {
    return share < least ? Math.log(share / least + 1e-9) : 0;
  }

  @Override
  public void transfer(StateIo io) {
    rhythm.transfer(io);
    tEndSeconds = io.f64(tEndSeconds);
    if (io.version() >= 2) {
      lastMayBeT = io.bool(lastMayBeT);
    }
  }
}
