package dev.latido.pipeline.order;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import org.apiguardian.api.API;

/** A token bucket that fills by the time that it is told. */
@API(status = API.Status.INTERNAL)
public final class TokenBucket implements Stateful {
  private final double perSecond;
  private final double burst;
  private double used;
  private long lastMillis = Long.MIN_VALUE / 2;

  public TokenBucket(double perSecond, double burst) {
    this.perSecond = perSecond;
    this.burst = burst;
  }

  /** Takes {@code amount}, if that much is left. */
  public boolean take(double amount, long nowMillis) {
    if (nowMillis > lastMillis) {
      used = Math.max(0, used - perSecond * (nowMillis - lastMillis) / 1e3);
      lastMillis = nowMillis;
    }
    if (used + amount > burst) {
      return false;
    }
    used += amount;
    return true;
  }

  @Override
  public void transfer(StateIo io) {
    used = io.f64(used);
    lastMillis = io.i64(lastMillis);
  }
}
