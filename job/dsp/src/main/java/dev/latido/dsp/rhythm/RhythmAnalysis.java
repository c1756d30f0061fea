package dev.latido.dsp.rhythm;

import dev.latido.dsp.history.History;
import dev.latido.dsp.history.Recent;
import dev.latido.dsp.history.SignalFrames;
import dev.latido.dsp.rhythm.RhythmVerdict.Rhythm;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Gives a {@link RhythmVerdict} for each 30 s from the start of the ECG, or of the PPG while there
 * is no ECG, and tells the history of atrial fibrillation. The PPG also stands in for an ECG that
 * runs but cannot be read.
 */
@API(status = API.Status.INTERNAL)
public final class RhythmAnalysis implements Stateful {
  /** A stream's last piece gets a verdict from 10 s up. */
  private static final int LEAST_FRAMES = 20;

  /** Frames may trail the ticks, so a stream has stopped only after this long without one. */
  private static final double STOPPED_SECONDS = 8;

  private final FibrillationEpisodes episodes = new FibrillationEpisodes();

  /** Each is null while it is not needed. The windows are the ECG's if there is one. */
  private @Nullable EcgLog ecg;

  private @Nullable PpgLog ppg;

  private int windowFrames;

  /** The end of the last frame that a window took. */
  private double coveredSeconds = Double.NEGATIVE_INFINITY;

  /** For how many more frames the PPG is kept, since the ECG was poor. */
  private int standInFrames;

  /** Call once for each tick of the history. */
  public void tick(History history, Consumer<Result> out) {
    endIfStopped(history, history.nowSeconds(), out);
    if (ecg == null && hasNewFrame(history.ecg(), history.nowSeconds())) {
      end(out);
      ecg = new EcgLog();
    }
    if (ecg != null && standInFrames == 0) {
      ppg = null;
    } else if (ppg == null && hasNewFrame(history.ppg(), history.nowSeconds())) {
      ppg = new PpgLog();
    }
    if (ppg != null) {
      follow(
          ppg,
          history.ppg().firstAfter(ppg.frameCount() > 0 ? ppg.endSeconds() : coveredSeconds),
          history,
          out);
    }
    if (ecg != null) {
      follow(ecg, history.ecg().firstNew(), history, out);
    }
    history.note(episodes.latest());
  }

  private static boolean hasNewFrame(SignalFrames<?> frames, double now) {
    return frames.firstNew() < frames.size()
        && now - frames.time(frames.size() - 1) < STOPPED_SECONDS / 2;
  }

  private @Nullable RhythmLog leader() {
    return ecg != null ? ecg : ppg;
  }

  private void follow(RhythmLog log, int first, History history, Consumer<Result> out) {
    SignalFrames<?> frames = log.frames(history);
    for (int frame = first; frame < frames.size(); frame++) {
      if (log == leader() && !log.isContinuedAt(frames.time(frame))) {
        closeWindow(log, out);
      }
      log.take(history, frame);
      if (log == leader()) {
        coveredSeconds = log.endSeconds();
        boolean usable = frames.status(frame) == SignalStatus.USABLE;
        standInFrames = usable ? Math.max(0, standInFrames - 1) : RhythmLog.FRAMES;
        if (++windowFrames % FibrillationEpisodes.STRIDE_FRAMES == 0) {
          episodes.look(log, standIn(log));
        }
        if (windowFrames == RhythmLog.FRAMES) {
          closeWindow(log, out);
        }
      }
    }
  }

  private @Nullable RhythmLog standIn(RhythmLog leader) {
    return ppg != null && ppg != leader && ppg.isContinuedAt(leader.endSeconds() - Frame.SECONDS)
        ? ppg
        : null;
  }

  /** Ends the windows of a stream that has stopped or broken off by the tick at this time. */
  public void endIfStopped(History history, double tickSeconds, Consumer<Result> out) {
    RhythmLog leader = leader();
    if (leader == null) {
      return;
    }
    SignalFrames<?> frames = leader.frames(history);
    int shown = frames.firstAfter(leader.endSeconds());
    double next = shown < frames.size() ? frames.time(shown) : frames.nextSeconds();
    boolean due = next <= tickSeconds + Recent.SAME_TIME_SECONDS;
    if (due ? !leader.isContinuedAt(next) : tickSeconds - leader.endSeconds() > STOPPED_SECONDS) {
      end(out);
    }
  }

  /** Gives the last piece its verdict, since its stream has ended. */
  public void end(Consumer<Result> out) {
    RhythmLog leader = leader();
    if (leader != null) {
      closeWindow(leader, out);
    }
    ecg = null;
    ppg = null;
    standInFrames = 0;
  }

  private void closeWindow(RhythmLog leader, Consumer<Result> out) {
    if (windowFrames >= LEAST_FRAMES) {
      out.accept(verdict(leader));
    }
    leader.tally.clear();
    if (ppg != null) {
      ppg.tally.clear();
    }
    windowFrames = 0;
  }

  private RhythmVerdict verdict(RhythmLog leader) {
    RhythmVerdict verdict = leader.verdict(leader.endSeconds(), windowFrames);
    RhythmLog standIn = standIn(leader);
    if (standIn == null || verdict.rhythm() != Rhythm.UNREADABLE) {
      return verdict;
    }
    RhythmVerdict second = standIn.verdict(leader.endSeconds(), windowFrames);
    return second.rhythm() == Rhythm.UNREADABLE ? verdict : second;
  }

  @Override
  public void transfer(StateIo io) {
    episodes.transfer(io);
    ecg = io.optional(ecg, EcgLog::new);
    ppg = io.optional(ppg, PpgLog::new);
    windowFrames = io.i32(windowFrames);
    coveredSeconds = io.f64(coveredSeconds);
    standInFrames = io.i32(standInFrames);
  }
}
