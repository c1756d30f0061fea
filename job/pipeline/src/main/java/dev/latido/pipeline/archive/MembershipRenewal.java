package dev.latido.pipeline.archive;

import dev.latido.schema.Micros;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.apiguardian.api.API;

/**
 * Files each patient's cohorts again every day. A profile is written once, so its row alone would
 * expire while it still holds.
 */
@API(status = API.Status.INTERNAL)
public final class MembershipRenewal extends KeyedProcessFunction<String, ArchiveRow, ArchiveRow> {
  private static final long serialVersionUID = 1;
  private static final BinaryMessageEncoder<GenericRecord> ENCODER =
      new BinaryMessageEncoder<>(GenericData.get(), ArchiveTable.MEMBERSHIPS.schema());
  private static final BinaryMessageDecoder<GenericRecord> DECODER =
      new BinaryMessageDecoder<>(GenericData.get(), ArchiveTable.MEMBERSHIPS.schema());

  private transient ValueState<ArchiveRow> latest;

  /** The row that says which cohorts a patient is in from a time on. */
  public static ArchiveRow row(String patientId, Instant since, List<String> cohorts)
      throws IOException {
    GenericRecord record = new GenericData.Record(ArchiveTable.MEMBERSHIPS.schema());
    record.put(ArchiveTable.PATIENT_ID, patientId);
    record.put("time", Micros.of(since));
    record.put("cohorts", cohorts);
    return ArchiveRow.of(ArchiveTable.MEMBERSHIPS, record, ENCODER.encode(record).array(), since);
  }

  @Override
  public void open(OpenContext context) {
    latest =
        getRuntimeContext()
            .getState(new ValueStateDescriptor<>("latest", new ArchiveRowSerializer()));
  }

  @Override
  public void processElement(ArchiveRow row, Context context, Collector<ArchiveRow> out)
      throws IOException {
    boolean inAny = !((List<?>) DECODER.decode(row.value()).get("cohorts")).isEmpty();
    if (inAny || latest.value() != null) {
      file(row, context, out);
    }
    if (inAny) {
      latest.update(row);
    } else {
      latest.clear();
    }
  }

  @Override
  public void onTimer(long millis, OnTimerContext context, Collector<ArchiveRow> out)
      throws IOException {
    ArchiveRow row = latest.value();
    if (row != null) {
      file(row, context, out);
    }
  }

  private void file(ArchiveRow row, Context context, Collector<ArchiveRow> out) {
    LocalDate today =
        ArchiveRow.dateOf(Instant.ofEpochMilli(context.timerService().currentProcessingTime()));
    out.collect(row.filedOn(today));
    context
        .timerService()
        .registerProcessingTimeTimer(
            today.plusDays(1).atStartOfDay(ZoneOffset.UTC).toInstant().toEpochMilli());
  }
}
