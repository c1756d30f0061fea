package dev.latido.connectors.fhir;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latido.schema.VitalsRecord;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Writes vitals as FHIR R4 Observations in JSON, by the vital-sign profiles. */
public final class Observations {
  private static final String TERMINOLOGY = "http://terminology.hl7.org/CodeSystem/";

  private record Sign(String profile, String name, String unit, String ucum, List<String> loinc) {}

  private static final Sign HEART_RATE =
      new Sign("heartrate", "Heart rate", "beats/minute", "/min", List.of("8867-4"));
  private static final Sign BREATHING =
      new Sign("resprate", "Respiratory rate", "breaths/minute", "/min", List.of("9279-1"));
  private static final Sign SPO2 =
      new Sign("oxygensat", "Oxygen saturation", "%", "%", List.of("2708-6", "59408-5"));

  private Observations() {}

  /** One Observation for each sign. A withheld value becomes a dataAbsentReason. */
  public static List<byte[]> of(VitalsRecord vitals, String patientSystem) {
    return List.of(
        write(
            about(HEART_RATE, vitals, patientSystem),
            HEART_RATE,
            vitals.getHeartRateBpm(),
            vitals.getHeartRateReason()),
        write(
            about(BREATHING, vitals, patientSystem),
            BREATHING,
            vitals.getBreathsPerMin(),
            vitals.getBreathsReason()),
        write(
            about(SPO2, vitals, patientSystem),
            SPO2,
            vitals.getSpo2Percent(),
            vitals.getSpo2Reason()));
  }

  private static ObjectNode about(Sign sign, VitalsRecord vitals, String patientSystem) {
    String name = sign.profile + " " + vitals.getTime() + " " + vitals.getPatientId();
    ObjectNode observation =
        JsonNodeFactory.instance
            .objectNode()
            .put("resourceType", "Observation")
            .put("id", UUID.nameUUIDFromBytes(name.getBytes(StandardCharsets.UTF_8)).toString());
    observation
        .putObject("meta")
        .putArray("profile")
        .add("http://hl7.org/fhir/StructureDefinition/" + sign.profile);
    observation.put("status", "final");
    code(
        observation.putArray("category").addObject(),
        TERMINOLOGY + "observation-category",
        List.of("vital-signs"),
        "Vital Signs");
    code(observation.putObject("code"), "http://loinc.org", sign.loinc, sign.name);
    observation
        .putObject("subject")
        .put("type", "Patient")
        .putObject("identifier")
        .put("system", patientSystem)
        .put("value", vitals.getPatientId());
    return observation.put("effectiveDateTime", vitals.getTime().toString());
  }

  private static byte[] write(
      ObjectNode observation, Sign sign, @Nullable Double value, @Nullable String reason) {
    if (value == null) {
      code(
          observation.putObject("dataAbsentReason"),
          TERMINOLOGY + "data-absent-reason",
          List.of("NO_SIGNAL".equals(reason) ? "not-performed" : "error"),
          String.valueOf(reason));
    } else {
      observation
          .putObject("valueQuantity")
          .put("value", Math.rint(10 * value) / 10)
          .put("unit", sign.unit)
          .put("system", "http://unitsofmeasure.org")
          .put("code", sign.ucum);
    }
    return observation.toString().getBytes(StandardCharsets.UTF_8);
  }

  private static void code(ObjectNode concept, String system, List<String> codes, String text) {
    ArrayNode codings = concept.putArray("coding");
    codes.forEach(code -> codings.addObject().put("system", system).put("code", code));
    concept.put("text", text);
  }
}
