package dev.latido.dsp.patient;

import dev.latido.dsp.extension.Extensions;
import dev.latido.dsp.extension.MeasureDefinition;
import dev.latido.dsp.motion.AccelerometerAnalysis;
import dev.latido.dsp.oximetry.CalibrationCurve;
import dev.latido.dsp.ppg.PpgAnalysis;
import dev.latido.dsp.qrs.QrsDetector;
import dev.latido.dsp.signal.StreamAnalysis;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.dsp.systole.SystoleDetector;
import org.jspecify.annotations.Nullable;

/** A patient's three tracks. Only the PPG reads another: the accelerometer, to cancel motion. */
public final class Tracks implements Stateful {
  private final AnalysisSettings settings;
  private final Extensions extensions;
  private final AccelerometerAnalysis acceleration;
  private final Track ecg;
  private final Track ppg;
  private final Track accelerometer;
  private @Nullable CalibrationCurve curve;

  public Tracks(AnalysisSettings settings) {
    this.settings = settings;
    acceleration = new AccelerometerAnalysis(settings.motion());
    extensions = settings.installed();
    ecg = new Track("ECG", new EcgFactory());
    ppg = new Track("PPG", new PpgFactory());
    accelerometer = new Track("ACCELEROMETER", (format, failed) -> startAccelerometer(format));
  }

  public Track ecg() {
    return ecg;
  }

  public Track ppg() {
    return ppg;
  }

  public Track accelerometer() {
    return accelerometer;
  }

  /** Sets the patient's own SpO2 curve, or none. It is not saved, so set it after a restore. */
  public void calibrate(@Nullable CalibrationCurve newCurve) {
    curve = newCurve;
    if (ppg.analysis() instanceof PpgAnalysis running) {
      running.calibrate(curve);
    }
  }

  /** Builds the tracks of the extensions' measures that read beside one of these. */
  public MeasureTracks measuresBeside(Track track) {
    return new MeasureTracks(
        track,
        extensions,
        track == ecg
            ? MeasureDefinition.Sensor.ECG
            : track == ppg ? MeasureDefinition.Sensor.PPG : MeasureDefinition.Sensor.ACCELEROMETER);
  }

  /** An extension's detector that has failed gives way to the settings' own for that stream. */
  private final class EcgFactory implements AnalysisFactory {
    @Override
    public StreamAnalysis build(StreamFormat format, boolean failed) {
      Extensions.Detector<QrsDetector> added = failed ? null : extensions.beatDetector();
      return new EcgChain(settings, format, added == null ? null : added.build().get());
    }

    @Override
    public String layout(int version, boolean failed) {
      Extensions.Detector<QrsDetector> added = failed ? null : extensions.beatDetector();
      String detector = added == null ? settings.ecg().layout() : added.name();
      return version == 1 ? detector + " " + settings.latePotentials().layout() : detector;
    }
  }

  /** Its detector gives way as the ECG's does. */
  private final class PpgFactory implements AnalysisFactory {
    @Override
    public StreamAnalysis build(StreamFormat format, boolean failed) {
      Extensions.Detector<SystoleDetector> added = failed ? null : extensions.pulseDetector();
      PpgAnalysis analysis =
          new PpgAnalysis(
              settings.ppg(),
              settings.motion(),
              settings.spo2(),
              format,
              acceleration,
              added == null ? null : added.build());
      analysis.calibrate(curve);
      return analysis;
    }

    @Override
    public String layout(int version, boolean failed) {
      Extensions.Detector<SystoleDetector> added = failed ? null : extensions.pulseDetector();
      return settings.ppg().layout()
          + " "
          + settings.motion().layout()
          + (added == null ? "" : " " + added.name());
    }
  }

  private AccelerometerAnalysis startAccelerometer(StreamFormat format) {
    acceleration.start(format);
    return acceleration;
  }

  @Override
  public void transfer(StateIo io) {
    accelerometer.transfer(io);
    if (accelerometer.analysis() == null) {
      // The PPG may have yet to read the end of an accelerometer stream that is over.
      acceleration.transfer(io);
    }
    ecg.transfer(io);
    ppg.transfer(io);
  }
}
