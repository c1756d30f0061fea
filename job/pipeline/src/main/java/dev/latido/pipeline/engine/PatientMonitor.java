package dev.latido.pipeline.engine;

import dev.latido.dsp.alarm.AlertType;
import dev.latido.dsp.alarm.Ending;
import dev.latido.dsp.alarm.Evidence;
import dev.latido.dsp.alarm.PatientAlarms;
import dev.latido.dsp.patient.Fusion;
import dev.latido.dsp.signal.StageFailure;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.input.Profile;
import dev.latido.pipeline.order.OrderEvents;
import dev.latido.pipeline.order.ReceivedChunk;
import dev.latido.schema.Modality;
import dev.latido.schema.RejectReason;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * One patient while they are monitored. It runs their {@link PatientEngine} on the live signal, and
 * another on each stretch of back-fill. It raises the alerts that need no signal, such as that of a
 * silence, and starts the streams afresh if ordering them fails. Open alerts outlast that.
 */
@API(status = API.Status.INTERNAL)
public final class PatientMonitor implements Stateful {
  static final long NEVER = Long.MAX_VALUE;

  private static final String ORDERING = "ORDERING";

  private final String patientId;
  private final EngineSettings settings;
  private final long waitMillis;
  private final Fusion fusion;
  private final DeviceClocks clocks;
  private final ResultPublisher publisher;
  private final DeviceStates devices;
  private final StatusQueue statuses;
  private final InputFaults faults;
  private final BackfillBuffer backfill;
  private final OrderEvents events = new Events();
  private StreamSet streams;
  private Profile profile = Profile.NONE;

  /**
   * When a device that is off the body yet sends, or an unreachable partition, is looked at again.
   */
  private long reviewMillis = NEVER;

  /**
   * When a device was last put on or taken off, or last out of the job's reach. Silence counts from
   * no earlier.
   */
  private long changedMillis = Long.MIN_VALUE;

  public PatientMonitor(String patientId, EngineSettings settings) {
    this(patientId, settings, null);
  }

  /** With a {@code live} monitor, this is one for that patient's back-fill. */
  private PatientMonitor(String patientId, EngineSettings settings, @Nullable PatientMonitor live) {
    this.patientId = patientId;
    this.settings = settings;
    waitMillis = settings.order().holeWait().toMillis();
    streams = new StreamSet(settings);
    fusion = new Fusion(settings.analysis());
    clocks = new DeviceClocks(live != null);
    publisher =
        new ResultPublisher(
            patientId, settings, clocks, fusion.alarms(), live == null ? null : live.publisher);
    devices = live == null ? new DeviceStates() : live.devices;
    statuses = new StatusQueue(waitMillis);
    faults = new InputFaults(waitMillis);
    backfill = new BackfillBuffer(waitMillis);
  }

  /** Takes the parts of a profile that are not saved with the monitor. */
  public void adopt(Profile newProfile) {
    profile = newProfile;
    streams.adopt(profile);
    publisher.joinCohorts(profile.cohorts());
  }

  public PatientAlarms alarms() {
    return fusion.alarms();
  }

  public void receive(ReceivedChunk chunk, EngineOutput out) {
    publisher.sendTo(out, chunk.delivery().arrivalMillis());
    run(chunk, engine -> engine.receive(chunk, events));
    // Beyond the whole allowance the live signal's own waits would be cut short.
    if (backfill.bytes() > 500_000L * settings.order().mostWaitingMegabytes()) {
      analyseBackfill();
    }
  }

  /** Takes a record of the devices topic. */
  public void receiveStatus(Delivery status) {
    statuses.add(status);
  }

  /** Notes that a chunk did not pass the checks. */
  public void noteRejection(long arrivalMillis) {
    faults.rejected(arrivalMillis);
  }

  /** When {@link #expire} is due, by arrival time. */
  public long deadlineMillis() {
    long ofSignal = streams.order().isQuiet() ? silenceMillis() : streams.order().deadlineMillis();
    long ofDevices =
        Math.min(statuses.deadlineMillis(), Math.min(reviewMillis, staleDeviceMillis()));
    return Math.min(
        Math.min(ofSignal, ofDevices),
        Math.min(faults.deadlineMillis(), backfill.deadlineMillis()));
  }

