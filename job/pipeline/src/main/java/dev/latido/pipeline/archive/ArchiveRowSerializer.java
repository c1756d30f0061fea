package dev.latido.pipeline.archive;

import dev.latido.pipeline.state.MessageSerializer;
import java.io.IOException;
import java.time.LocalDate;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apiguardian.api.API;

/** Serializes rows between operators, and in the state of {@link MembershipRenewal}. */
@API(status = API.Status.INTERNAL)
public final class ArchiveRowSerializer extends MessageSerializer<ArchiveRow> {
  private static final long serialVersionUID = 1;

  public ArchiveRowSerializer() {
    super(ArchiveRow.class);
  }

  @Override
  public ArchiveRow createInstance() {
    return new ArchiveRow("", LocalDate.EPOCH, "", 0, new byte[0]);
  }

  @Override
  public void serialize(ArchiveRow row, DataOutputView target) throws IOException {
    target.writeUTF(row.table());
    target.writeLong(row.date().toEpochDay());
    target.writeUTF(row.patientId());
    target.writeLong(row.timeMicros());
    writeBytes(row.value(), target);
  }

  @Override
  public ArchiveRow deserialize(DataInputView source) throws IOException {
    return new ArchiveRow(
        source.readUTF(),
        LocalDate.ofEpochDay(source.readLong()),
        source.readUTF(),
        source.readLong(),
        readBytes(source));
  }
}
