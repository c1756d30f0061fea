package dev.latido.dsp.alarm;

import org.apiguardian.api.API;

/**
 * How an alert ended, and what is known only then.
 *
 * @param longestSeconds the longest time for which its condition held without a break
 * @param worstValue the value that lay furthest beyond the limit; NaN if the rule has none
 */
@API(status = API.Status.INTERNAL)
public record Ending(Reason reason, double longestSeconds, double worstValue) {
  /** The names are published. */
  public enum Reason {
    RECOVERED,
    MUTED,
    LIMIT_CHANGED,
    DISCHARGED,
    SIGNAL_LOST
  }
}
