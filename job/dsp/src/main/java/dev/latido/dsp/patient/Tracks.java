package dev.latido.dsp.patient;

import dev.latido.dsp.motion.AccelerometerAnalysis;
import dev.latido.dsp.oximetry.CalibrationCurve;
import dev.latido.dsp.ppg.PpgAnalysis;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import org.jspecify.annotations.Nullable;

/** A patient's three tracks. Only the PPG reads another: the accelerometer, to cancel motion. */
public final class Tracks implements Stateful {
  private final AnalysisSettings settings;
  private final AccelerometerAnalysis acceleration;
  private final Track ecg;
  private final Track ppg;
  private final Track accelerometer;
  private @Nullable CalibrationCurve curve;

  public Tracks(AnalysisSettings settings) {
    this.settings = settings;
    acceleration = new AccelerometerAnalysis(settings.motion());
    ecg =
        new Track(
            settings.ecg().layout() + " " + settings.latePotentials().layout(),
            format -> new EcgChain(settings, format));
    ppg = new Track(settings.ppg().layout() + " " + settings.motion().layout(), this::buildPpg);
    accelerometer = new Track("", this::startAccelerometer);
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

  private PpgAnalysis buildPpg(StreamFormat format) {
    PpgAnalysis analysis =
        new PpgAnalysis(settings.ppg(), settings.motion(), settings.spo2(), format, acceleration);
    analysis.calibrate(curve);
    return analysis;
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
