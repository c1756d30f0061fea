package dev.latido.dsp.signal;

import org.apiguardian.api.API;

/** The state of a channel, or of a stream's best channel. */
@API(status = API.Status.STABLE)
public enum SignalStatus {
  USABLE,
  /** There is a signal, but noise or motion hides the heart in it. */
  NOISY,
  /** The signal sits at the limit of the converter. */
  CLIPPED,
  /** The signal does not vary, as when a sensor is off. */
  FLAT,
  /** The samples are missing. */
  MISSING
}
