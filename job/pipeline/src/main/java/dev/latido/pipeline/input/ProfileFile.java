package dev.latido.pipeline.input;

import dev.latido.dsp.alarm.AlarmSettings;
import dev.latido.dsp.alarm.RuleSet;
import dev.latido.dsp.settings.SettingException;
import dev.latido.dsp.settings.SettingValues;
import dev.latido.pipeline.yaml.YamlFile;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.PatientProfile;
import dev.latido.schema.SingleObject;
import java.nio.file.Path;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificData;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;

/**
 * Reads a YAML or JSON list of profiles, whose keys are the fields of the PatientProfile schema.
 */
public final class ProfileFile {
  private final YamlFile yaml;
  private final Instant now;

  private ProfileFile(YamlFile yaml, Instant now) {
    this.yaml = yaml;
    this.now = now;
  }

  /**
   * Returns every profile, checked as the job would, or throws a SettingException with the line. A
   * mute's {@code until} may be a duration, which counts from {@code now}.
   */
  public static List<PatientProfile> read(Path path, AlarmSettings alarms, Instant now) {
    return read(path, new RuleSet(alarms, List.of()), now);
  }

  /** The same for a job with these rules. */
  public static List<PatientProfile> read(Path path, RuleSet rules, Instant now) {
    return new ProfileFile(new YamlFile(path), now).profiles(rules);
  }

  private List<PatientProfile> profiles(RuleSet rules) {
    Node root =
        yaml.read().orElseThrow(() -> new SettingException(yaml.path() + ": it holds no profile"));
    if (root instanceof MappingNode && yaml.mapping(root).keySet().equals(Set.of("patients"))) {
      root = yaml.mapping(root).values().iterator().next();
    }
    List<PatientProfile> profiles = new ArrayList<>();
    Set<String> ids = new HashSet<>();
    for (Node node : yaml.items(root)) {
      PatientProfile profile = (PatientProfile) record(PatientProfile.getClassSchema(), node);
      try {
        Profile.check(SingleObject.encode(profile), rules);
      } catch (BadRecordException e) {
        throw yaml.error(node, e.detail());
      }
      if (!ids.add(profile.getPatientId())) {
        throw yaml.error(node, profile.getPatientId() + " has a profile further up already");
      }
      profiles.add(profile);
    }
    return profiles;
  }

  private IndexedRecord record(Schema schema, Node node) {
    Map<String, Node> given = yaml.mapping(node);
    given.forEach(
        (key, value) -> {
          if (schema.getField(key) == null) {
            List<String> known = schema.getFields().stream().map(Schema.Field::name).toList();
            throw yaml.error(value, key + " is not one of " + String.join(", ", known));
          }
        });
    IndexedRecord record = (IndexedRecord) SpecificData.get().newRecord(null, schema);
    for (Schema.Field field : schema.getFields()) {
      Node value = given.get(field.name());
      if (value != null && !YamlFile.isNull(value)) {
        record.put(field.pos(), value(field.schema(), value));
      } else if (field.hasDefaultValue()) {
        record.put(field.pos(), SpecificData.get().getDefaultValue(field));
      } else {
        throw yaml.error(node, field.name() + " is missing");
      }
    }
    return record;
  }

  private @Nullable Object value(Schema schema, Node node) {
    return switch (schema.getType()) {
      case UNION -> value(schema.getTypes().get(1), node);
      case RECORD -> record(schema, node);
      case ARRAY ->
          yaml.items(node).stream().map(item -> value(schema.getElementType(), item)).toList();
      case DOUBLE -> number(node);
      case BOOLEAN -> truth(node);
      case LONG -> time(node);
      default -> yaml.text(node);
    };
  }

  private double number(Node node) {
    try {
      return SettingValues.number(yaml.text(node));
    } catch (SettingException e) {
      throw yaml.error(node, String.valueOf(e.getMessage()));
    }
  }

  private boolean truth(Node node) {
    return switch (yaml.text(node).toLowerCase(Locale.ROOT)) {
      case "true", "yes" -> true;
      case "false", "no" -> false;
      default -> throw yaml.error(node, '"' + yaml.text(node) + "\" is not true or false");
    };
  }

  private Instant time(Node node) {
    String text = yaml.text(node);
    try {
      return text.matches("[\\d.]+ ?[a-z]+")
          ? now.plus(SettingValues.duration(text))
          : OffsetDateTime.parse(
                  text.replaceFirst(" ", "T").replaceFirst("([-+]\\d\\d)(\\d\\d)$", "$1:$2"))
              .toInstant();
    } catch (DateTimeParseException | SettingException e) {
      throw yaml.error(
          node,
          '"' + text + "\" is not a time with a zone such as 2030-01-31T08:00:00Z, or such as 2h");
    }
  }
}
