package dev.latido.dsp.systole;

import static dev.latido.dsp.systole.SystoleDetector.samples;

import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.state.StateIo;
import java.util.Arrays;
import java.util.function.DoubleConsumer;

/**
 * Finds pulses by their upstrokes, the steepest rises of the smoothed wave. A slope needs no
 * high-pass filter, so nothing rings after a step and no phase shift moves a peak. Every threshold
 * is a share of the neighbouring upstrokes.
 */
public final class UpstrokeDetector implements SystoleDetector {
  /** Two moving means of this length smooth the wave: half amplitude at 3.7 Hz, none at 8.3 Hz. */
  private static final int SMOOTHING = samples(0.12);

  private static final double SLOPE_DELAY = SMOOTHING - 0.5;

  /** How far the detector sees beyond an upstroke. With the smoothing, this is its delay. */
  private static final int AHEAD = samples(0.46);

  /** Longer than an interval at 25 bpm, so that it holds an upstroke. */
  private static final int BEHIND = samples(2.5);

  /** All that is seen around an upstroke. */
  private static final int SEEN = BEHIND + AHEAD + 2;

  /** Of two rises this close, only the steeper can be a pulse. 250 bpm is 0.24 s. */
  private static final int REFRACTORY = samples(0.18);

  private static final double SHARE_IF_FIRST = 0.4;
  private static final double SHARE_IF_EARLY = 0.3;
  private static final double SHARE_IF_DUE = 0.2;

  /** A rise under this share of one that soon follows is a ripple of late diastole. */
  private static final double SHARE_OF_NEXT = 0.4;

  /** A pulse is due after this share of the usual interval. */
  private static final double DUE = 0.75;

  /** A rise that hardly stands above the trend lasts a second or more: a breath, not a pulse. */
  private static final double LEAST_SHARPNESS = 0.35;

  private static final double INTERVAL_GAIN = 0.3;

  private final double[] inputs = new double[SMOOTHING];
  private final double[] rises = new double[SMOOTHING];
  private final Trace slopes = new Trace(SEEN + samples(Frame.SECONDS));
  private final PeakPlacer placer = new PeakPlacer();
  private final DicroticWave dicrotic = new DicroticWave();
  private final double[] strengths = new double[3];
  private int slot;
  private long cursor = 1;
  private long lastUpstroke;
  private double usualInterval = RATE_HZ;

  @Override
  public void next(double sample, DoubleConsumer peaks) {
    next(new double[] {sample}, 1, (peak, place) -> peaks.accept(peak));
  }

  @Override
  public void next(double[] samples, int count, Finds finds) {
    long first = slopes.count();
    smooth(samples, count);
    if (slopes.count() > BEHIND) {
      scan(slopes.count() - AHEAD, first, finds);
    }
  }

  @Override
  public void finish(DoubleConsumer peaks) {
    long taken = slopes.count();
    double[] level = new double[2 * SMOOTHING];
    Arrays.fill(level, inputs[(slot + SMOOTHING - 1) % SMOOTHING]);
    smooth(level, level.length);
    scan(
        slopes.count() - 1,
        taken,
        (peak, place) -> {
          if (peak < taken - 1.0) {
            peaks.accept(peak);
          }
        });
  }

  private void smooth(double[] samples, int count) {
    if (slopes.count() == 0) {
      Arrays.fill(inputs, samples[0]);
    }
    int slot = this.slot;
    for (int i = 0; i < count; i++) {
      rises[slot] = samples[i] - inputs[slot];
      inputs[slot] = samples[i];
      slot = slot + 1 == SMOOTHING ? 0 : slot + 1;
      double slope = 0;
      for (int k = 0; k < SMOOTHING; k++) {
        slope += rises[k];
      }
      slopes.add(slope);
    }
    this.slot = slot;
  }

  /** Places are counted from the sample {@code first}. */
  private void scan(long end, long first, Finds finds) {
    for (; (cursor = slopes.nextCrest(cursor, end)) < end; cursor++) {
      double slope = slopes.at(cursor);
      if (standsOut(slope)) {
        double trend = slopes.mean(cursor - AHEAD, cursor + AHEAD);
        if (slope - trend > LEAST_SHARPNESS * slope && isPulse(slope - trend, trend)) {
          learn(slope - trend);
          double peak = placer.place(slopes, cursor, trend) - SLOPE_DELAY;
          if (peak > 0) {
            finds.accept(peak, (int) (newestSeen() - first));
          }
        }
      }
    }
  }

  /** The last sample that counts for the cursor. Later ones may have come in the same block. */
  private long newestSeen() {
    return Math.max(BEHIND, cursor + AHEAD);
  }

  private boolean standsOut(double slope) {
    return (lastUpstroke == 0 || cursor - lastUpstroke > REFRACTORY)
        && !slopes.exceeds(cursor - REFRACTORY, cursor + REFRACTORY, (float) slope);
  }

  /** The trend is the slope of the baseline, which breathing can make as steep as a weak pulse. */
  private boolean isPulse(double strength, double trend) {
    long since = cursor - lastUpstroke;
    boolean due = since > DUE * usualInterval;
    boolean first = lastUpstroke == 0;
    if (!first && dicrotic.explains(strength / strengths[0], since, due)) {
      return false;
    }
    double share = first ? SHARE_IF_FIRST : due ? SHARE_IF_DUE : SHARE_IF_EARLY;
    double level =
        first ? slopes.max(newestSeen() + 1 - SEEN, newestSeen()) - trend : usualStrength();
    if (!first && strength <= share * level) {
      // If the pulses have shrunk or stopped, the level is that of whatever is there now.
      level = Math.min(level, slopes.max(cursor - BEHIND, cursor + AHEAD) - trend);
    }
    if (strength <= share * level || strength <= 0) {
      return false;
    }

    return strength > SHARE_OF_NEXT * 2 * level
        || strength > SHARE_OF_NEXT * (slopes.max(cursor, cursor + AHEAD) - trend);
  }

  private void learn(double strength) {
    if (lastUpstroke == 0) {
      Arrays.fill(strengths, strength);
    } else if (Math.min(strength, strengths[0])
        > DicroticWave.MOST_SHARE * Math.max(strength, strengths[0])) {
      // Only alike pulses teach the rhythm, so one mistaken dicrotic wave invites no more.
      usualInterval += INTERVAL_GAIN * (Math.min(BEHIND, cursor - lastUpstroke) - usualInterval);
    }
    System.arraycopy(strengths, 0, strengths, 1, strengths.length - 1);
    strengths[0] = strength;
    dicrotic.nextPulse();
    lastUpstroke = cursor;
  }

  /** The median of the last three. */
  private double usualStrength() {
    double low = Math.min(strengths[0], strengths[1]);
    return Math.max(low, Math.min(Math.max(strengths[0], strengths[1]), strengths[2]));
  }

  @Override
  public void transfer(StateIo io) {
    io.doubles(inputs);
    io.doubles(rises);
    slopes.transfer(io);
    placer.transfer(io);
    dicrotic.transfer(io);
    io.doubles(strengths);
    slot = io.i32(slot);
    cursor = io.i64(cursor);
    lastUpstroke = io.i64(lastUpstroke);
    usualInterval = io.f64(usualInterval);
  }
}
