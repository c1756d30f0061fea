package dev.latido.dsp.ecg;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/**
 * Takes a pacemaker's spikes out of the samples, before a low-pass spreads them into something like
 * a QRS, and remembers where they were. To see a spike end, it holds back about 20 ms of signal.
 */
final class PacingSpikeFilter implements Stateful {
  /** At a lower rate, the R wave of a child is as narrow as a spike. */
  private static final double LEAST_RATE_HZ = 200;

  /** A spike is over this long before and after its tip, where the narrowest R wave is not. */
  private static final double REACH_SECONDS = 0.006;

  private static final float LEAST_MILLIVOLTS = 0.15f;

  /** For two reaches before a spike, the signal moves by less than this share of it. */
  private static final float STILL_SHARE = 0.12f;

  /** Two reaches after its tip it is back within this share, where an S wave would be deepest. */
  private static final float RETURNED_SHARE = 0.25f;

  /** The electrode discharges for this long after a spike, so the signal is faded back in. */
  private static final double DISCHARGE_SECONDS = 0.04;

  /** A paced R peak follows its spike this soon. One that an atrial spike led to comes later. */
  private static final double CAPTURE_SECONDS = 0.15;

  /** The middle of a complex may be placed this much before the spike that caused it. */
  private static final double EARLY_SECONDS = 0.02;

  private static final int MOST_INPUTS = 512;
  private static final ThreadLocal<float[][]> LINES = ThreadLocal.withInitial(() -> new float[0][]);

  /** Takes samples {@code from} up to {@code to} of each lead, without their spikes. */
  interface Sink {
    void accept(float[][] leads, int from, int to);
  }

  private final double rateHz;
  private final int reach;
  private final int margin;
  private final int dischargeInputs;

  /** For each lead, a margin of samples that were judged, and a margin that have yet to be. */
  private final float[] tails;

  private final float[] baselines;
  private final int[] fading;
  private final Deque<Long> spikes = new ArrayDeque<>();

  /** Fewer than a margin only at the start. */
  private int held;

  PacingSpikeFilter(double rateHz, int leads) {
    this.rateHz = rateHz;
    reach = rateHz < LEAST_RATE_HZ ? 0 : (int) Math.round(REACH_SECONDS * rateHz);
    margin = 3 * reach;
    dischargeInputs = (int) (DISCHARGE_SECONDS * rateHz);
    tails = new float[leads * 2 * margin];
    Arrays.fill(tails, Float.NaN);
    baselines = new float[leads];
    fading = new int[leads];
  }

  /** {@code nextIndex} is the input index of the next sample that the sink will get. */
  void accept(float[][] leads, int from, int to, long nextIndex, Sink sink) {
    if (reach == 0) {
      sink.accept(leads, from, to);
      return;
    }
    float[][] lines = lines();
    long passed = nextIndex;
    for (int start = from; start < to; start += MOST_INPUTS) {
      int count = Math.min(MOST_INPUTS, to - start);
      int unborn = Math.min(count, margin - held);
      for (int lead = 0; lead < fading.length; lead++) {
        System.arraycopy(tails, lead * 2 * margin, lines[lead], 0, 2 * margin);
        System.arraycopy(leads[lead], start, lines[lead], 2 * margin, count);
        clean(lead, lines[lead], margin + unborn, margin + count, passed);
        System.arraycopy(lines[lead], count, tails, lead * 2 * margin, 2 * margin);
      }
      held += unborn;
      sink.accept(lines, margin + unborn, margin + count);
      passed += count - unborn;
      long forgotten = passed - (long) (Span.LENGTH / Span.RATE_HZ * rateHz);
      spikes.removeIf(spike -> spike < forgotten);
    }
  }

  /** The number of samples that it has taken and not yet passed on. */
  int held() {
    return held;
  }

  /** Passes on the samples that were held back. */
  void finish(long nextIndex, Sink sink) {
    float[][] missing = new float[fading.length][margin];
    for (float[] lead : missing) {
      Arrays.fill(lead, Float.NaN);
    }
    accept(missing, 0, margin, nextIndex, sink);
  }

  /** Whether a spike set off the complex whose R peak is at an input index. */
  boolean precedes(double index) {
    for (long spike : spikes) {
      double seconds = (index - (double) spike) / rateHz;
      if (seconds > -EARLY_SECONDS && seconds < CAPTURE_SECONDS) {
        return true;
      }
    }
    return false;
  }

  private float[][] lines() {
    float[][] lines = LINES.get();
    int length = 2 * margin + MOST_INPUTS;
    if (lines.length < fading.length || lines[0].length < length) {
      int longest = Math.max(length, lines.length == 0 ? 0 : lines[0].length);
      lines = new float[Math.max(fading.length, lines.length)][longest];
      LINES.set(lines);
    }
    return lines;
  }

  private void clean(int lead, float[] line, int from, int to, long firstIndex) {
    for (int at = fade(lead, line, from, to); at < to; at++) {
      if (Math.abs(line[at - 1 + reach] - line[at - 1]) > LEAST_MILLIVOLTS
          && isSpike(line, at - 1)) {
        spikes.add(firstIndex + at - from + reach - 1);
        baselines[lead] = line[at - 1];
        fading[lead] = 2 * reach + dischargeInputs;
        at = fade(lead, line, at, to) - 1;
      }
    }
  }

  /** Holds the baseline through a spike, and then lets go. Returns the first sample left alone. */
  private int fade(int lead, float[] line, int from, int to) {
    int at = from;
    for (; at < to && fading[lead] > 0; at++) {
      float share = Math.max(0, 1 - (float) fading[lead]-- / dischargeInputs);
      line[at] = baselines[lead] + share * share * (line[at] - baselines[lead]);
    }
    return at;
  }

  /** Whether a spike stands on the sample at {@code foot}, with its tip a reach later. */
  private boolean isSpike(float[] line, int foot) {
    float rise = line[foot + reach] - line[foot];
    float fall = line[foot + reach] - line[foot + 2 * reach];
    float height = Math.min(Math.abs(rise), Math.abs(fall));
    boolean spike =
        rise * fall > 0
            && height > LEAST_MILLIVOLTS
            && Math.abs(line[foot + margin] - line[foot]) < RETURNED_SHARE * height;
    for (int at = foot - 2 * reach; spike && at < foot; at++) {
      spike = Math.abs(line[at] - line[foot]) < STILL_SHARE * height;
    }
    return spike;
  }

  @Override
  public void transfer(StateIo io) {
    io.floats(tails);
    io.floats(baselines);
    io.ints(fading);
    io.items(spikes, 0L, (spike, to) -> to.i64(spike));
    held = io.i32(held);
  }
}
