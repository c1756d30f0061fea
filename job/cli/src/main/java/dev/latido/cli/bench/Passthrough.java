package dev.latido.cli.bench;

import dev.latido.pipeline.FlinkOptions;
import dev.latido.pipeline.KafkaJob;
import dev.latido.pipeline.input.CheckFunction;
import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.input.DeliverySerializer;
import dev.latido.pipeline.settings.LatidoSettings;
import java.io.IOException;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;

/** The yardstick: a job that only reads, decodes, keys and counts the records. */
final class Passthrough extends KeyedProcessFunction<String, Delivery, Long> {
  private static final long serialVersionUID = 1;

  private transient ValueState<Long> count;

  static void build(StreamExecutionEnvironment env, LatidoSettings settings) {
    FlinkOptions.apply(env, settings);
    KafkaJob.input(env, settings.kafka(), "passthrough")
        .process(
            new CheckFunction(settings.kafka().cluster(), settings.alarms(), settings.extensions()),
            new DeliverySerializer().type())
        .uid("check")
        .keyBy(Delivery::patientId, Types.STRING)
        .process(new Passthrough(), Types.LONG)
        .uid("count")
        .name(WatermarkProbe.OPERATOR);
  }

  @Override
  public void open(OpenContext context) {
    count = getRuntimeContext().getState(new ValueStateDescriptor<>("count", Types.LONG));
  }

  @Override
  public void processElement(Delivery delivery, Context context, Collector<Long> out)
      throws IOException {
    Long before = count.value();
    count.update(before == null ? 1 : before + 1);
  }
}
