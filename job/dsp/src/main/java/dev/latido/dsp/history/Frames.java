package dev.latido.dsp.history;

import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.state.StateIo;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The latest frames of one stream. Only the last is kept whole. */
public abstract sealed class Frames<T extends Frame> extends Recent<T>
    permits SignalFrames, MotionFrames {
  private static final double KEEP_SECONDS = 10;

  private final BiFunction<T, StateIo, T> transfer;
  private T last;

  Frames(int columns, T blank, BiFunction<T, StateIo, T> transfer) {
    super(KEEP_SECONDS, columns, blank, transfer);
    this.transfer = transfer;
    last = blank;
  }

  /** Writes a frame's columns. */
  abstract void keep(T frame, double[] row, int at);

  @Override
  final void show(T frame, double[] row, int at) {
    keep(frame, row, at);
    last = frame;
  }

  public final @Nullable T last() {
    return size() == 0 ? null : last;
  }

  @Override
  public void transfer(StateIo io) {
    super.transfer(io);
    T moved = transfer.apply(last, io);
    if (io.isRestoring()) {
      last = moved;
    }
  }
}
