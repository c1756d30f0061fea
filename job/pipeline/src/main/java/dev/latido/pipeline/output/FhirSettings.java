package dev.latido.pipeline.output;

import dev.latido.dsp.settings.Setting;
import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;

/** Whether and how vitals are also published as FHIR Observations. */
public record FhirSettings(
    @Setting(value = "false", doc = "Publishes vitals as FHIR R4 Observations.") boolean enabled,
    @Setting(value = "60s", min = 2, doc = "The time between a patient's Observations.")
        Duration period,
    @Setting(value = "urn:latido:patient-id", doc = "The identifier system of the patient ids.")
        String patientSystem)
    implements Serializable {
  public FhirSettings {
    if (period.toMillis() % 2000 != 0) {
      throw new IllegalArgumentException("setting fhir.period: it must be a multiple of 2 s");
    }
    if (!patientSystem.matches("[A-Za-z][A-Za-z0-9+.-]*:\\S+")) {
      throw new IllegalArgumentException("setting fhir.patient-system: it must be an absolute URI");
    }
  }

  public boolean isDueAt(Instant time) {
    return enabled && time.getEpochSecond() % period.toSeconds() == 0;
  }
}
