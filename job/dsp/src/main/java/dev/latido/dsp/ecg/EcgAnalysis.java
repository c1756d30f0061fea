package dev.latido.dsp.ecg;

import dev.latido.dsp.model.Classifier;
import dev.latido.dsp.model.Models;
import dev.latido.dsp.published.PublishedQrsSettings;
import dev.latido.dsp.qrs.QrsDetector;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.signal.StreamAnalysis;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.dsp.state.StateIo;
import java.util.Arrays;
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Turns ECG samples into {@link Beat}s and {@link EcgFrame}s. It works in steps of one frame, each
 * of which settles the beats up to 0.94 s before the newest sample.
 */
public final class EcgAnalysis implements StreamAnalysis {
  /** The step at which the first frame ends at {@link Span#FRAME_END}. */
  private static final int FIRST_FRAME_STEP = 3;

  /** Longer than an interval at 25 a minute, and short enough to act before asystole is called. */
  private static final int RELEARN_SAMPLES = Span.samples(3);

  private static final int T_WAVE_SAMPLES = Span.samples(0.42);

  /** A complex this near to missing signal is cut off, or is the edge itself. */
  private static final int EDGE_SAMPLES = Span.samples(0.05);

  private final double rateHz;
  private final PacingSpikeFilter spikes;
  private final Lead[] leads;
  private final ShapeLibrary shapes;
  private final BeatReporter beats;
  private final FrameReporter frames;
  private final BeatFinder finder;
  private final int learningSteps;
  private long inputs;
  private long steps;

  public EcgAnalysis(EcgSettings settings, StreamFormat format) {
    this(settings, format, null);
  }

  /** With a {@code detector}, that one finds the beats in place of the settings' own. */
  public EcgAnalysis(EcgSettings settings, StreamFormat format, @Nullable QrsDetector detector) {
    this(settings, format, detector, Models.BEAT);
  }

  /** With another model for the labels, as in training one. */
  @API(status = API.Status.INTERNAL)
  public EcgAnalysis(
      EcgSettings settings,
      StreamFormat format,
      @Nullable QrsDetector detector,
      Classifier labels) {
    rateHz = format.rateHz();
    spikes = new PacingSpikeFilter(rateHz, format.channels());
    leads = new Lead[format.channels()];
    Arrays.setAll(leads, lead -> new Lead(rateHz));
    shapes = new ShapeLibrary(leads);
    beats = new BeatReporter(leads, shapes, labels);
    frames = new FrameReporter(leads);
    PublishedQrsSettings published = settings.published();
    finder =
        detector != null
            ? new SingleLeadFinder(detector, frames::bestLead)
            : switch (settings.detector()) {
              case FUSION -> new FusionFinder(leads, shapes);
              case HISTOGRAM -> new SingleLeadFinder(published.histogram(), frames::bestLead);
              case DERIVATIVE -> new SingleLeadFinder(published.derivative(), frames::bestLead);
              case WAVELET ->
                  SingleLeadFinder.droppingTWaves(published.wavelet(), frames::bestLead);
              case LEVEL -> new SingleLeadFinder(published.level(), frames::bestLead);
            };
    learningSteps = (int) Math.ceil(finder.learningSeconds() / Frame.SECONDS);
  }

  /** The number of samples that it has taken. */
  public long samplesTaken() {
    return inputs + spikes.held();
  }

  @Override
  public void accept(float[][] channels, int from, int to, Timebase time, Consumer<Result> out) {
    spikes.accept(
        channels, from, to, inputs, (clean, start, end) -> take(clean, start, end, time, out));
  }

  private void take(float[][] channels, int from, int to, Timebase time, Consumer<Result> out) {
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
    spikes.finish(inputs, (clean, start, end) -> take(clean, start, end, time, out));
    while (steps < learningSteps || inputIndex((double) sampleAt(Span.FRAME_END)) < inputs) {
      for (Lead lead : leads) {
        lead.input().pad();
      }
      step(time, out);
    }
  }

