package dev.latido.dsp.patient;

import dev.latido.dsp.alarm.AlarmSettings;
import dev.latido.dsp.ecg.EcgSettings;
import dev.latido.dsp.latepotential.LatePotentialSettings;
import dev.latido.dsp.motion.MotionSettings;
import dev.latido.dsp.oximetry.OximetrySettings;
import dev.latido.dsp.ppg.PpgSettings;
import java.io.Serializable;

/** The settings of every stage that analyses a patient. */
public record AnalysisSettings(
    EcgSettings ecg,
    PpgSettings ppg,
    MotionSettings motion,
    OximetrySettings spo2,
    LatePotentialSettings latePotentials,
    AlarmSettings alarms)
    implements Serializable {}
