package dev.latido.pipeline;

import dev.latido.connectors.message.InputMessage;
import dev.latido.connectors.message.OutputMessage;
import dev.latido.pipeline.aggregate.CohortCombiner;
import dev.latido.pipeline.aggregate.CohortFunction;
import dev.latido.pipeline.aggregate.CohortSerializer;
import dev.latido.pipeline.aggregate.CohortWindow;
import dev.latido.pipeline.input.CheckFunction;
import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.input.DeliverySerializer;
import dev.latido.pipeline.patient.PatientOperator;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.pipeline.state.OutputSerializer;
import java.util.Set;
import java.util.function.Function;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apiguardian.api.API;

/** The whole job. Kafka, files and tests all run this graph. Savepoints depend on each uid. */
@API(status = API.Status.STABLE)
public final class LatidoGraph {
  /**
   * Where the output goes. Each branch has a sink of its own, so that results are not shuffled
   * again.
   *
   * @param exactlyOnce makes the sink of the branch with this name
   */
  public record Sinks(
      Function<String, Sink<OutputMessage>> exactlyOnce, Sink<OutputMessage> immediate) {}

  private LatidoGraph() {}

  /**
   * Adds the job behind {@code input}, whose watermarks follow arrival time.
   *
   * @param live whether arrival time is the time of day; for recordings it is only a count
   */
  public static void build(
      DataStream<InputMessage> input, LatidoSettings settings, boolean live, Sinks sinks) {
    SingleOutputStreamOperator<Delivery> checked =
        input
            .process(
                new CheckFunction(
                    settings.kafka().cluster(), settings.alarms(), settings.extensions()),
                new DeliverySerializer().type())
            .setParallelism(input.getParallelism())
            .uid("check")
            .name("check");
    SingleOutputStreamOperator<OutputMessage> results =
        checked
            .keyBy(Delivery::patientId, Types.STRING)
            .transform(
                "patients",
                new OutputSerializer().type(),
                new PatientOperator(
                    settings.session(live),
                    settings.kafka().topicPrefix(),
                    live,
                    live ? settings.results().unwritten() : Set.of()))
            .uid("patients");
    DataStream<OutputMessage> cohorts =
        results
            .getSideOutput(PatientOperator.COHORT_CHANGES)
            .transform("combine", new CohortSerializer().type(), new CohortCombiner())
            .uid("combine")
            .keyBy(CohortWindow::key, Types.STRING)
            .process(new CohortFunction(settings.aggregates(), live), new OutputSerializer().type())
            .uid("cohorts")
            .name("cohorts");

    write(
        apart(checked.getSideOutput(CheckFunction.REJECTED), "rejected", live),
        "rejected",
        sinks.exactlyOnce);
    write(apart(results, "results", live), "results", sinks.exactlyOnce);
    write(results.getSideOutput(PatientOperator.ALERTS), "alerts", name -> sinks.immediate);
    write(cohorts, "aggregates", sinks.exactlyOnce);
  }

  /** A sink that commits waits for Kafka, which it must not do on a thread that alerts pass. */
  private static DataStream<OutputMessage> apart(
      DataStream<OutputMessage> branch, String name, boolean live) {
    return live
        ? branch
            .map(message -> message, branch.getType())
            .startNewChain()
            .uid(name + "-thread")
            .name(name + "-thread")
        : branch;
  }

  private static void write(
      DataStream<OutputMessage> branch, String name, Function<String, Sink<OutputMessage>> sink) {
    branch.sinkTo(sink.apply(name)).uid(name + "-sink").name(name);
  }
}
