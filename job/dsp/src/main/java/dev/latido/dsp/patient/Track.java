package dev.latido.dsp.patient;

import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StageFailure;
import dev.latido.dsp.signal.StreamAnalysis;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One analysis of one modality, through any number of streams. It starts afresh in the middle of a
 * stream if it fails, or if it was saved with settings that no longer fit.
 */
public final class Track implements Stateful {
  private final String name;
  private final AnalysisFactory factory;
  private StreamFormat format = StreamFormat.BLANK;
  private @Nullable StreamAnalysis analysis;

  /** The stream's sample that was the analysis's first. */
  private long firstIndex;

  private long nextIndex;
  private double settledSeconds;
  private boolean failed;

  /** Why the saved analysis could not be read, until the next samples report it. */
  private @Nullable RuntimeException unrestored;

  Track(String name, AnalysisFactory factory) {
    this.name = name;
    this.factory = factory;
  }

  public void start(StreamFormat newFormat, double timeSeconds) {
    format = newFormat;
    analysis = null;
    failed = false;
    nextIndex = 0;
    settledSeconds = timeSeconds;
  }

  /** Starts in the middle of a stream that another track is following. */
  void join(Track other) {
    start(other.format, other.settledSeconds);
    nextIndex = other.nextIndex;
  }

  /** Takes the stream's next {@code count} samples, and gives {@code out} what they show. */
  public void take(float[][] channels, int count, Timebase time, Consumer<Result> out) {
    if (unrestored != null) {
      out.accept(new StageFailure(time.secondsAt((double) nextIndex), name, unrestored));
      unrestored = null;
    }
    try {
      if (analysis == null) {
        firstIndex = nextIndex;
        analysis = factory.build(format, failed);
      }
      analysis.accept(channels, 0, count, time.from(firstIndex), result -> pass(result, out));
    } catch (Throwable e) {
      analysis = null;
      failed = true;
      settledSeconds = time.secondsAt((double) (nextIndex + count));
      out.accept(StageFailure.of(settledSeconds, name, e));
    }
    nextIndex += count;
  }

  private void pass(Result result, Consumer<Result> out) {
    if (isFrame(result)) {
      settledSeconds = result.timeSeconds();
    }
    out.accept(result);
  }

  /** Ends the stream, and gives {@code out} what was waiting for later samples. */
  public void end(Timebase time, Consumer<Result> out) {
    try {
      if (analysis != null) {
        analysis.finish(time.from(firstIndex), out);
      }
    } catch (Throwable e) {
      out.accept(StageFailure.of(time.secondsAt((double) nextIndex), name, e));
    }
    format = StreamFormat.BLANK;
    analysis = null;
  }

  /** As {@link #take}, into a list. */
  public void accept(float[][] channels, int count, Timebase time, List<Result> found) {
    take(channels, count, time, Failure.into(found));
  }

  /** As {@link #end}, into a list. */
  public void finish(Timebase time, List<Result> found) {
    end(time, Failure.into(found));
  }

  public static boolean isFrame(Result result) {
    return result instanceof Frame;
  }

  public boolean isRunning() {
    return format.channels() > 0;
  }

  public int channels() {
    return format.channels();
  }

  /** The number of the stream's samples taken so far. */
  public long nextIndex() {
    return nextIndex;
  }

  /** Everything up to this time has been reported. */
  public double settledSeconds() {
    return settledSeconds;
  }

  @Nullable StreamAnalysis analysis() {
    return analysis;
  }

  @Override
  public void transfer(StateIo io) {
    format = format.transfer(io);
    firstIndex = io.i64(firstIndex);
    nextIndex = io.i64(nextIndex);
    settledSeconds = io.f64(settledSeconds);
    if (io.version() == 1) {
      if (io.bool(false)) {
        transferAnalysis(io);
      }
      return;
    }
    failed = io.bool(failed);
    io.sections(
        analysis == null ? List.of() : List.of(name),
        any -> this::transferAnalysis,
        (any, cause) -> {
          analysis = null;
          unrestored = cause;
        });
  }

  private void transferAnalysis(StateIo io) {
    StreamAnalysis moved = analysis == null ? factory.build(format, failed) : analysis;
    boolean fits = io.section(factory.layout(io.version(), failed), to -> to.versioned(moved));
    analysis = fits ? moved : null;
  }
}
