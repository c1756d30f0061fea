package dev.latido.dsp.ecg;

import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/**
 * One lead at the working rate, with marks where it is missing, still or at the converter's limit.
 */
final class LeadInput implements Stateful {
  /** Fewer missing samples than this cannot hide a QRS, and are bridged by the last value. */
  private static final double BRIDGED_SECONDS = 0.04;

  /** A lead that stands still this far from its usual level is at the converter's limit. */
  private static final double RAIL_MILLIVOLTS = 1;

  /** The usual level is a mean over 4 s, of one working sample in this many. */
  private static final int LEVEL_STRIDE = 8;

  private static final double USUAL_LEVEL_GAIN = LEVEL_STRIDE / (4 * Span.RATE_HZ);

  /** Longer than the stillest stretch between two beats at 25 a minute. */
  private static final int FLAT_BLOCKS = 5;

  /** Longer than the clipped tip of a tall QRS. */
  private static final int CLIPPED_SAMPLES = Span.samples(0.15);

  /** Keeps a decaying level out of the subnormal range, where arithmetic is slow. */
  private static final double FLOOR = 1e-15;

  private final LeadFilter filter;
  private final HumMeter hum = new HumMeter();
  private final int bridgedInputs;

  private final float[] wave = new float[Span.LENGTH];
  private final SampleFlags missing = new SampleFlags(true);
  private final SampleFlags still = new SampleFlags(true);
  private final SampleFlags railed = new SampleFlags(false);

  private int position = Span.NEWEST_BLOCK + Span.FRAME_END % Span.BLOCK;
  private int missingInputs;
  private float lastInput;
  private double usualLevel;

  LeadInput(double rateHz) {
    filter = new LeadFilter(rateHz);
    bridgedInputs = (int) (BRIDGED_SECONDS * rateHz);
    missingInputs = bridgedInputs + 1;
    for (int before = Span.NEWEST_BLOCK; before < position; before++) {
      missing.set(before);
      still.set(before);
    }
  }

  /** Takes samples until the newest block is full, and returns the index of the first not taken. */
  int fill(float[] input, int from, int to) {
    if (filter.hasNext() && !isFull()) {
      take(input, from, from);
    }
    int next = from;
    while (next < to && !isFull()) {
      if (!LeadFilter.isPresent(input[next])) {
        missingInputs = Math.min(missingInputs, bridgedInputs) + 1;
        next += take(new float[] {filter.latest()}, 0, 1);
        continue;
      }
      if (missingInputs > bridgedInputs) {
        filter.restartAt(input[next]);
        usualLevel = input[next];
      }
      missingInputs = 0;
      next += take(input, next, to);
    }
    return next;
  }

  /** Returns how many of the inputs the filter took. */
  private int take(float[] input, int from, int to) {
    LeadFilter.Pass pass = filter.run(input, from, to, wave, position);
    float[] inputs = pass.latestInputs();
    hum.add(lastInput, inputs, pass.made());
    float last = lastInput;
    double level = usualLevel;
    for (int i = 0; i < pass.made(); i++) {
      if (inputs[i] == last) {
        markStill(position + i, last - level);
      }
      last = inputs[i];
      if (((position + i) & (LEVEL_STRIDE - 1)) == 0) {
        level += USUAL_LEVEL_GAIN * (last + FLOOR - level);
      }
    }
    lastInput = last;
    usualLevel = level;
    position += pass.made();
    return pass.taken();
  }

  private void markStill(int at, double millivoltsFromUsual) {
    still.set(at);
    if (missingInputs > bridgedInputs) {
      missing.set(at);
    } else if (Math.abs(millivoltsFromUsual) > RAIL_MILLIVOLTS) {
      railed.set(at);
    }
  }

  /** Where the next working sample goes. */
  int position() {
    return position;
  }

  HumMeter hum() {
    return hum;
  }

  boolean isFull() {
    return position == Span.LENGTH;
  }

  /** Fills the newest block with missing samples, once the stream has ended. */
  void pad() {
    float[] missingSample = {Float.NaN};
    while (!isFull()) {
      fill(missingSample, 0, 1);
    }
  }

  /** Slides along by a block. The wave before position {@code kept} is lost. */
  void slide(int kept) {
    System.arraycopy(wave, kept, wave, kept - Span.BLOCK, Span.LENGTH - kept);
    missing.slide();
    still.slide();
    railed.slide();
    position = Span.NEWEST_BLOCK;
  }

  /** Millivolts at each position of the span. */
  float[] wave() {
    return wave;
  }

  boolean isMissing(int at) {
    return missing.isSet(at);
  }

  boolean isMissingBetween(int from, int to) {
    return missing.anyBetween(from, to);
  }

  /** Whether the half second before {@code end} can show a beat. */
  boolean isLiveBefore(int end) {
    return still.countBefore(end) < Span.BLOCK;
  }

  /** What ails the half second before {@code end}, apart from noise. */
  SignalStatus statusBefore(int end) {
    if (missing.countBefore(end) > Span.BLOCK / 2) {
      return SignalStatus.MISSING;
    }
    boolean flat = !isLiveBefore(end);
    for (int block = 0; flat && block < FLAT_BLOCKS; block++) {
      flat = !isLiveBefore(Math.max(Span.BLOCK, end + (1 - block) * Span.BLOCK));
    }
    if (flat) {
      return SignalStatus.FLAT;
    }
    return railed.countBefore(end) >= CLIPPED_SAMPLES ? SignalStatus.CLIPPED : SignalStatus.USABLE;
  }

  /** Moves all but the wave; see {@link Lead#transferSpan}. */
  @Override
  public void transfer(StateIo io) {
    missing.transfer(io);
    still.transfer(io);
    railed.transfer(io);
    filter.transfer(io);
    position = io.i32(position);
    missingInputs = io.i32(missingInputs);
    lastInput = io.f32(lastInput);
    usualLevel = io.f64(usualLevel);
    if (io.version() >= 2) {
      hum.transfer(io);
    }
  }
}
