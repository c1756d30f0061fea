package dev.latido.dsp.ecg;

import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.signal.StreamAnalysis;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.dsp.state.StateIo;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Turns ECG samples into {@link Beat}s and {@link EcgFrame}s. It works in steps of one frame, each
 * of which settles the beats up to 0.94 s before the newest sample.
 */
public final class EcgAnalysis implements StreamAnalysis {
  /** The step at which the first frame ends at {@link Span#FRAME_END}. */
  private static final int FIRST_FRAME_STEP = 3;

  /** Three seconds hold a beat even at 25 a minute. */
  private static final int LEARNING_STEPS = 6;

  private static final float NOISY_BELOW = 0.3f;

  private final double rateHz;
  private final Lead[] leads;
  private final ShapeLibrary shapes;
  private final BeatFinder finder;
  private long inputs;
  private long steps;
  private int bestLead;
  private double lastBeatSample = Double.NEGATIVE_INFINITY;
  private long lastDeadSample = -1;

  public EcgAnalysis(EcgSettings settings, StreamFormat format) {
    rateHz = format.rateHz();
    leads = new Lead[format.channels()];
    Arrays.setAll(leads, lead -> new Lead(rateHz));
    shapes = new ShapeLibrary(leads);
    finder =
        switch (settings.detector()) {
          case FUSION -> new FusionFinder(leads, shapes);
        };
  }

  @Override
  public void accept(float[][] channels, int from, int to, Timebase time, Consumer<Result> out) {
    int next = from;
    while (true) {
      int start = next;
      for (int lead = 0; lead < leads.length; lead++) {
        next = leads[lead].input().fill(channels[lead], start, to);
      }
      inputs += next - start;
      if (!leads[0].input().isFull()) {
        return;
      }
      step(time, out);
    }
  }

  @Override
  public void finish(Timebase time, Consumer<Result> out) {
    while (steps < LEARNING_STEPS
        || inputIndex((double) sampleAt(Span.FRAME_END - Span.BLOCK)) < inputs) {
      for (Lead lead : leads) {
        lead.input().pad();
      }
      step(time, out);
    }
  }

  private void step(Timebase time, Consumer<Result> out) {
    for (Lead lead : leads) {
      lead.advance();
    }
    finder.advance();
    if (steps + 1 >= LEARNING_STEPS) {
      int from = Span.FRAME_END - Span.BLOCK;
      if (steps + 1 == LEARNING_STEPS) {
        from = Span.FRAME_END - (LEARNING_STEPS - FIRST_FRAME_STEP + 1) * Span.BLOCK;
        for (Lead lead : leads) {
          Levels.learn(lead, from / 2);
        }
      }
      finder.settle(from, centre -> emitBeat(centre, time, out));
      for (int end = from + Span.BLOCK; end <= Span.FRAME_END; end += Span.BLOCK) {
        emitFrame(end, time, out);
      }
    }
    for (Lead lead : leads) {
      lead.input().slide();
    }
    steps++;
  }

  /** The working sample, counted from the stream's first, at a position of the span. */
  private long sampleAt(int position) {
    return (steps + 2 - FIRST_FRAME_STEP) * Span.BLOCK + position - Span.FRAME_END;
  }

  private double inputIndex(double sample) {
    return sample / Span.RATE_HZ * rateHz;
  }

  private void emitBeat(int centre, Timebase time, Consumer<Result> out) {
    ShapeLibrary.Fit fit = shapes.file(centre);
    double sample = sampleAt(0) + fit.position();
    if (sample < 0 || inputIndex(sample) >= inputs) {
      return;
    }
    float quality = 0;
    for (Lead lead : leads) {
      if (!lead.input().isMissing(centre)) {
        lead.low().noteBeat(centre / 2);
        lead.high().noteBeat(centre / 2);
      }
      quality = Math.max(quality, lead.quality(centre / Span.BLOCK));
    }
    double seconds = time.secondsAt(inputIndex(sample));
    double interval =
        lastBeatSample > lastDeadSample
            ? seconds - time.secondsAt(inputIndex(lastBeatSample))
            : Double.NaN;
    lastBeatSample = sample;
    out.accept(
        new Beat(
            seconds,
            interval,
            quality,
            Beat.Label.NORMAL,
            Shape.length(leads[bestLead].wave(), centre)));
  }

  private void emitFrame(int end, Timebase time, Consumer<Result> out) {
    double endIndex = inputIndex((double) sampleAt(end));
    if (endIndex > inputs + 1e-6) {
      return;
    }
    float[] qualities = new float[leads.length];
    for (int lead = 0; lead < leads.length; lead++) {
      qualities[lead] = leads[lead].quality(end / Span.BLOCK - 1);
    }
    for (int lead = 0; lead < leads.length; lead++) {
      bestLead = qualities[lead] > qualities[bestLead] + 0.2 ? lead : bestLead;
    }
    SignalStatus status = leads[bestLead].input().statusBefore(end);
    if (status == SignalStatus.USABLE && qualities[bestLead] < NOISY_BELOW) {
      status = SignalStatus.NOISY;
    }
    if (status == SignalStatus.MISSING || status == SignalStatus.FLAT) {
      lastDeadSample = sampleAt(end - Span.BLOCK / 2);
    }
    short[] wave = new short[Span.BLOCK];
    float[] source = leads[bestLead].wave();
    for (int i = 0; i < wave.length; i++) {
      wave[i] =
          (short) Math.max(-32767, Math.min(32767, (int) (1000 * source[end - Span.BLOCK + i])));
    }
    out.accept(
        new EcgFrame(time.secondsAt(endIndex), status, qualities[bestLead], qualities, wave));
  }

  @Override
  public void transfer(StateIo io) {
    for (Lead lead : leads) {
      lead.transfer(io);
    }
    shapes.transfer(io);
    finder.transfer(io);
    inputs = io.i64(inputs);
    steps = io.i64(steps);
    bestLead = io.i32(bestLead);
    lastBeatSample = io.f64(lastBeatSample);
    lastDeadSample = io.i64(lastDeadSample);
  }
}
