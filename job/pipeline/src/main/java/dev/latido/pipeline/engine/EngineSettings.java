package dev.latido.pipeline.engine;

import dev.latido.dsp.patient.AnalysisSettings;
import dev.latido.pipeline.aggregate.AggregateSettings;
import dev.latido.pipeline.order.OrderSettings;
import dev.latido.pipeline.output.FhirSettings;
import org.apiguardian.api.API;

/** The settings that a patient's engine works by. */
@API(status = API.Status.INTERNAL)
public interface EngineSettings {
  AnalysisSettings analysis();

  OrderSettings order();

  AggregateSettings aggregates();

  FhirSettings fhir();

  /** Whether arrival time is the time of day; for recordings it is only a count. */
  boolean live();

  /** The same settings for signal whose arrival times are made up. */
  static EngineSettings ofThePast(EngineSettings live) {
    record Past(
        AnalysisSettings analysis,
        OrderSettings order,
        AggregateSettings aggregates,
        FhirSettings fhir,
        boolean live)
        implements EngineSettings {}
    return new Past(live.analysis(), live.order(), live.aggregates(), live.fhir(), false);
  }
}
