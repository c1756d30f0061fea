package dev.latido.pipeline.engine;

import dev.latido.dsp.ecg.Beat;
import dev.latido.dsp.ppg.PpgFrame;
import dev.latido.dsp.ppg.Pulse;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.SignalFrame;
import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/** How well one ECG or PPG has lately shown the heart, for choosing between devices. */
final class SignalScore implements Stateful {
  /** Each frame moves a score this share of the way, which gives it a memory of 3 s. */
  private static final double GAIN = Frame.SECONDS / 3;

  /** A heart that beats at all does so within this time. */
  static final double LONGEST_INTERVAL_SECONDS = 2.5;

  private static final double GOOD_QUALITY = 0.7;
  private static final double PLAIN_QUALITY = 0.8;

  private double heart;
  private double oxygen;
  private boolean oximeter;
  private double frameSeconds;
  private double goodBeatSeconds = Double.NEGATIVE_INFINITY;
  private double plainSeconds;
  private double deadSeconds;

  /** Starts anew. A stream that is being followed has the benefit of the doubt. */
  void restart(double seconds, boolean followed) {
    heart = followed ? 1 : 0;
    oxygen = 0;
    frameSeconds = seconds;
    goodBeatSeconds = followed ? seconds : Double.NEGATIVE_INFINITY;
    deadSeconds = 0;
  }

  void take(Result result) {
    if (result instanceof Beat beat && beat.quality() > GOOD_QUALITY) {
      goodBeatSeconds = beat.timeSeconds();
    } else if (result instanceof Pulse pulse && pulse.quality() > GOOD_QUALITY) {
      goodBeatSeconds = pulse.timeSeconds();
    } else if (result instanceof SignalFrame frame) {
      takeFrame(frame);
    }
  }

  private void takeFrame(SignalFrame frame) {
    frameSeconds = frame.timeSeconds();
    boolean beating =
        frame.status() == SignalStatus.USABLE
            && frameSeconds - goodBeatSeconds < LONGEST_INTERVAL_SECONDS;
    double shown = beating ? frame.quality() : 0;
    plainSeconds = shown > PLAIN_QUALITY ? plainSeconds + Frame.SECONDS : 0;
    boolean dead = frame.status() == SignalStatus.MISSING || frame.status() == SignalStatus.FLAT;
    deadSeconds = dead ? deadSeconds + Frame.SECONDS : 0;
    if (frame instanceof PpgFrame ppg) {
      // In motion the rate is tracked without single pulses.
      shown = Math.max(shown, ppg.pulseRateBpm().quality());
      oximeter =
          ppg.saturation().isOfOximeter()
              && ppg.saturation().percent().reason() != Reading.Reason.NO_DC_LEVEL;
      oxygen += GAIN * (ppg.saturation().percent().quality() - oxygen);
    }
    heart += GAIN * (shown - heart);
  }

  /** From 0 to 1. */
  double heart() {
    return heart;
  }

  /** From 0 to 1, and -1 for a PPG that cannot give SpO2. */
  double oxygen() {
    return oximeter ? oxygen : -1;
  }

  double frameSeconds() {
    return frameSeconds;
  }

  double goodBeatSeconds() {
    return goodBeatSeconds;
  }

  /** For how long its beats have been beyond doubt. */
  double plainSeconds() {
    return plainSeconds;
  }

  void doubtPlainness() {
    plainSeconds = 0;
  }

  /** For how long it has been flat or missing. */
  double deadSeconds() {
    return deadSeconds;
  }

  @Override
  public void transfer(StateIo io) {
    heart = io.f64(heart);
    oxygen = io.f64(oxygen);
    oximeter = io.bool(oximeter);
    frameSeconds = io.f64(frameSeconds);
    goodBeatSeconds = io.f64(goodBeatSeconds);
    plainSeconds = io.f64(plainSeconds);
    deadSeconds = io.f64(deadSeconds);
  }
}
