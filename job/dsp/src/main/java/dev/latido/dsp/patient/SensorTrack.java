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
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** The {@link Track} of one sensor of one device, with the analysis that suits it. */
@API(status = API.Status.INTERNAL)
public final class SensorTrack implements Stateful {
  private final AnalysisSettings settings;
  private final Extensions extensions;
  private final MeasureDefinition.Sensor sensor;
  private final Track track;

  /** An accelerometer's own analysis, or a PPG's view of one. */
  private final AccelerometerAnalysis acceleration;

  private @Nullable CalibrationCurve curve;

  public SensorTrack(AnalysisSettings settings, MeasureDefinition.Sensor sensor) {
    this.settings = settings;
    this.sensor = sensor;
    extensions = settings.installed();
    acceleration = new AccelerometerAnalysis(settings.motion());
    AnalysisFactory factory =
        switch (sensor) {
          case ECG -> new EcgFactory();
          case PPG -> new PpgFactory();
          case ACCELEROMETER ->
              (format, failed) -> {
                acceleration.start(format);
                return acceleration;
              };
        };
    track = new Track(sensor.name(), factory);
  }

  public Track track() {
    return track;
  }

  /** Builds the tracks of the extensions' measures that read the same samples. */
  public MeasureTracks newMeasures() {
    return new MeasureTracks(track, extensions, sensor);
  }

  /** Sets the accelerometer that a PPG is cleaned with, or none. It is not saved. */
  public void cleanWith(@Nullable SensorTrack accelerometer) {
    acceleration.standFor(accelerometer == null ? null : accelerometer.acceleration);
  }

  /** Sets the patient's own SpO2 curve, or none. It is not saved. */
  public void calibrate(@Nullable CalibrationCurve newCurve) {
    curve = newCurve;
    if (track.analysis() instanceof PpgAnalysis running) {
      running.calibrate(curve);
    }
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

  @Override
  public void transfer(StateIo io) {
    track.transfer(io);
    if (sensor == MeasureDefinition.Sensor.ACCELEROMETER && track.analysis() == null) {
      // The PPG may have yet to read the end of an accelerometer stream that is over.
      acceleration.transfer(io);
    }
  }
}
