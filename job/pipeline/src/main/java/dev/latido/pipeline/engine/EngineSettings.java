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
}
