package dev.latido.pipeline.settings;

import dev.latido.dsp.alarm.AlarmSettings;
import dev.latido.dsp.ecg.EcgSettings;
import dev.latido.dsp.latepotential.LatePotentialSettings;
import dev.latido.dsp.motion.MotionSettings;
import dev.latido.dsp.oximetry.OximetrySettings;
import dev.latido.dsp.patient.AnalysisSettings;
import dev.latido.dsp.ppg.PpgSettings;
import dev.latido.dsp.settings.Setting;
import dev.latido.dsp.settings.Settings;
import dev.latido.pipeline.aggregate.AggregateSettings;
import dev.latido.pipeline.order.OrderSettings;
import dev.latido.pipeline.output.FhirSettings;
import dev.latido.pipeline.patient.SessionSettings;
import java.io.Serializable;
import java.util.Map;

/** Every setting. Each component's name begins the keys of its settings. */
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
    FhirSettings fhir)
    implements Serializable {
  public static LatidoSettings of(Map<String, String> values) {
    return Settings.of(LatidoSettings.class, values);
  }

  public AnalysisSettings analysis() {
    return new AnalysisSettings(ecg, ppg, motion, spo2, latePotentials, alarms);
  }

  public SessionSettings session(boolean live) {
    return new SessionSettings(analysis(), streams, aggregates, fhir, live);
  }

  /** Leaves out the values, which may hold secrets. */
  @Override
  public String toString() {
    return "settings for " + kafka;
  }
}
