package dev.latido.dsp.patient;

import dev.latido.dsp.extension.MeasureDefinition;
import dev.latido.dsp.oximetry.CalibrationCurve;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import org.jspecify.annotations.Nullable;

/**
 * The three tracks of one device. Only the PPG reads another: the accelerometer, to cancel motion.
 */
public final class Tracks implements Stateful {
  private final SensorTrack ecg;
  private final SensorTrack ppg;
  private final SensorTrack accelerometer;

  public Tracks(AnalysisSettings settings) {
    ecg = new SensorTrack(settings, MeasureDefinition.Sensor.ECG);
    ppg = new SensorTrack(settings, MeasureDefinition.Sensor.PPG);
    accelerometer = new SensorTrack(settings, MeasureDefinition.Sensor.ACCELEROMETER);
    ppg.cleanWith(accelerometer);
  }

  public Track ecg() {
    return ecg.track();
  }

  public Track ppg() {
    return ppg.track();
  }

  public Track accelerometer() {
    return accelerometer.track();
  }

  /** Sets the patient's own SpO2 curve, or none. It is not saved, so set it after a restore. */
  public void calibrate(@Nullable CalibrationCurve newCurve) {
    ppg.calibrate(newCurve);
  }

  @Override
  public void transfer(StateIo io) {
    accelerometer.transfer(io);
    ecg.transfer(io);
    ppg.transfer(io);
  }
}
