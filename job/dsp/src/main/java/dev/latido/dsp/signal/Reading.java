package dev.latido.dsp.signal;

import dev.latido.dsp.state.StateIo;
import org.apiguardian.api.API;

/** A measured value with a quality from 0 to 1, or NaN with the reason why it is withheld. */
@API(status = API.Status.STABLE)
public record Reading(double value, double quality, Reason reason) {
  public static final Reading ABSENT = withheld(Reason.NO_SIGNAL);

  /** Why a value is withheld. The names are published. */
  public enum Reason {
    NONE,
    NO_SIGNAL,
    LEARNING,
    POOR_SIGNAL,
    TOO_FEW_BEATS,
    MOTION,
    SENSOR_OFF,
    CLIPPING,
    ONE_WAVELENGTH,
    NO_DC_LEVEL,
    LOW_PERFUSION,
    SOURCES_DISAGREE,
    OUT_OF_RANGE
  }

  public static Reading of(double value, double quality) {
    return new Reading(value, quality, Reason.NONE);
  }

  public static Reading withheld(Reason reason) {
    return new Reading(Double.NaN, 0, reason);
  }

  public boolean isPresent() {
    return reason == Reason.NONE;
  }

  public Reading transfer(StateIo io) {
    return new Reading(io.f64(value), io.f64(quality), io.choice(reason));
  }
}
