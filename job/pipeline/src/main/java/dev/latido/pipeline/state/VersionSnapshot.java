package dev.latido.pipeline.state;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSchemaCompatibility;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.util.InstantiationUtil;
import org.jspecify.annotations.Nullable;

/** What a checkpoint records of a {@link VersionedSerializer}: its name and its version. */
public final class VersionSnapshot<T> implements TypeSerializerSnapshot<T> {
  private @Nullable VersionedSerializer<T> serializer;

  /** For Flink, which then calls {@link #readSnapshot}. */
  public VersionSnapshot() {}

  VersionSnapshot(VersionedSerializer<T> serializer) {
    this.serializer = serializer;
  }

  @Override
  public int getCurrentVersion() {
    return 1;
  }

  @Override
  public void writeSnapshot(DataOutputView out) throws IOException {
    out.writeUTF(requireNonNull(serializer).getClass().getName());
    out.writeInt(serializer.version());
  }

  @Override
  public void readSnapshot(int snapshotVersion, DataInputView in, ClassLoader loader)
      throws IOException {
    Class<VersionedSerializer<T>> type = InstantiationUtil.resolveClassByName(in, loader);
    serializer = InstantiationUtil.instantiate(type);
    int version = in.readInt();
    if (version < 1 || version > serializer.version()) {
      throw new IOException(
          "the checkpoint has version %d of %s, but this release reads up to version %d"
              .formatted(version, type.getSimpleName(), serializer.version()));
    }
  }

  @Override
  public TypeSerializer<T> restoreSerializer() {
    return requireNonNull(serializer);
  }

  @Override
  public TypeSerializerSchemaCompatibility<T> resolveSchemaCompatibility(
      TypeSerializerSnapshot<T> old) {
    return old instanceof VersionSnapshot<T> && old.restoreSerializer().equals(serializer)
        ? TypeSerializerSchemaCompatibility.compatibleAsIs()
        : TypeSerializerSchemaCompatibility.incompatible();
  }
}
