package dev.latido.dsp.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Collection;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Moves state to or from bytes. When saving, a method writes its argument and returns it. When
 * restoring, it returns the stored value, or fills the array or collection that it was given.
 */
@API(status = API.Status.STABLE)
public final class StateIo {
  /** The layout that this release writes. */
  public static final int VERSION = 2;

  /** Set in each byte of a whole number but its last. */
  private static final int MORE = 0x80;

  private static final int LONGEST_WHOLE_BYTES = 10;

  /** A mark and a version alone. A stage that has no more is left out. */
  private static final int EMPTY_SECTION_BYTES = 2;

  private final boolean restoring;
  private final int version;
  private ByteBuffer buffer;
  private int stateVersion = 1;

  private StateIo(boolean restoring, int version, ByteBuffer buffer) {
    this.restoring = restoring;
    this.version = version;
    this.buffer = buffer.order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Returns the state of {@code stage}, headed by the layout version. */
  public static byte[] save(Stateful stage) {
    ByteBuffer saved = save(stage, ByteBuffer.allocate(1024));
    return Arrays.copyOf(saved.array(), saved.position());
  }

  /** Saves into {@code scratch}, or a larger buffer, and returns the one that holds the state. */
  public static ByteBuffer save(Stateful stage, ByteBuffer scratch) {
    StateIo io = new StateIo(false, VERSION, scratch.clear());
    io.fixed32(VERSION);
    stage.transfer(io);
    return io.buffer;
  }

  /** Loads saved state into a newly built stage, and returns that stage. */
  public static <T extends Stateful> T restore(byte[] saved, T stage) {
    ByteBuffer buffer = ByteBuffer.wrap(saved).order(ByteOrder.LITTLE_ENDIAN);
    int version = buffer.getInt();
    if (version < 1 || version > VERSION) {
      throw new IllegalStateException(
          "the state has layout version " + version + ", but this release reads up to " + VERSION);
    }
    stage.transfer(new StateIo(true, version, buffer));
    requireAllRead(buffer);
    return stage;
  }

  public boolean isRestoring() {
    return restoring;
  }

  /** The layout being moved. A field added in layout N is moved only when this is N or more. */
  public int version() {
    return version;
  }

  /** The {@link Stateful#stateVersion} with which the stage being moved was saved. */
  public int stateVersion() {
    return stateVersion;
  }

  public boolean bool(boolean value) {
    if (restoring) {
      return buffer.get() != 0;
    }
    room(1).put((byte) (value ? 1 : 0));
    return value;
  }

  public int i32(int value) {
    return (int) i64(value);
  }

  /** Most whole numbers are small, so they are in zigzag code, seven bits a byte, lowest first. */
  public long i64(long value) {
    if (restoring) {
      long zigzag = 0;
      for (int shift = 0, next = MORE; (next & MORE) != 0; shift += 7) {
        next = buffer.get();
        zigzag |= (long) (next & 0x7F) << shift;
      }
      return (zigzag >>> 1) ^ -(zigzag & 1);
    }
    ByteBuffer target = room(LONGEST_WHOLE_BYTES);
    long zigzag = (value << 1) ^ (value >> 63);
    for (; zigzag >>> 7 != 0; zigzag >>>= 7) {
      target.put((byte) (zigzag | MORE));
    }
    target.put((byte) zigzag);
    return value;
  }

  private int fixed32(int value) {
    if (restoring) {
      return buffer.getInt();
    }
    room(4).putInt(value);
    return value;
  }

  public float f32(float value) {
    return Float.intBitsToFloat(fixed32(Float.floatToRawIntBits(value)));
  }

  public double f64(double value) {
    if (restoring) {
      return buffer.getDouble();
    }
    room(8).putDouble(value);
    return value;
  }

  public String text(String value) {
    byte[] bytes = sized(value.getBytes(UTF_8));
    return restoring ? new String(bytes, UTF_8) : value;
  }

  /** Moves an enum constant by an id, the hash of its name. Layout 1 has its position. */
  public <E extends Enum<E>> E choice(E value) {
    if (!restoring) {
      fixed32(value.name().hashCode());
      return value;
    }
    E[] constants = value.getDeclaringClass().getEnumConstants();
    if (version == 1) {
      return constants[buffer.get()];
    }
    int id = buffer.getInt();
    for (E constant : constants) {
      if (constant.name().hashCode() == id) {
        return constant;
      }
    }
    throw new IllegalStateException(
        "the state names a "
            + value.getDeclaringClass().getSimpleName()
            + " that this release lacks");
  }

  public void bytes(byte[] values) {
    if (restoring) {
      buffer.get(values);
    } else {
      room(values.length).put(values);
    }
  }

  public void shorts(short[] values) {
    if (restoring) {
      buffer.asShortBuffer().get(values);
    } else {
      room(2 * values.length).asShortBuffer().put(values);
    }
    skip(2 * values.length);
  }

  public void ints(int[] values) {
    if (restoring) {
      buffer.asIntBuffer().get(values);
    } else {
      room(4 * values.length).asIntBuffer().put(values);
    }
    skip(4 * values.length);
  }

  public void longs(long[] values) {
    for (int i = 0; i < values.length; i++) {
      long moved = i64(values[i]);
      if (restoring) {
        values[i] = moved;
      }
    }
  }

  public void floats(float[] values) {
    if (restoring) {
      buffer.asFloatBuffer().get(values);
    } else {
      room(4 * values.length).asFloatBuffer().put(values);
    }
    skip(4 * values.length);
  }

  public void doubles(double[] values) {
    if (restoring) {
      buffer.asDoubleBuffer().get(values);
    } else {
      room(8 * values.length).asDoubleBuffer().put(values);
    }
    skip(8 * values.length);
  }

  /** Moves {@code count} values of a ring, from {@code head} on. */
  public void ring(double[] values, int head, int count) {
    int first = Math.min(count, values.length - head);
    if (restoring) {
      buffer.asDoubleBuffer().get(values, head, first).get(values, 0, count - first);
    } else {
      room(8 * count).asDoubleBuffer().put(values, head, first).put(values, 0, count - first);
    }
    skip(8 * count);
  }

  /** Moves {@code count} values of a ring, from {@code head} on. */
  public void ring(float[] values, int head, int count) {
    int first = Math.min(count, values.length - head);
    if (restoring) {
      buffer.asFloatBuffer().get(values, head, first).get(values, 0, count - first);
    } else {
      room(4 * count).asFloatBuffer().put(values, head, first).put(values, 0, count - first);
    }
    skip(4 * count);
  }

  /** Moves an array together with its length. */
  public byte[] sized(byte[] values) {
    int length = i32(values.length);
    byte[] moved = restoring ? new byte[length] : values;
    bytes(moved);
    return moved;
  }

  /** Moves an array together with its length. */
  public short[] sized(short[] values) {
    int length = i32(values.length);
    short[] moved = restoring ? new short[length] : values;
    shorts(moved);
    return moved;
  }

  /** Moves an array together with its length. */
  public float[] sized(float[] values) {
    int length = i32(values.length);
    float[] moved = restoring ? new float[length] : values;
    floats(moved);
    return moved;
  }

  /** Moves a stage that may be absent. {@code fresh} builds the one to restore into. */
  public <T extends Stateful> @Nullable T optional(@Nullable T stage, Supplier<T> fresh) {
    if (!bool(stage != null)) {
      return null;
    }
    T moved = restoring ? fresh.get() : requireNonNull(stage);
    moved.transfer(this);
    return moved;
  }

  /** Moves immutable values in order. A restore calls {@code transfer} on {@code blank}. */
  public <T> void items(Collection<T> items, T blank, BiFunction<T, StateIo, T> transfer) {
    int count = i32(items.size());
    if (restoring) {
      items.clear();
      for (int i = 0; i < count; i++) {
        items.add(transfer.apply(blank, this));
      }
    } else {
      for (T item : items) {
        T unused = transfer.apply(item, this);
      }
    }
  }

  /**
   * Moves a stage whose layout depends on settings, which {@code layout} names. If they were others
   * when it was saved, the stored part is passed over, the stage stays new, and this returns false.
   */
  public boolean section(String layout, Stateful stage) {
    boolean same = fixed32(layout.hashCode()) == layout.hashCode();
    int length = fixed32(0);
    int start = buffer.position();
    if (!same) {
      skip(length);
      return false;
    }
    stage.transfer(this);
    if (!restoring) {
      buffer.putInt(start - 4, buffer.position() - start);
    }
    return true;
  }

  /** Moves a stage behind its own {@link Stateful#stateVersion}. */
  public void versioned(Stateful stage) {
    int outer = stateVersion;
    try {
      stateVersion = version == 1 ? 1 : i32(stage.stateVersion());
      if (stateVersion > stage.stateVersion()) {
        throw new IllegalStateException(
            "the state has version %d, but %s reads up to %d"
                .formatted(stateVersion, stage.getClass().getName(), stage.stateVersion()));
      }
      stage.transfer(this);
    } finally {
      stateVersion = outer;
    }
  }

  /**
   * Moves stages that come and go, each in a section with its name, length and version. A stored
   * section with no stage is passed over, and a stage with no section stays as it was built.
   *
   * @param names of the stages to save
   * @param stages gives the stage of a name, or null
   * @param lost is told, in a restore, of a stage that could not be saved or read. The others are
   *     not affected, but that one may be half filled
   */
  public void sections(
      Iterable<String> names,
      Function<String, @Nullable Stateful> stages,
      BiConsumer<String, RuntimeException> lost) {
    if (restoring) {
      while (bool(true)) {
        restoreSection(stages, lost);
      }
      return;
    }
    for (String name : names) {
      Stateful stage = stages.apply(name);
      if (stage != null) {
        saveSection(name, stage);
      }
    }
    bool(false);
  }

  private void saveSection(String name, Stateful stage) {
    int before = buffer.position();
    bool(true);
    text(name);
    fixed32(0);
    int start = buffer.position();
    try {
      bool(true);
      versioned(stage);
      if (buffer.position() - start == EMPTY_SECTION_BYTES) {
        buffer.position(before);
        return;
      }
    } catch (Throwable e) {
      String why = StageFault.of(e).toString();
      buffer.position(start);
      bool(false);
      text(why);
    }
    buffer.putInt(start - Integer.BYTES, buffer.position() - start);
  }

  private void restoreSection(
      Function<String, @Nullable Stateful> stages, BiConsumer<String, RuntimeException> lost) {
    String name = text("");
    int end = fixed32(0) + buffer.position();
    int outerEnd = buffer.limit();
    buffer.limit(end);
    try {
      Stateful stage = stages.apply(name);
      if (stage != null) {
        if (!bool(true)) {
          throw new IllegalStateException("its state could not be saved: " + text(""));
        }
        versioned(stage);
        requireAllRead(buffer);
      }
    } catch (Throwable e) {
      lost.accept(name, StageFault.of(e));
    }
    buffer.limit(outerEnd).position(end);
  }

  private static void requireAllRead(ByteBuffer buffer) {
    if (buffer.hasRemaining()) {
      throw new IllegalStateException(buffer.remaining() + " bytes of state were left unread");
    }
  }

  private void skip(int bytes) {
    buffer.position(buffer.position() + bytes);
  }

  private ByteBuffer room(int bytes) {
    if (buffer.remaining() < bytes) {
      int capacity = 2 * (buffer.position() + bytes);
      buffer = ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN).put(buffer.flip());
    }
    return buffer;
  }
}
