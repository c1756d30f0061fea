package dev.latido.dsp.ecg;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Takes a pacemaker's spikes out of the samples, before a low-pass spreads them into something like
 * a QRS, and remembers where they were. To see a spike end, it holds back about 20 ms of signal.
 */
final class PacingSpikeFilter implements Stateful {
  /** At a lower rate, an R wave is as narrow as a spike. */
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

  /**
   * What is sure to be remembered before a beat that is being settled, and to be known after it.
   */
  private static final double RECUR_BEFORE_SECONDS = 2.2;

  private static final double RECUR_AFTER_SECONDS = 0.8;

  private static final int MOST_INPUTS = 512;
  private static final ThreadLocal<float[][]> LINES = ThreadLocal.withInitial(() -> new float[0][]);

  /** Takes samples {@code from} up to {@code to} of each lead, without their spikes. */
  interface Sink {
    void accept(float[][] leads, int from, int to);
  }

  /** The start of a spike, with each lead's level on its two sides. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Onset(float[] before, float[] after, boolean discharges) {}

  private final double rateHz;
  private final int reach;
  private final int margin;
  private final int behind;
  private final int kept;
  private final int dischargeInputs;

  /** For each lead, some samples that were judged, and a margin that have yet to be. */
  private final float[] tails;

  private final float[] baselines;
  private final float[] steps;

  /** The samples that are yet to be bridged, and then to be faded in. */
  private int bridging;

  private int fading;

  private final Deque<Long> spikes = new ArrayDeque<>();

  /** Fewer than a margin only at the start. */
  private int held;

  PacingSpikeFilter(double rateHz, int leads) {
    this.rateHz = rateHz;
    reach = rateHz < LEAST_RATE_HZ ? 0 : (int) Math.round(REACH_SECONDS * rateHz);
    margin = 3 * reach;
    behind = reach == 0 ? 0 : Math.max(margin, RingingSpike.samplesBefore(rateHz));
    kept = behind + margin;
    dischargeInputs = (int) (DISCHARGE_SECONDS * rateHz);
    tails = new float[leads * kept];
    Arrays.fill(tails, Float.NaN);
    baselines = new float[leads];
    steps = new float[leads];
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
      for (int lead = 0; lead < baselines.length; lead++) {
        System.arraycopy(tails, lead * kept, lines[lead], 0, kept);
        System.arraycopy(leads[lead], start, lines[lead], kept, count);
        System.arraycopy(lines[lead], count, tails, lead * kept, kept);
      }
      held += unborn;
      clean(lines, behind + unborn, behind + count, passed);
      sink.accept(lines, behind + unborn, behind + count);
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
    float[][] missing = new float[baselines.length][margin];
    for (float[] lead : missing) {
      Arrays.fill(lead, Float.NaN);
    }
    accept(missing, 0, margin, nextIndex, sink);
  }

  /** Whether a spike set off the complex whose R peak is at an input index. */
  boolean precedes(double index) {
    return hasSpike(index, -EARLY_SECONDS, CAPTURE_SECONDS);
  }

  /** Whether another spike is near that one, as noise seldom has it. */
  boolean recursAround(double index) {
    return hasSpike(index, CAPTURE_SECONDS, RECUR_BEFORE_SECONDS)
        || hasSpike(index, -RECUR_AFTER_SECONDS, -CAPTURE_SECONDS);
  }

  private boolean hasSpike(double index, double leastSecondsBefore, double mostSecondsBefore) {
    for (long spike : spikes) {
      double seconds = (index - (double) spike) / rateHz;
      if (seconds > leastSecondsBefore && seconds < mostSecondsBefore) {
        return true;
      }
    }
    return false;
  }

  private float[][] lines() {
    float[][] lines = LINES.get();
    int length = kept + MOST_INPUTS;
    if (lines.length < baselines.length || lines[0].length < length) {
      int longest = Math.max(length, lines.length == 0 ? 0 : lines[0].length);
      lines = new float[Math.max(baselines.length, lines.length)][longest];
      LINES.set(lines);
    }
    return lines;
  }

  /** A spike that any lead shows is taken out of all, since it is in each at the same moment. */
  private void clean(float[][] lines, int from, int to, long firstIndex) {
    NavigableMap<Integer, Onset> onsets = new TreeMap<>();
    for (int lead = 0; lead < baselines.length; lead++) {
      float[] line = lines[lead];
      for (int foot = from - 1; foot < to - 1; foot++) {
        if (Math.abs(line[foot + reach] - line[foot]) > LEAST_MILLIVOLTS) {
          boolean discharges = isSpike(line, foot);
          if (discharges || RingingSpike.isAt(line, foot + reach, rateHz)) {
            onsets.put(foot + 1, onsetAt(lines, foot, discharges));
          }
        }
      }
    }
    int at = from;
    for (Map.Entry<Integer, Onset> onset : onsets.entrySet()) {
      replace(lines, at, onset.getKey());
      at = onset.getKey();
      begin(onset.getValue(), firstIndex + at - from);
    }
    replace(lines, at, to);
  }

  /** The level before is a mean over two reaches, which is one period of any ringing. */
  private Onset onsetAt(float[][] lines, int foot, boolean discharges) {
    Onset onset = new Onset(new float[baselines.length], new float[baselines.length], discharges);
    for (int lead = 0; lead < baselines.length; lead++) {
      // A sum of differences keeps a flat lead exactly flat.
      float excess = 0;
      for (int at = foot - 2 * reach; at < foot; at++) {
        excess += lines[lead][at] - lines[lead][foot];
      }
      onset.before[lead] = lines[lead][foot] + excess / (2 * reach);
      onset.after[lead] = lines[lead][foot + margin];
    }
    return onset;
  }

  /**
   * A spike that rings may lie on a QRS, so it is only bridged. Its second lobe extends the bridge.
   */
  private void begin(Onset onset, long index) {
    if (bridging == 0) {
      spikes.add(index);
      System.arraycopy(onset.before, 0, baselines, 0, baselines.length);
    }
    for (int lead = 0; lead < baselines.length; lead++) {
      steps[lead] = onset.discharges ? 0 : (onset.after[lead] - baselines[lead]) / margin;
    }
    bridging = margin - 1;
    fading = onset.discharges ? dischargeInputs : 0;
  }

  /** Draws a line through a spike, and then lets go of it. */
  private void replace(float[][] lines, int from, int to) {
    for (int at = from; at < to && bridging + fading > 0; at++) {
      float share = bridging > 0 ? 0 : 1 - (float) fading-- / dischargeInputs;
      bridging = Math.max(0, bridging - 1);
      for (int lead = 0; lead < baselines.length; lead++) {
        baselines[lead] += steps[lead];
        lines[lead][at] = baselines[lead] + share * share * (lines[lead][at] - baselines[lead]);
      }
    }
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
    io.floats(steps);
    bridging = io.i32(bridging);
    fading = io.i32(fading);
    io.items(spikes, 0L, (spike, to) -> to.i64(spike));
    held = io.i32(held);
  }
}
