package dev.latido.pipeline.engine;

import dev.latido.dsp.alarm.PatientAlarms;
import dev.latido.dsp.patient.Fusion;
import dev.latido.dsp.signal.StageFailure;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.pipeline.input.Profile;
import dev.latido.pipeline.order.ReceivedChunk;
import java.time.Duration;
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * One patient while they are monitored. It runs their {@link PatientEngine}, notices their silence,
 * and starts their streams afresh if ordering them fails. Open alerts outlast that.
 */
@API(status = API.Status.INTERNAL)
public final class PatientMonitor implements Stateful {
  private static final String ORDERING = "ORDERING";

  private final EngineSettings settings;
  private final Fusion fusion;
  private final DeviceClocks clocks = new DeviceClocks();
  private final ResultPublisher publisher;
  private StreamSet streams;
  private Profile profile = Profile.NONE;

  public PatientMonitor(String patientId, EngineSettings settings) {
    this.settings = settings;
    streams = new StreamSet(settings);
    fusion = new Fusion(settings.analysis());
    publisher = new ResultPublisher(patientId, settings, clocks, fusion.alarms());
  }

  /** Takes the parts of a profile that are not saved with the monitor. */
  public void adopt(Profile newProfile) {
    profile = newProfile;
    streams.calibrate(profile.curve());
    publisher.joinCohorts(profile.cohorts());
  }

  public PatientAlarms alarms() {
    return fusion.alarms();
  }

  public void receive(ReceivedChunk chunk, EngineOutput out) {
    run(chunk, chunk.delivery().arrivalMillis(), out, engine -> engine.receive(chunk));
  }

  /** When {@link #expire} is due, by arrival time. */
  public long deadlineMillis() {
    if (!streams.order().isQuiet()) {
      return streams.order().deadlineMillis();
    }
    Duration wait =
        fusion.isSilent() ? settings.order().forgetAfter() : settings.order().silentAfter();
    return streams.order().dueMillis() + wait.toMillis();
  }

  /** Gives up the waits that end now. Returns false once the patient is to be forgotten. */
  public boolean expire(long nowMillis, EngineOutput out) {
    publisher.sendTo(out, nowMillis);
    if (!streams.order().isQuiet()) {
      run(null, nowMillis, out, engine -> engine.expire(nowMillis));
    } else if (!fusion.isSilent()) {
      fusion.fallSilent(secondsAfterLastSample(nowMillis), publisher::publish);
    } else {
      clearAlerts(nowMillis, out);
      return false;
    }
    if (streams.order().isQuiet()) {
      publisher.closeMinute(lastSeconds());
    }
    return true;
  }

  /** Analyses all that has come, without waiting for more. */
  public void finish(EngineOutput out) {
    while (!streams.order().isQuiet()) {
      expire(streams.order().deadlineMillis(), out);
    }
  }

  public void clearAlerts(long nowMillis, EngineOutput out) {
    publisher.sendTo(out, nowMillis);
    fusion.alarms().discharge(secondsAfterLastSample(nowMillis), publisher::publish);
  }

  public long waitingBytes() {
    return streams.order().waitingBytes();
  }

  private void run(
      @Nullable ReceivedChunk chunk,
      long nowMillis,
      EngineOutput out,
      Consumer<PatientEngine> step) {
    publisher.sendTo(out, nowMillis);
    try {
      step.accept(new PatientEngine(streams, fusion, clocks, publisher));
    } catch (RuntimeException e) {
      double seconds = lastSeconds();
      streams = new StreamSet(settings);
      streams.order().resume(seconds, nowMillis);
      streams.calibrate(profile.curve());
      clocks.stopAll(nowMillis);
      publisher.readFrom(0, chunk);
      fusion.take(new StageFailure(seconds, ORDERING, e), publisher::publish);
      publisher.endRead();
    }
  }

  private double lastSeconds() {
    return Math.max(
        fusion.nowSeconds(),
        Math.max(streams.scheduler().furthestSeconds(), streams.order().beginSeconds()));
  }

  /** Carries the timeline on through a silence by arrival time. */
  private double secondsAfterLastSample(long nowMillis) {
    return lastSeconds() + Math.max(0, nowMillis - streams.order().dueMillis()) / 1e3;
  }

  @Override
  public void transfer(StateIo io) {
    streams.transfer(io);
    fusion.transfer(io);
    clocks.transfer(io);
    publisher.transfer(io);
    fusion.transferSilence(io);
  }
}
