package dev.latido.pipeline.settings;

import dev.latido.dsp.alarm.AlarmSettings;
import dev.latido.dsp.ecg.EcgSettings;
import dev.latido.dsp.extension.MeasureDefinition;
import dev.latido.dsp.latepotential.LatePotentialSettings;
import dev.latido.dsp.motion.MotionSettings;
import dev.latido.dsp.oximetry.OximetrySettings;
import dev.latido.dsp.patient.AnalysisSettings;
import dev.latido.dsp.ppg.PpgSettings;
import dev.latido.dsp.settings.Setting;
import dev.latido.dsp.settings.SettingException;
import dev.latido.dsp.settings.Settings;
import dev.latido.pipeline.aggregate.AggregateSettings;
import dev.latido.pipeline.incident.IncidentSettings;
import dev.latido.pipeline.order.OrderSettings;
import dev.latido.pipeline.output.FhirSettings;
import dev.latido.pipeline.output.MeasureRecords;
import dev.latido.pipeline.patient.SessionSettings;
import dev.latido.schema.Topic;
import dev.latido.schema.TopicSpec;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;

/** Every setting. Each component's name begins the keys of its settings. */
@API(status = API.Status.STABLE)
public record LatidoSettings(
    KafkaSettings kafka,
    @Setting(
            value = "",
            doc =
                "Any Flink option, such as `flink.parallelism.default`. It overrides the cluster's"
                    + " value, which overrides the job's default.")
        Map<String, String> flink,
    OrderSettings streams,
    EcgSettings ecg,
    PpgSettings ppg,
    MotionSettings motion,
    OximetrySettings spo2,
    LatePotentialSettings latePotentials,
    AlarmSettings alarms,
    AggregateSettings aggregates,
    FhirSettings fhir,
    IncidentSettings incidents,
    ResultSettings results,
    ArchiveSettings archive,
    @Setting(
            value = "",
            doc =
                "`NAME.KEY` is a setting of an [extension](extensions.md), and `NAME.enabled=false` switches it off. `beat-detector` and `pulse-detector` choose a detector that one offers.")
        Map<String, String> extensions)
    implements Serializable {
  public LatidoSettings(
      KafkaSettings kafka,
      Map<String, String> flink,
      OrderSettings streams,
      EcgSettings ecg,
      PpgSettings ppg,
      MotionSettings motion,
      OximetrySettings spo2,
      LatePotentialSettings latePotentials,
      AlarmSettings alarms,
      AggregateSettings aggregates,
      FhirSettings fhir) {
    this(
        kafka,
        flink,
        streams,
        ecg,
        ppg,
        motion,
        spo2,
        latePotentials,
        alarms,
        aggregates,
        fhir,
        Settings.defaults(IncidentSettings.class),
        Settings.defaults(ResultSettings.class),
        Settings.defaults(ArchiveSettings.class),
        Map.of());
  }

  public static LatidoSettings of(Map<String, String> values) {
    LatidoSettings settings = Settings.of(LatidoSettings.class, values);
    // This loads the extensions, which check their own settings.
    List<TopicSpec> unused = settings.topics();
    return settings;
  }

  /** The built-in topics, and those of the extensions' measures. */
  public List<TopicSpec> topics() {
    List<TopicSpec> topics = new ArrayList<>(TopicSpec.builtIn());
    for (MeasureDefinition measure : analysis().installed().measures()) {
      if (Topic.named(measure.topic()).isPresent()) {
        throw new SettingException(
            "an extension's measure cannot have the topic "
                + measure.topic()
                + ", which is built in");
      }
      TopicSpec topic = MeasureRecords.topic(measure);
      topics.addAll(List.of(topic, topic.backfill()));
    }
    return topics;
  }

  public AnalysisSettings analysis() {
    return new AnalysisSettings(ecg, ppg, motion, spo2, latePotentials, alarms, extensions);
  }

  public SessionSettings session(boolean live) {
    return new SessionSettings(analysis(), streams, aggregates, fhir, live, incidents);
  }

  /** Leaves out the values, which may hold secrets. */
  @Override
  public String toString() {
    return "settings for " + kafka;
  }
}
