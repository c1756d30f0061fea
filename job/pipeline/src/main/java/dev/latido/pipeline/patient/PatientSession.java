package dev.latido.pipeline.patient;

import dev.latido.dsp.alarm.Ending;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.pipeline.engine.PatientMonitor;
import dev.latido.pipeline.incident.PatientIncidents;
import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.order.ReceivedChunk;
import dev.latido.schema.RejectReason;
import dev.latido.schema.Topic;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * All state of one patient, driven by arrival time.
 *
 * <p>Records and deadlines take effect in the order of their arrival times, however the topics are
 * read. A record need not wait for the watermark, though. Every wait lasts at least {@code
 * streams.hole-wait}, so a record that is still unread cannot bring a deadline before the watermark
 * plus that time. Up to there, and up to the next known deadline, records are taken at once. Only a
 * topic that is read far ahead, as in catching up, waits in the inbox.
 */
public final class PatientSession implements Stateful {
  public static final long NEVER = Long.MAX_VALUE;

  private final String patientId;
  private final SessionSettings settings;
  private final long waitMillis;
  private final PriorityQueue<Delivery> inbox = new PriorityQueue<>(4, Delivery.BY_ARRIVAL);
  private final ProfileSchedule profiles;
  private final PatientIncidents incidents;
  private final transient CachePrefetcher prefetcher = new CachePrefetcher();
  private @Nullable PatientMonitor monitor;
  private long inboxBytes;
  private long waitingBytes;
  private long lastDeadlineMillis = Long.MIN_VALUE;
  private long deadlineMillis = NEVER;
  private long wakeMillis = NEVER;
  private long countedMinute = Long.MIN_VALUE;

  public PatientSession(String patientId, SessionSettings settings) {
    this.patientId = patientId;
    this.settings = settings;
    this.waitMillis = settings.order().holeWait().toMillis();
    this.incidents = new PatientIncidents(settings.incidents(), waitMillis);
    this.profiles = new ProfileSchedule(waitMillis);
  }

  public void offer(Delivery delivery, long watermarkMillis, PatientOutput out) {
    inbox.add(delivery.notBefore(Math.max(watermarkMillis, lastDeadlineMillis) + 1));
    inboxBytes += ReceivedChunk.weightBytes(delivery);
    advance(watermarkMillis, out);
  }

  /** Does all that can be done now that every record up to the watermark has been offered. */
  public void advance(long watermarkMillis, PatientOutput out) {
    while (true) {
      long deadline = deadlineMillis;
      Delivery next = inbox.peek();
      if (next != null && next.arrivalMillis() > deadline) {
        next = null;
      }
      wakeMillis = next == null ? deadline : next.arrivalMillis() - waitMillis;
      if (wakeMillis == NEVER || (wakeMillis > watermarkMillis && !isOverfull())) {
        return;
      }
      if (next == null) {
        expire(deadline, out);
      } else {
        inboxBytes -= ReceivedChunk.weightBytes(inbox.remove());
        try {
          receive(next, out);
        } catch (RuntimeException e) {
          out.failed(e);
          out.rejected(next, RejectReason.ANALYSIS_FAILED, "the record could not be used: " + e);
        }
      }
      takeStock();
    }
  }

  /** The watermark at which {@link #advance} has more to do, or {@link #NEVER}. */
  public long wakeMillis() {
    return wakeMillis;
  }

  CachePrefetcher prefetcher() {
    return prefetcher;
  }

  /** Returns true once a minute, so that active patients can be counted. */
  boolean countIn(long minute) {
    boolean uncounted = minute != countedMinute;
    countedMinute = minute;
    return uncounted;
  }

  /** Whether there is nothing left to keep. */
  public boolean isEmpty() {
    return monitor == null && inbox.isEmpty() && profiles.isEmpty() && incidents.isEmpty();
  }

  private boolean isOverfull() {
    return inboxBytes + waitingBytes > 1_000_000L * settings.order().mostWaitingMegabytes();
  }

