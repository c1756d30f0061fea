package dev.latido.dsp.patient;

import dev.latido.dsp.ecg.EcgFrame;
import dev.latido.dsp.motion.MotionFrame;
import dev.latido.dsp.ppg.PpgFrame;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StreamAnalysis;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One modality of one patient, through any number of streams. Its analysis starts afresh in the
 * middle of a stream if it fails, or if it was saved with settings that no longer fit.
 */
public final class Track implements Stateful {
  private final Function<StreamFormat, StreamAnalysis> build;
  private final String layout;
  private StreamFormat format = StreamFormat.BLANK;
  private @Nullable StreamAnalysis analysis;

  /** The stream's sample that was the analysis's first. */
  private long firstIndex;

  private long nextIndex;
  private double settledSeconds;

  Track(String layout, Function<StreamFormat, StreamAnalysis> build) {
    this.layout = layout;
    this.build = build;
  }

  public void start(StreamFormat newFormat, double timeSeconds) {
    format = newFormat;
    analysis = null;
    nextIndex = 0;
    settledSeconds = timeSeconds;
  }

  /** Takes the stream's next {@code count} samples, and adds what they show to {@code found}. */
  public void accept(float[][] channels, int count, Timebase time, List<Result> found) {
    int before = found.size();
    try {
      if (analysis == null) {
        firstIndex = nextIndex;
        analysis = build.apply(format);
      }
      analysis.accept(channels, 0, count, shifted(time), found::add);
    } catch (RuntimeException e) {
      analysis = null;
      found.add(new Failure(time.secondsAt((double) (nextIndex + count)), e));
    }
    nextIndex += count;
    for (int i = before; i < found.size(); i++) {
      if (isFrame(found.get(i)) || found.get(i) instanceof Failure) {
        settledSeconds = found.get(i).timeSeconds();
      }
    }
  }

  /** It names the classes, since testing for the {@link Frame} interface is many times slower. */
  public static boolean isFrame(Result result) {
    return result instanceof EcgFrame
        || result instanceof PpgFrame
        || result instanceof MotionFrame;
  }

  public void finish(Timebase time, List<Result> found) {
    try {
      if (analysis != null) {
        analysis.finish(shifted(time), found::add);
      }
    } catch (RuntimeException e) {
      found.add(new Failure(time.secondsAt((double) nextIndex), e));
    }
    format = StreamFormat.BLANK;
    analysis = null;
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

  private Timebase shifted(Timebase time) {
    long shift = firstIndex;
    return shift == 0 ? time : index -> time.secondsAt(index + shift);
  }

  @Override
  public void transfer(StateIo io) {
    format = format.transfer(io);
    firstIndex = io.i64(firstIndex);
    nextIndex = io.i64(nextIndex);
    settledSeconds = io.f64(settledSeconds);
    if (io.bool(analysis != null)) {
      StreamAnalysis moved = analysis == null ? build.apply(format) : analysis;
      analysis = io.section(layout, moved) ? moved : null;
    }
  }
}
