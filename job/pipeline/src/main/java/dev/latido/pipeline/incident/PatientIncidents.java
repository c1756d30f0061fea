package dev.latido.pipeline.incident;

import dev.latido.dsp.alarm.Ending;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.pipeline.input.Delivery;
import dev.latido.schema.Acknowledgement;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.IncidentRecord;
import dev.latido.schema.SingleObject;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** One patient's incidents. They outlast the patient's signal, since they wait for a person. */
@API(status = API.Status.INTERNAL)
public final class PatientIncidents implements Stateful {
  private final IncidentSettings settings;
  private final long waitMillis;
  private final List<Incident> incidents = new ArrayList<>();

  /** Each takes effect at a deadline, so that it meets the alerts at one place in every replay. */
  private final List<Delivery> acknowledgements = new ArrayList<>();

  public PatientIncidents(IncidentSettings settings, long waitMillis) {
    this.settings = settings;
    this.waitMillis = waitMillis;
  }

  public boolean isEmpty() {
    return incidents.isEmpty() && acknowledgements.isEmpty();
  }

  /** Takes an alert, which has an {@code ending} if it is cleared. */
  public void add(
      AlertRecord alert,
      @Nullable Ending ending,
      List<String> cohorts,
      long nowMillis,
      Consumer<IncidentRecord> out) {
    if (ending != null) {
      incidents.stream()
          .filter(one -> one.holds(alert))
          .findAny()
          .ifPresent(one -> one.cleared(alert, ending, nowMillis, out));
      return;
    }
    Incident incident =
        incidents.stream().filter(one -> one.isRelatedTo(alert.getType())).findAny().orElse(null);
    if (incident == null) {
      incident = Incident.startingWith(alert, settings);
      incidents.add(incident);
    }
    incident.raised(alert, cohorts, nowMillis, out);
  }

  public void receive(Delivery acknowledgement) {
    // What cannot be read must fail now, and not at its deadline.
    Acknowledgement unused = SingleObject.decodeOwn(acknowledgement.value(), Acknowledgement.class);
    acknowledgements.add(acknowledgement);
  }

  public long deadlineMillis() {
    long deadline =
        acknowledgements.isEmpty()
            ? Long.MAX_VALUE
            : acknowledgements.get(0).arrivalMillis() + waitMillis;
    for (Incident incident : incidents) {
      deadline = Math.min(deadline, incident.deadlineMillis());
    }
    return deadline;
  }

  /** Gives {@code unknown} each acknowledgement that names none of these incidents. */
  public void expire(long nowMillis, Consumer<IncidentRecord> out, Consumer<Delivery> unknown) {
    for (Delivery delivery : acknowledgements) {
      Acknowledgement given = SingleObject.decodeOwn(delivery.value(), Acknowledgement.class);
      incidents.stream()
          .filter(one -> one.id().equals(given.getIncidentId()))
          .findAny()
          .ifPresentOrElse(
              one -> one.acknowledge(given, delivery.arrivalMillis(), nowMillis, out),
              () -> unknown.accept(delivery));
    }
    acknowledgements.clear();
    incidents.removeIf(one -> one.deadlineMillis() <= nowMillis && !one.expire(nowMillis, out));
  }

  /** Closes them all, acknowledged or not. */
  public void discharge(long nowMillis, Consumer<IncidentRecord> out) {
    incidents.forEach(one -> one.discharge(nowMillis, out));
    forget();
  }

  /** Lets them go as they stand, at the end of a recording. */
  public void forget() {
    incidents.clear();
  }

  @Override
  public void transfer(StateIo io) {
    int count = io.i32(incidents.size());
    for (int i = 0; i < count; i++) {
      if (io.isRestoring()) {
        incidents.add(new Incident(settings));
      }
      incidents.get(i).transfer(io);
    }
    io.items(acknowledgements, Delivery.BLANK, Delivery::transfer);
  }
}
