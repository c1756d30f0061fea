package dev.latido.dsp.signal;

/** A frame of an ECG or a PPG, as its best channel shows it. */
public interface SignalFrame extends Frame {
  SignalStatus status();

  /** From 0 to 1. */
  float quality();

  /** The length of its wave. */
  int samples();
}