  /** Gives up the waits that end now. Returns false once the patient is to be forgotten. */
  public boolean expire(long nowMillis, EngineOutput out) {
    publisher.sendTo(out, nowMillis);
    boolean wasOff = new DeviceAlerts(devices, streams).isAllOff();
    boolean told = hearDevices(nowMillis);
    if (!streams.order().isQuiet() && (told || streams.order().deadlineMillis() <= nowMillis)) {
      run(null, engine -> engine.expire(nowMillis, waitMillis, events));
    }
    Set<Modality> unreachable = new DeviceAlerts(devices, streams).unreachable(out);
    if (told || !devices.all().isEmpty() || !unreachable.isEmpty()) {
      reportDevices(wasOff, unreachable, nowMillis);
    }
    if (faults.deadlineMillis() <= nowMillis) {
      reportFaults(nowMillis);
    }
    if (backfill.isReady(nowMillis, streams.order(), out)) {
      analyseBackfill();
    }
    return !streams.order().isQuiet() || endQuietly(nowMillis, out);
  }

  /** Analyses all that has come, without waiting for more. */
  public void finish(EngineOutput out) {
    while (!streams.order().isQuiet()) {
      expire(deadlineMillis(), out);
    }
    if (backfill.bytes() > 0) {
      publisher.sendTo(out, backfill.deadlineMillis());
      analyseBackfill();
    }
  }

  public void clearAlerts(Ending.Reason reason, long nowMillis, EngineOutput out) {
    publisher.sendTo(out, nowMillis);
    fusion.alarms().endAll(reason, secondsAt(nowMillis), publisher);
  }

  public long waitingBytes() {
    return streams.order().waitingBytes() + backfill.bytes() + statuses.bytes();
  }

  private void run(@Nullable ReceivedChunk chunk, Consumer<PatientEngine> step) {
    try {
      step.accept(new PatientEngine(streams, devices, fusion, clocks, publisher));
    } catch (RuntimeException e) {
      double seconds = lastSeconds();
      streams = new StreamSet(settings);
      streams.adopt(profile);
      streams.order().resume(seconds, publisher.nowMillis());
      clocks.stopAll(publisher.nowMillis());
      publisher.readFrom(0, chunk);
      fusion.take(new StageFailure(seconds, ORDERING, e), publisher);
      publisher.endRead();
    }
  }

  private void analyseBackfill() {
    EngineOutput out = publisher.out();
    for (List<ReceivedChunk> stretch : backfill.takeStretches()) {
      PatientMonitor past = new PatientMonitor(patientId, EngineSettings.ofThePast(settings), this);
      past.adopt(profile);
      past.alarms().apply(alarms().profile());
      for (ReceivedChunk chunk : stretch) {
        past.expireStreams(chunk.delivery().arrivalMillis(), out);
        past.receive(chunk, out);
      }
      past.expireStreams(NEVER, out);
      past.alarms().endAll(Ending.Reason.SIGNAL_LOST, past.lastSeconds(), past.publisher);
    }
    publisher.endFill(lastSeconds());
  }

  private void expireStreams(long beforeMillis, EngineOutput out) {
    while (!streams.order().isQuiet() && streams.order().deadlineMillis() < beforeMillis) {
      long nowMillis = streams.order().deadlineMillis();
      publisher.sendTo(out, nowMillis);
      run(null, engine -> engine.expire(nowMillis, waitMillis, events));
    }
  }

  /** Returns whether anything may have changed in what the devices say. */
  private boolean hearDevices(long nowMillis) {
    boolean due = Math.min(reviewMillis, staleDeviceMillis()) <= nowMillis;
    streams.all().forEach(stream -> stream.reportOverruling(devices));
    devices.forgetUpTo(
        nowMillis - forgetAfterMillis(),
        id ->
            streams.all().stream()
                .anyMatch(one -> one.order().isRunning() && one.order().deviceId().equals(id)),
        nowMillis);
    return statuses.apply(nowMillis, devices, streams) || due;
  }

  private void reportDevices(boolean wasOff, Set<Modality> unreachable, long nowMillis) {
    DeviceAlerts alerts = new DeviceAlerts(devices, streams);
    double seconds = stampableSecondsAt(nowMillis);
    if (alerts.isAllOff() != wasOff) {
      changedMillis = nowMillis;
      fusion.endSilence(seconds, publisher);
    }
    if (!unreachable.isEmpty()) {
      changedMillis = nowMillis;
      publisher.noteOutage();
    }
    alerts.report(alarms(), unreachable, seconds, publisher);
    if (alerts.isAllOff()) {
      publisher.closeMinute(seconds);
    }
    reviewMillis =
        alerts.isAnyOffAndSending() || !unreachable.isEmpty() ? nowMillis + waitMillis : NEVER;
  }

