package dev.latido.connectors.fhir;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.context.support.DefaultProfileValidationSupport;
import ca.uhn.fhir.validation.FhirValidator;
import ca.uhn.fhir.validation.ResultSeverityEnum;
import ca.uhn.fhir.validation.SingleValidationMessage;
import dev.latido.schema.VitalsRecord;
import java.time.Instant;
import java.util.List;
import org.hl7.fhir.common.hapi.validation.support.CommonCodeSystemsTerminologyService;
import org.hl7.fhir.common.hapi.validation.support.InMemoryTerminologyServerValidationSupport;
import org.hl7.fhir.common.hapi.validation.support.ValidationSupportChain;
import org.hl7.fhir.common.hapi.validation.validator.FhirInstanceValidator;
import org.hl7.fhir.r4.model.Observation;
import org.junit.jupiter.api.Test;

/** HAPI's validator checks the Observations against the profiles that it carries, offline. */
class ObservationsTest {
  private static final FhirContext FHIR = FhirContext.forR4();
  private static final FhirValidator VALIDATOR =
      FHIR.newValidator()
          .registerValidatorModule(
              new FhirInstanceValidator(
                  new ValidationSupportChain(
                      new DefaultProfileValidationSupport(FHIR),
                      new InMemoryTerminologyServerValidationSupport(FHIR),
                      new CommonCodeSystemsTerminologyService(FHIR))));

  @Test
  void valuesMeetTheVitalSignProfiles() {
    List<String> all = observations(measured());
    assertThat(all).allSatisfy(json -> assertThat(errors(json)).isEmpty());
    assertThat(
            all.stream().map(json -> FHIR.newJsonParser().parseResource(Observation.class, json)))
        .allMatch(one -> one.getSubject().getIdentifier().getValue().equals("bed \"7\" <b>"))
        .map(
            one ->
                one.getCode().getCodingFirstRep().getCode()
                    + " "
                    + one.getValueQuantity().getValue())
        .containsExactly("8867-4 72.3", "9279-1 14.0", "2708-6 96.5");
  }

  @Test
  void withheldValuesMeetThemToo() {
    VitalsRecord vitals = measured();
    vitals.setHeartRateBpm(null);
    vitals.setHeartRateReason("POOR_SIGNAL");
    vitals.setSpo2Percent(null);
    vitals.setSpo2Reason("NO_SIGNAL");
    assertThat(observations(vitals)).allSatisfy(json -> assertThat(errors(json)).isEmpty());
    assertThat(observations(vitals).get(0)).contains("POOR_SIGNAL").doesNotContain("valueQuantity");
  }

  @Test
  void theValidatorDoesApplyThoseProfiles() {
    assertThat(errors(observations(measured()).get(0).replace("\"/min\"", "\"%\""))).isNotEmpty();
  }

  private static VitalsRecord measured() {
    VitalsRecord vitals = new VitalsRecord();
    vitals.setPatientId("bed \"7\" <b>");
    vitals.setTime(Instant.parse("2030-01-01T10:00:00Z"));
    vitals.setHeartRateBpm(72.26);
    vitals.setBreathsPerMin(14.0);
    vitals.setSpo2Percent(96.5);
    return vitals;
  }

  private static List<String> observations(VitalsRecord vitals) {
    return Observations.of(vitals, "urn:latido:patient-id").stream()
        .map(json -> new String(json, UTF_8))
        .toList();
  }

  private static List<SingleValidationMessage> errors(String json) {
    return VALIDATOR.validateWithResult(json).getMessages().stream()
        .filter(message -> message.getSeverity().compareTo(ResultSeverityEnum.ERROR) >= 0)
        .toList();
  }
}
