package dev.latido.pipeline.patient;

import static dev.latido.pipeline.patient.PatientSession.NEVER;

import dev.latido.dsp.alarm.AlarmSettings;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.pipeline.engine.PatientMonitor;
import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.input.Profile;
import dev.latido.schema.BadRecordException;

/**
 * A patient's profile, and the change that is about to replace it. A change takes effect at a
 * deadline, so that it meets the patient's streams at the same place in every replay.
 */
final class ProfileSchedule implements Stateful {
  private final long waitMillis;
  private Delivery inForce = Delivery.BLANK;
  private Profile current = Profile.NONE;
  private Delivery coming = Delivery.BLANK;
  private long comingMillis = NEVER;
  private long appliedMillis;
  private long muteExpiryMillis = NEVER;

  ProfileSchedule(long waitMillis) {
    this.waitMillis = waitMillis;
  }

  Profile current() {
    return current;
  }

  boolean isEmpty() {
    return inForce.value().length == 0 && comingMillis == NEVER;
  }

  void receive(Delivery delivery) {
    // What cannot be read must fail now, and not at its deadline.
    Profile unused = decode(delivery);
    coming = delivery;
    comingMillis = Math.min(comingMillis, delivery.arrivalMillis() + waitMillis);
  }

  long deadlineMillis() {
    return Math.min(comingMillis, muteExpiryMillis);
  }

  void expire(long nowMillis) {
    if (comingMillis <= nowMillis) {
      inForce = coming;
      current = decode(inForce);
      coming = Delivery.BLANK;
      comingMillis = NEVER;
    }
    appliedMillis = nowMillis;
    long expiry = current.nextExpiryMillis(nowMillis);
    muteExpiryMillis = Math.max(expiry, nowMillis + waitMillis);
  }

  void applyTo(PatientMonitor monitor, AlarmSettings settings, PatientOutput out) {
    monitor.adopt(current);
    try {
      // The settings may have changed since the profile was checked.
      current.checkAgainst(settings);
      monitor.alarms().apply(current.alarmsAt(appliedMillis));
    } catch (BadRecordException e) {
      monitor.alarms().apply(Profile.NONE.alarmsAt(appliedMillis));
      out.rejected(inForce, e.reason(), e.detail());
    }
  }

  private static Profile decode(Delivery delivery) {
    try {
      return Profile.decodeChecked(delivery.value());
    } catch (BadRecordException e) {
      throw new IllegalStateException("a checked profile no longer decodes: " + e.detail(), e);
    }
  }

  @Override
  public void transfer(StateIo io) {
    inForce = inForce.transfer(io);
    coming = coming.transfer(io);
    comingMillis = io.i64(comingMillis);
    appliedMillis = io.i64(appliedMillis);
    muteExpiryMillis = io.i64(muteExpiryMillis);
    if (io.isRestoring()) {
      current = decode(inForce);
    }
  }
}