  private void step(Timebase time, Consumer<Result> out) {
    int kept = firstNeeded();
    steps++;
    for (Lead lead : leads) {
      lead.advance(kept);
    }
    finder.advance();
    if (steps == learningSteps) {
      int start = (int) -sampleAt(0);
      for (Lead lead : leads) {
        Levels.learn(lead, start / 2);
      }
      settle(start, time, out);
    } else if (steps > learningSteps) {
      relearnIfQuiet();
      settle(Span.FRAME_END - Span.BLOCK, time, out);
    }
    for (Lead lead : leads) {
      lead.input().slide(firstNeeded());
    }
  }

  private void relearnIfQuiet() {
    double lastBeat = beats.lastBeatSample() - sampleAt(0);
    if (lastBeat < Span.LENGTH - RELEARN_SAMPLES) {
      for (Lead lead : leads) {
        Levels.relearn(lead, (int) Math.max(0, lastBeat + T_WAVE_SAMPLES) / 2);
      }
    }
  }

  /** Emits all from a position up to the end of this step's frame. */
  private void settle(int from, Timebase time, Consumer<Result> out) {
    for (Lead lead : leads) {
      lead.assess(from / Span.BLOCK);
    }
    finder.settle(from, (centre, next) -> emitBeat(centre, next, from, time, out));
    for (int end = from + Span.BLOCK; end <= Span.FRAME_END; end += Span.BLOCK) {
      emitFrame(end, time, out);
    }
  }

  private void emitBeat(int centre, int next, int from, Timebase time, Consumer<Result> out) {
    boolean seen = false;
    for (Lead lead : leads) {
      LeadInput input = lead.input();
      seen |=
          !input.isMissing(centre - EDGE_SAMPLES) && !input.isMissing(centre + EDGE_SAMPLES + 3);
    }
    double index = inputIndex((double) sampleAt(centre));
    boolean spiked = spikes.precedes(index);
    if (seen && !(spiked && SpikeRemnant.isAt(leads, centre))) {
      boolean paced = spiked && spikes.recursAround(index);
      if (hasHoleBefore(centre)) {
        beats.interrupt();
      }
      Beat beat =
          beats.report(
              centre, next, from, sampleAt(0), paced, sample -> time.secondsAt(inputIndex(sample)));
      frames.note(beat);
      out.accept(beat);
    }
  }

  /** Whether every lead was missing at some moment since the last beat, which may hide one. */
  private boolean hasHoleBefore(int position) {
    int from = (int) Math.max(0, beats.lastBeatSample() - sampleAt(0));
    for (Lead lead : leads) {
      if (!lead.input().isMissingBetween(from, position)) {
        return false;
      }
    }
    return true;
  }

  private void emitFrame(int end, Timebase time, Consumer<Result> out) {
    double endIndex = inputIndex((double) sampleAt(end));
    if (endIndex <= inputs + 1e-6) {
      EcgFrame frame = frames.report(end, time.secondsAt(endIndex));
      boolean dead = frame.status() == SignalStatus.MISSING || frame.status() == SignalStatus.FLAT;
      if (dead && beats.lastBeatSample() < sampleAt(end - Span.BLOCK / 2)) {
        beats.interrupt();
      }
      out.accept(frame);
    }
  }

  /** The working sample, counted from the stream's first, at a position of the latest step. */
  private long sampleAt(int position) {
    return (steps + 1 - FIRST_FRAME_STEP) * Span.BLOCK + position - Span.FRAME_END;
  }

  /**
   * The first position that a later step may read: a block before the last beat or the frame's end,
   * whichever is earlier. What lies before it is neither slid along nor saved.
   */
  private int firstNeeded() {
    double lastBeat = Math.min(Span.FRAME_END, beats.lastBeatSample() - sampleAt(0));
    return (int) Math.max(Span.BLOCK, lastBeat - Span.BLOCK);
  }

  private double inputIndex(double sample) {
    return sample / Span.RATE_HZ * rateHz;
  }

  @Override
  public void transfer(StateIo io) {
    for (Lead lead : leads) {
      lead.transfer(io);
    }
    shapes.transfer(io);
    finder.transfer(io);
    beats.transfer(io);
    frames.transfer(io);
    inputs = io.i64(inputs);
    steps = io.i64(steps);
    for (Lead lead : leads) {
      lead.transferSpan(io, firstNeeded());
    }
    if (io.version() >= 2) {
      spikes.transfer(io);
    }
  }
}
