package dev.latido.pipeline.state;

import java.io.IOException;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * The base of the job's serializers. A subclass is public and has a constructor without arguments.
 * Checkpoints hold its name, so it must be neither renamed nor moved.
 */
public abstract class VersionedSerializer<T> extends TypeSerializer<T> {
  private static final long serialVersionUID = 1;

  private final Class<T> valueClass;

  protected VersionedSerializer(Class<T> valueClass) {
    this.valueClass = valueClass;
  }

  /** The newest layout that this serializer writes. It reads every earlier one. */
  protected abstract int version();

  /** The type that makes Flink use this serializer, and never Kryo. */
  public final TypeInformation<T> type() {
    return new ExplicitType<>(valueClass, this);
  }

  protected static void writeBytes(byte[] bytes, DataOutputView target) throws IOException {
    target.writeInt(bytes.length);
    target.write(bytes);
  }

  protected static byte[] readBytes(DataInputView source) throws IOException {
    byte[] bytes = new byte[source.readInt()];
    source.readFully(bytes);
    return bytes;
  }

  @Override
  public boolean isImmutableType() {
    return false;
  }

  @Override
  public final TypeSerializer<T> duplicate() {
    return this;
  }

  @Override
  public final T copy(T from, T reuse) {
    return copy(from);
  }

  @Override
  public final void copy(DataInputView source, DataOutputView target) throws IOException {
    serialize(deserialize(source), target);
  }

  @Override
  public final T deserialize(T reuse, DataInputView source) throws IOException {
    return deserialize(source);
  }

  @Override
  public final int getLength() {
    return -1;
  }

  @Override
  public final TypeSerializerSnapshot<T> snapshotConfiguration() {
    return new VersionSnapshot<>(this);
  }

  @Override
  public final boolean equals(Object other) {
    return other instanceof VersionedSerializer<?> that && valueClass == that.valueClass;
  }

  @Override
  public final int hashCode() {
    return valueClass.getName().hashCode();
  }
}
