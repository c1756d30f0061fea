package dev.latido.dsp.published;

import dev.latido.dsp.qrs.QrsDetector;
import dev.latido.dsp.systole.SystoleDetector;
import java.util.List;

/** The two signals that the filter banks are made for. */
public enum Source {
  ECG,
  /** With systole up. */
  PPG;

  public List<Band> bank() {
    return this == ECG ? Band.ECG_BANK : Band.PPG_BANK;
  }

  /** The band that won in the filter-bank study. */
  public Band publishedBand() {
    return this == ECG ? new Band(10, 20) : new Band(3, 5);
  }

  /** The rate at which its detectors work. */
  public double rateHz() {
    return this == ECG ? QrsDetector.RATE_HZ : SystoleDetector.RATE_HZ;
  }

  /** Turns an event upward. A QRS may point either way, so the ECG is rectified. */
  public double upright(double sample) {
    return this == ECG ? Math.abs(sample) : sample;
  }
}
