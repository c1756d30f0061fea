package dev.latido.dsp.patient;

import dev.latido.dsp.alarm.AlarmSettings;
import dev.latido.dsp.ecg.EcgSettings;
import dev.latido.dsp.extension.Extensions;
import dev.latido.dsp.latepotential.LatePotentialSettings;
import dev.latido.dsp.motion.MotionSettings;
import dev.latido.dsp.oximetry.OximetrySettings;
import dev.latido.dsp.ppg.PpgSettings;
import dev.latido.dsp.settings.Setting;
import java.io.Serializable;
import java.util.Map;

/** The settings of every stage that analyses a patient. */
public record AnalysisSettings(
    EcgSettings ecg,
    PpgSettings ppg,
    MotionSettings motion,
    OximetrySettings spo2,
    LatePotentialSettings latePotentials,
    AlarmSettings alarms,
    @Setting(value = "", doc = "The settings of the extensions.") Map<String, String> extensions)
    implements Serializable {
  public AnalysisSettings(
      EcgSettings ecg,
      PpgSettings ppg,
      MotionSettings motion,
      OximetrySettings spo2,
      LatePotentialSettings latePotentials,
      AlarmSettings alarms) {
    this(ecg, ppg, motion, spo2, latePotentials, alarms, Map.of());
  }

  /** What the installed extensions add under these settings. */
  public Extensions installed() {
    return Extensions.of(alarms, extensions);
  }
}
