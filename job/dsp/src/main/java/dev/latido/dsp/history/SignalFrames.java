package dev.latido.dsp.history;

import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.SignalFrame;
import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.state.StateIo;
import java.util.ArrayDeque;
import java.util.function.BiFunction;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** The latest frames of an ECG or a PPG, and the end of their wave. Only the last is kept whole. */
@API(status = API.Status.STABLE)
public abstract sealed class SignalFrames<T extends SignalFrame> extends Recent<T>
    permits EcgFrames, PpgFrames {
  /** How far back the wave is kept: long enough to show the beats before an asystole. */
  public static final double WAVE_SECONDS = 8;

  private static final int WAVE_FRAMES = (int) (WAVE_SECONDS / Frame.SECONDS);

  private static final SignalStatus[] STATUSES = SignalStatus.values();
  private static final int STATUS = 0;
  private static final int QUALITY = 1;

  private final T blank;
  private final BiFunction<T, StateIo, T> transfer;
  private final ArrayDeque<T> unseen = new ArrayDeque<>(7);
  private T last;

  /** The subclass holds the samples, in a ring of {@link #WAVE_FRAMES} slots. */
  private int frameSamples;

  private int newestSlot;
  private int unbrokenFrames;

  SignalFrames(T blank, BiFunction<T, StateIo, T> transfer) {
    super(History.FRAME_SECONDS_KEPT, QUALITY + 1);
    this.blank = blank;
    this.transfer = transfer;
    last = blank;
  }

  /** Stores a frame's wave from {@code at} on, in a ring of {@code length} samples. */
  abstract void keepWave(T frame, int at, int length);

  abstract float sample(int at);

  @Override
  final void keep(T frame, float[] row, int at) {
    row[at + STATUS] = frame.status().ordinal();
    row[at + QUALITY] = frame.quality();
    unseen.add(frame);
  }

  @Override
  final void show() {
    T frame = unseen.remove();
    last = frame;
    boolean follows =
        size() > 1
            && frame.samples() == frameSamples
            && frame.timeSeconds() - time(size() - 2) <= 1.5 * Frame.SECONDS;
    unbrokenFrames = follows ? Math.min(WAVE_FRAMES, unbrokenFrames + 1) : 1;
    frameSamples = frame.samples();
    newestSlot = (newestSlot + 1) % WAVE_FRAMES;
    keepWave(frame, newestSlot * frameSamples, WAVE_FRAMES * frameSamples);
  }

  public final @Nullable T last() {
    return size() == 0 ? null : last;
  }

  public final SignalStatus status(int index) {
    return STATUSES[(int) column(index, STATUS)];
  }

  public final float quality(int index) {
    return column(index, QUALITY);
  }

  public final double waveRateHz() {
    return frameSamples / Frame.SECONDS;
  }

  /** The wave up to the last frame. It goes back no further than the frames have no hole. */
  public final float[] wave(double seconds) {
    int frames =
        Math.min((int) Math.round(seconds / Frame.SECONDS), Math.min(unbrokenFrames, size()));
    float[] wave = new float[frames * frameSamples];
    copyWave(wave.length, wave);
    return wave;
  }

  /** Fills {@code into} from {@code back} samples before the wave's end on, if they are there. */
  public final boolean copyWave(int back, float[] into) {
    if (back < into.length || back > Math.min(unbrokenFrames, size()) * frameSamples) {
      return false;
    }
    int length = WAVE_FRAMES * frameSamples;
    int start = Math.floorMod((newestSlot + 1) * frameSamples - back, Math.max(1, length));
    int beforeWrap = Math.min(into.length, length - start);
    for (int i = 0; i < beforeWrap; i++) {
      into[i] = sample(start + i);
    }
    for (int i = beforeWrap; i < into.length; i++) {
      into[i] = sample(i - beforeWrap);
    }
    return true;
  }

  @Override
  public void transfer(StateIo io) {
    super.transfer(io);
    io.items(unseen, blank, transfer);
    T moved = transfer.apply(last, io);
    if (io.isRestoring()) {
      last = moved;
    }
    frameSamples = io.i32(frameSamples);
    newestSlot = io.i32(newestSlot);
    unbrokenFrames = io.i32(unbrokenFrames);
  }
}
