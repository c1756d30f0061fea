package dev.latido.pipeline.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.latido.dsp.state.StateIo;
import dev.latido.pipeline.aggregate.CohortSerializer;
import dev.latido.pipeline.patient.SessionSerializer;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;

class VersionsTest {
  @Test
  void aCheckpointOfALaterReleaseIsRefusedWithBothVersions() throws IOException {
    DataOutputSerializer out = new DataOutputSerializer(64);
    TypeSerializerSnapshot.writeVersionedSnapshot(
        out, new SessionSerializer().snapshotConfiguration());
    byte[] bytes = out.getCopyOfBuffer();
    assertThat(read(bytes).restoreSerializer()).isEqualTo(new SessionSerializer());
    bytes[bytes.length - 1] = 99;
    assertThatThrownBy(() -> read(bytes))
        .hasMessageContaining("version 99 of SessionSerializer")
        .hasMessageContaining("up to version " + StateIo.VERSION);
  }

  @Test
  void aValueOfALaterLayoutIsRefusedWithBothVersions() {
    byte[] saved = StateIo.save(new CohortSerializer().createInstance());
    saved[0] = 99;
    assertThatThrownBy(() -> StateIo.restore(saved, new CohortSerializer().createInstance()))
        .hasMessageContaining("version 99")
        .hasMessageContaining("up to " + StateIo.VERSION);
  }

  private static TypeSerializerSnapshot<Object> read(byte[] bytes) throws IOException {
    return TypeSerializerSnapshot.readVersionedSnapshot(
        new DataInputDeserializer(bytes), VersionsTest.class.getClassLoader());
  }
}