  private void reportFaults(long nowMillis) {
    faults.review(nowMillis);
    if (clocks.hasOrigin() || faults.keepsBeingRejected() || faults.hasBadStamps()) {
      double seconds = stampableSecondsAt(nowMillis);
      Evidence count = Evidence.of(faults.rejections(), Double.NaN, "{chunks}", Double.NaN);
      alarms()
          .report(
              AlertType.CHUNKS_REJECTED, faults.keepsBeingRejected(), count, seconds, publisher);
      alarms()
          .report(
              AlertType.BAD_TIMESTAMPS, faults.hasBadStamps(), Evidence.NONE, seconds, publisher);
    }
  }

  /** Deals with a patient who has no signal. Returns false once they are to be forgotten. */
  private boolean endQuietly(long nowMillis, EngineOutput out) {
    if (silenceMillis() <= nowMillis) {
      if (expectsNoSignal()) {
        finish(out);
        clearAlerts(Ending.Reason.SIGNAL_LOST, nowMillis, out);
        return false;
      }
      fusion.fallSilent(secondsAt(nowMillis), publisher);
    }
    publisher.closeMinute(lastSeconds());
    return deadlineMillis() != NEVER;
  }

  /** When DEVICE_SILENT is due, or after that when the patient is forgotten. */
  private long silenceMillis() {
    long dueMillis = streams.order().dueMillis();
    if (dueMillis == Long.MIN_VALUE) {
      return NEVER;
    }
    return Math.max(dueMillis, changedMillis)
        + (expectsNoSignal() ? forgetAfterMillis() : silentAfterMillis());
  }

  private boolean expectsNoSignal() {
    return fusion.isSilent()
        || (fusion.nowSeconds() < 0 && !streams.hasStarted())
        || new DeviceAlerts(devices, streams).isAllOff();
  }

  private long silentAfterMillis() {
    Duration own = profile.silentAfter();
    return own == null
        ? settings.order().silentAfter().toMillis()
        : Math.max(own.toMillis(), settings.order().endAfter().toMillis());
  }

  private long forgetAfterMillis() {
    long usual = settings.order().forgetAfter().toMillis();
    return profile.silentAfter() == null ? usual : usual + silentAfterMillis();
  }

  private long staleDeviceMillis() {
    return devices.all().isEmpty() ? NEVER : devices.earliestHeardMillis() + forgetAfterMillis();
  }

  private double lastSeconds() {
    return Math.max(fusion.nowSeconds(), streams.furthestSeconds());
  }

  /** For a patient who has sent no signal yet, arrival time stands in for a device's clock. */
  private double stampableSecondsAt(long nowMillis) {
    if (!clocks.hasOrigin() && !streams.hasStarted()) {
      clocks.stopAll(nowMillis);
      streams.order().resume(0, nowMillis);
    }
    double seconds = secondsAt(nowMillis);
    // Without frames there are no ticks to do this.
    clocks.applyBefore(Math.nextUp(seconds), fusion, publisher);
    return seconds;
  }

  /** The time that alerts have reached. Through a silence it goes on by arrival time. */
  private double secondsAt(long nowMillis) {
    double settled = new StreamScheduler(streams.all()).settledSeconds();
    if (settled < Double.POSITIVE_INFINITY) {
      return Math.max(fusion.nowSeconds(), settled);
    }
    long dueMillis = streams.order().dueMillis();
    return lastSeconds()
        + (dueMillis == Long.MIN_VALUE ? 0 : Math.max(0, nowMillis - dueMillis) / 1e3);
  }

  @Override
  public void transfer(StateIo io) {
    streams.transfer(io);
    fusion.transfer(io);
    clocks.transfer(io);
    publisher.transfer(io);
    fusion.transferSilence(io);
    if (io.version() > 1) {
      devices.transfer(io);
      statuses.transfer(io);
      faults.transfer(io);
      backfill.transfer(io);
      reviewMillis = io.i64(reviewMillis);
      changedMillis = io.i64(changedMillis);
    }
  }

  /** Passes on what the ordering reports, and keeps what concerns this monitor. */
  private final class Events implements OrderEvents {
    @Override
    public void rejected(Delivery delivery, RejectReason reason, String detail) {
      faults.rejected(publisher.nowMillis());
      publisher.out().rejected(delivery, reason, detail);
    }

    @Override
    public void duplicate() {
      publisher.out().duplicate();
    }

    @Override
    public void gap() {
      publisher.out().gap();
    }

    @Override
    public void backfill(Delivery delivery) {
      backfill.add(delivery, publisher.nowMillis());
    }

    @Override
    public void badStamps() {
      faults.badStamps(publisher.nowMillis());
    }
  }
}
