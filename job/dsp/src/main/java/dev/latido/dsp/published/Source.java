package dev.latido.dsp.published;

import java.util.List;

/** The two signals that the filter banks are made for. */
public enum Source {
  ECG,
  /** With systole up. */
  PPG;

  public List<Band> bank() {
    return this == ECG ? Band.ECG_BANK : Band.PPG_BANK;
  }

  /** Turns an event upward. A QRS may point either way, so the ECG is rectified. */
  public double upright(double sample) {
    return this == ECG ? Math.abs(sample) : sample;
  }
}
