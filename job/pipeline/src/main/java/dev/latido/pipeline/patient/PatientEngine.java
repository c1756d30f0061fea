package dev.latido.pipeline.patient;

import dev.latido.dsp.alarm.PatientAlarms;
import dev.latido.dsp.patient.Fusion;
import dev.latido.dsp.patient.Tracks;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.pipeline.input.Profile;
import dev.latido.pipeline.order.Notice;
import dev.latido.pipeline.order.PatientStreams;
import dev.latido.pipeline.order.ReceivedChunk;
import dev.latido.schema.Modality;
import java.util.ArrayList;
import java.util.List;

/** One patient while they are monitored: their chunks put in order, analysed and published. */
final class PatientEngine implements Stateful {
  private final SessionSettings settings;
  private final PatientStreams streams;
  private final Tracks tracks;
  private final StreamScheduler lockstep;
  private final Fusion fusion;
  private final DeviceClocks clocks = new DeviceClocks();
  private final ResultPublisher publication;
  private final List<Result> found = new ArrayList<>();

  /** When DEVICE_SILENT was raised, on the timeline; NaN while it is not. */
  private double silentSeconds = Double.NaN;

  PatientEngine(String patientId, SessionSettings settings) {
    this.settings = settings;
    streams = new PatientStreams(settings.order(), settings.live());
    tracks = new Tracks(settings.analysis());
    lockstep = new StreamScheduler(streams, tracks);
    fusion = new Fusion(settings.analysis());
    publication = new ResultPublisher(patientId, settings, clocks, fusion.alarms());
  }

  /** Takes the parts of a profile that are not saved with the monitor. */
  void adopt(Profile profile) {
    tracks.calibrate(profile.curve());
    publication.joinCohorts(profile.cohorts());
  }

  PatientAlarms alarms() {
    return fusion.alarms();
  }

  void receive(ReceivedChunk chunk, PatientOutput out) {
    streams.receive(chunk, out);
    analyse(false, chunk.delivery().arrivalMillis(), out);
  }

  /** When {@link #expire} is due, by arrival time. */
  long deadlineMillis() {
    if (!streams.isQuiet()) {
      return streams.deadlineMillis();
    }
    return Double.isNaN(silentSeconds)
        ? streams.dueMillis() + settings.order().silentAfter().toMillis()
        : streams.dueMillis() + settings.order().forgetAfter().toMillis();
  }

  /** Gives up the waits that end now. Returns false once the patient is to be forgotten. */
  boolean expire(long nowMillis, PatientOutput out) {
    if (!streams.isQuiet()) {
      streams.expire(nowMillis, out);
      analyse(true, nowMillis, out);
      if (streams.isQuiet()) {
        fusion.finish(clocks.hasTwoDevices(), found);
        applyNotices(Double.POSITIVE_INFINITY, nowMillis, out);
        publish(nowMillis, out);
      }
    } else if (Double.isNaN(silentSeconds)) {
      silentSeconds = secondsAfterLastSample(nowMillis);
      fusion.alarms().deviceSilent(true, silentSeconds, found::add);
      publish(nowMillis, out);
    } else {
      clearAlerts(nowMillis, out);
      return false;
    }
    if (streams.isQuiet()) {
      publication.closeMinute(nowMillis, out);
    }
    return true;
  }

  /** Analyses all that has come, without waiting for more. */
  void finish(PatientOutput out) {
    while (!streams.isQuiet()) {
      expire(streams.deadlineMillis(), out);
    }
  }

  void clearAlerts(long nowMillis, PatientOutput out) {
    fusion.alarms().discharge(secondsAfterLastSample(nowMillis), found::add);
    publish(nowMillis, out);
  }

  long waitingBytes() {
    return streams.waitingBytes();
  }

  private void analyse(boolean atDeadline, long nowMillis, PatientOutput out) {
    if (lockstep.isHeld()) {
      return;
    }
    tick(nowMillis, out);
    Modality modality;
    while ((modality = lockstep.next(atDeadline)) != null) {
      SegmentFeeder feed = lockstep.feed(modality);
      ReceivedChunk chunk = feed.nextChunk();
      feed.step(lockstep.limitSeconds(modality), clocks::announce, found);
      for (Result result : found) {
        fusion.add(result);
        publication.ofStream(result, feed.epochMicros(), chunk, nowMillis, out);
      }
      found.clear();
      tick(nowMillis, out);
    }
  }

  private void tick(long nowMillis, PatientOutput out) {
    while (lockstep.hasSettled(fusion.nextTickSeconds())) {
      double seconds = fusion.nextTickSeconds();
      applyNotices(seconds, nowMillis, out);
      if (!Double.isNaN(silentSeconds)) {
        fusion.alarms().deviceSilent(false, Math.max(seconds, silentSeconds), found::add);
        silentSeconds = Double.NaN;
      }
      fusion.tick(clocks.hasTwoDevices(), found);
      publish(nowMillis, out);
    }
  }

  private void applyNotices(double seconds, long nowMillis, PatientOutput out) {
    Notice notice = clocks.due(seconds);
    if (notice == null) {
      return;
    }
    boolean ticking = seconds < Double.POSITIVE_INFINITY;
    for (; notice != null; notice = clocks.due(seconds)) {
      if (notice.kind() == Notice.Kind.STARTED) {
        fusion.flushPairs(clocks.hasTwoDevices(), found);
        publish(nowMillis, out);
      }
      clocks.apply(notice);
      if (notice.kind() == Notice.Kind.JUMPED) {
        double at = ticking ? seconds : notice.timeSeconds();
        fusion.alarms().clockJump(notice.micros() / 1e6, at, found::add);
      }
    }
    if (ticking) {
      Notice wrong = clocks.wrongClock();
      double aheadSeconds = wrong == null ? 0 : wrong.micros() / 1e6;
      fusion.alarms().wrongClock(wrong != null, aheadSeconds, seconds, found::add);
    }
  }

  private void publish(long nowMillis, PatientOutput out) {
    for (Result result : found) {
      publication.ofPatient(result, nowMillis, out);
    }
    found.clear();
  }

  /** Carries the timeline on through a silence by arrival time. */
  private double secondsAfterLastSample(long nowMillis) {
    double lastSeconds = fusion.nowSeconds();
    for (Modality modality : Modality.values()) {
      lastSeconds = Math.max(lastSeconds, lockstep.feed(modality).positionSeconds());
    }
    return lastSeconds + Math.max(0, nowMillis - streams.dueMillis()) / 1e3;
  }

  @Override
  public void transfer(StateIo io) {
    streams.transfer(io);
    tracks.transfer(io);
    lockstep.transfer(io);
    fusion.transfer(io);
    clocks.transfer(io);
    publication.transfer(io);
    silentSeconds = io.f64(silentSeconds);
  }
}