  /**
   * Most watermarks find nothing to do, and with these two at hand they need not touch the rest.
   */
  private void takeStock() {
    waitingBytes = monitor == null ? 0 : monitor.waitingBytes();
    deadlineMillis =
        Math.min(
            Math.min(profiles.deadlineMillis(), incidents.deadlineMillis()),
            monitor == null ? NEVER : monitor.deadlineMillis());
  }

  private void receive(Delivery delivery, PatientOutput out) {
    if (delivery.topic() == Topic.PATIENTS) {
      profiles.receive(delivery);
    } else if (delivery.topic() == Topic.ACKNOWLEDGEMENTS) {
      incidents.receive(delivery);
    } else if (delivery.endsRecording()) {
      if (monitor != null) {
        monitor.finish(withIncidents(out, delivery.arrivalMillis()));
        monitor = null;
      }
      incidents.forget();
    } else if (profiles.current().discharged()) {
      if (!delivery.tellsOfRejection()) {
        out.rejected(delivery, RejectReason.DISCHARGED, "the patient's profile says discharged");
      }
    } else if (delivery.tellsOfRejection()) {
      monitor(out).noteRejection(delivery.arrivalMillis());
    } else if (delivery.topic() == Topic.DEVICES) {
      monitor(out).receiveStatus(delivery);
    } else {
      ReceivedChunk chunk = new ReceivedChunk(delivery);
      monitor(out).receive(chunk, withIncidents(out, delivery.arrivalMillis()));
    }
  }

  private PatientMonitor monitor(PatientOutput out) {
    if (monitor == null) {
      monitor = new PatientMonitor(patientId, settings);
      profiles.applyTo(monitor, settings.analysis().alarms(), out);
    }
    return monitor;
  }

  private IncidentOutput withIncidents(PatientOutput out, long nowMillis) {
    return new IncidentOutput(out, incidents, profiles.current().cohorts(), nowMillis);
  }

  private void expire(long dueMillis, PatientOutput out) {
    lastDeadlineMillis = Math.max(lastDeadlineMillis, dueMillis);
    IncidentOutput both = withIncidents(out, lastDeadlineMillis);
    if (incidents.deadlineMillis() <= dueMillis) {
      incidents.expire(
          lastDeadlineMillis,
          both::publish,
          unknown ->
              out.rejected(
                  unknown,
                  RejectReason.UNKNOWN_INCIDENT,
                  "this patient has no such incident, or it is long over"));
      return;
    }
    if (profiles.deadlineMillis() > dueMillis) {
      if (monitor != null && !monitor.expire(lastDeadlineMillis, both)) {
        monitor = null;
      }
      return;
    }
    profiles.expire(lastDeadlineMillis);
    if (profiles.current().discharged()) {
      if (monitor != null) {
        monitor.finish(both);
        monitor.clearAlerts(Ending.Reason.DISCHARGED, lastDeadlineMillis, both);
        monitor = null;
      }
      incidents.discharge(lastDeadlineMillis, both::publish);
    } else if (monitor != null) {
      profiles.applyTo(monitor, settings.analysis().alarms(), out);
    }
  }

  @Override
  public void transfer(StateIo io) {
    io.items(inbox, Delivery.BLANK, Delivery::transfer);
    profiles.transfer(io);
    monitor = io.optional(monitor, () -> new PatientMonitor(patientId, settings));
    inboxBytes = io.i64(inboxBytes);
    lastDeadlineMillis = io.i64(lastDeadlineMillis);
    wakeMillis = io.i64(wakeMillis);
    countedMinute = io.i64(countedMinute);
    if (io.version() > 1) {
      incidents.transfer(io);
    }
    if (io.isRestoring() && monitor != null) {
      monitor.adopt(profiles.current());
    }
    if (io.isRestoring()) {
      // Found afresh, since the settings may have changed.
      takeStock();
    }
  }
}
