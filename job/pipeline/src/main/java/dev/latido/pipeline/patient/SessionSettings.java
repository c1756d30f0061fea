package dev.latido.pipeline.patient;

import dev.latido.dsp.patient.AnalysisSettings;
import dev.latido.dsp.settings.Settings;
import dev.latido.pipeline.aggregate.AggregateSettings;
import dev.latido.pipeline.engine.EngineSettings;
import dev.latido.pipeline.incident.IncidentSettings;
import dev.latido.pipeline.order.OrderSettings;
import dev.latido.pipeline.output.FhirSettings;
import java.io.Serializable;

/**
 * The settings that a patient's session works by.
 *
 * @param live whether arrival time is the time of day; for recordings it is only a count
 */
public record SessionSettings(
    AnalysisSettings analysis,
    OrderSettings order,
    AggregateSettings aggregates,
    FhirSettings fhir,
    boolean live,
    IncidentSettings incidents)
    implements EngineSettings, Serializable {
  public SessionSettings(
      AnalysisSettings analysis,
      OrderSettings order,
      AggregateSettings aggregates,
      FhirSettings fhir,
      boolean live) {
    this(analysis, order, aggregates, fhir, live, Settings.defaults(IncidentSettings.class));
  }
}
