package dev.latido.cli.dashboard.ward;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latido.pipeline.input.Profile;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.DeviceStatus;
import dev.latido.schema.IncidentRecord;
import dev.latido.schema.LatePotentialRecord;
import dev.latido.schema.RejectedRecord;
import dev.latido.schema.VitalsRecord;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** The ward: everybody's latest vitals, trend and alerts, in bounded memory. Thread-safe. */
public final class Patients {
  static final int PAGE_SIZE = 24;
  static final int MOST_PATIENTS = 50_000;

  private static final int MOST_PROFILES = 10 * MOST_PATIENTS;

  private static final int MOST_COHORTS = 500;

  /** A device that merely went silent has an open alert, which keeps its patient listed. */
  private static final Duration LEFT_AFTER = Duration.ofMinutes(10);

  private static final Duration TILE_TREND = Duration.ofMinutes(3);
  private static final long CACHE_BYTES = 32L << 20;
  private static final List<String> LATE_POTENTIAL_FILTERS = List.of("SIMSON", "FIR");

  private final InstantSource clock;
  private final Duration staleAfter;
  private final Map<String, Patient> patients = new HashMap<>();
  private final RecordCache evidence = new RecordCache(CACHE_BYTES);
  private final RecordCache studies = new RecordCache(CACHE_BYTES);

  private final Map<String, PatientFacts> facts = new HashMap<>();
  private final Incidents incidents = new Incidents();

  private long newestVitalsMillis;

  public Patients(InstantSource clock, Duration staleAfter) {
    this.clock = clock;
    this.staleAfter = staleAfter;
  }

  /** Takes in a record that tells of a patient, with its Kafka timestamp. */
  public synchronized void add(SpecificRecord record, long timestampMillis) {
    // A timestamp from the future would keep a value looking fresh.
    long publishedMillis = Math.min(timestampMillis, clock.millis());
    if (record instanceof VitalsRecord vitals) {
      newestVitalsMillis = Math.max(newestVitalsMillis, publishedMillis);
      Patient patient = admit(vitals.getPatientId());
      if (patient != null) {
        patient.add(vitals, publishedMillis);
      }
    } else if (record instanceof AlertRecord alert) {
      Patient patient = admit(alert.getPatientId());
      if (patient != null && patient.add(alert, publishedMillis)) {
        keepEvidence(alert);
      }
    } else if (record instanceof IncidentRecord incident
        && admit(incident.getPatientId()) != null) {
      incidents.add(incident, publishedMillis);
    } else if (record instanceof DeviceStatus status) {
      factsOf(status.getPatientId()).add(status, publishedMillis);
    } else if (record instanceof RejectedRecord rejected && rejected.getPatientId() != null) {
      factsOf(rejected.getPatientId()).add(rejected);
    } else if (record instanceof LatePotentialRecord study) {
      studies.put(study.getFilter() + "/" + study.getPatientId(), study, RecordCache.LOWEST_RANK);
    }
  }

  synchronized void adopt(String id, Profile profile) {
    factsOf(id).adopt(profile);
    Patient patient = patients.get(id);
    if (patient != null) {
      patient.expectWithin(patienceMillis(id));
    }
  }

  private PatientFacts factsOf(String id) {
    return facts.size() < MOST_PROFILES
        ? facts.computeIfAbsent(id, any -> new PatientFacts())
        : facts.getOrDefault(id, new PatientFacts());
  }

  private Profile profileOf(String id) {
    PatientFacts known = facts.get(id);
    return known == null ? Profile.NONE : known.profile();
  }

  private long patienceMillis(String id) {
    Duration silentAfter = profileOf(id).silentAfter();
    return silentAfter == null ? 0 : silentAfter.toMillis();
  }

  /** The latest incidents across the ward, or in one cohort. */
  public synchronized ObjectNode incidents(String cohort) {
    return JsonNodeFactory.instance
        .objectNode()
        .set("incidents", incidents.latest(id -> isIn(id, cohort)));
  }

  private boolean isIn(String id, String cohort) {
    return cohort.isEmpty() || profileOf(id).cohorts().contains(cohort);
  }

  private int urgencyOf(Patient patient) {
    return Math.max(
        patient.alerts().urgency(),
        incidents.calling(patient.id()).map(Incidents::urgencyOf).orElse(0));
  }

  private ObjectNode json(Patient patient, Duration trendSpan) {
    ObjectNode json = patient.json(freshSinceMillis(), trendSpan);
    facts.getOrDefault(patient.id(), new PatientFacts()).addTo(json, clock.millis());
    return json.set("incidents", incidents.json(patient.id()));
  }

  synchronized void forgetThoseWhoLeft(Instant now) {
    long heardSinceMillis = now.minus(LEFT_AFTER).toEpochMilli();
    patients
        .values()
        .removeIf(
            patient ->
                patient.hasLeft(heardSinceMillis) && incidents.calling(patient.id()).isEmpty());
  }

  /** How many patients there are, and how many by the priority of their most urgent alert. */
  public synchronized ObjectNode summary() {
    long freshSinceMillis = freshSinceMillis();
    Map<String, Integer> byPriority = new HashMap<>();
    int stale = 0;
    int sounding = 0;
    for (Patient patient : patients.values()) {
      List<AlertHistory> open = patient.alerts().open();
      IncidentRecord calling = incidents.calling(patient.id()).orElse(null);
      if (calling != null && Incidents.urgencyOf(calling) > patient.alerts().urgency()) {
        byPriority.merge(calling.getPriority(), 1, Integer::sum);
      } else if (!open.isEmpty()) {
        byPriority.merge(open.get(0).alert().getPriority(), 1, Integer::sum);
      }
      sounding += calling != null && calling.getPriority().equals("HIGH") ? 1 : 0;
      stale += patient.isStale(freshSinceMillis) ? 1 : 0;
    }
    return JsonNodeFactory.instance
        .objectNode()
        .put("patients", patients.size())
        .put("high", byPriority.getOrDefault("HIGH", 0))
        .put("medium", byPriority.getOrDefault("MEDIUM", 0))
        .put("low", byPriority.getOrDefault("LOW", 0))
        .put("stale", stale)
        .put("sounding", sounding)
        .put(
            "quiet",
            newestVitalsMillis < freshSinceMillis
                && (patients.isEmpty()
                    || patients.values().stream()
                        .anyMatch(patient -> !patient.hasVitalsSince(freshSinceMillis))))
        .put("full", patients.size() >= MOST_PATIENTS);
  }

  /** One page, from 1, of the patients whose id holds {@code search}, most urgent first. */
  public synchronized ObjectNode page(String search, int wanted) {
    return page(search, "", wanted);
  }

  /** The same within a cohort; the empty name stands for everybody. */
  public synchronized ObjectNode page(String search, String cohort, int wanted) {
    long freshSinceMillis = freshSinceMillis();
    String lowerCaseSearch = search.toLowerCase(Locale.ROOT);
    List<Patient> found =
        patients.values().stream()
            .filter(patient -> patient.matches(lowerCaseSearch) && isIn(patient.id(), cohort))
            .sorted(
                Comparator.comparingInt((Patient patient) -> -urgencyOf(patient))
                    .thenComparing(patient -> !patient.isStale(freshSinceMillis))
                    .thenComparing(Patient::id))
            .toList();
    int pages = Math.max(1, (found.size() + PAGE_SIZE - 1) / PAGE_SIZE);
    int page = Math.max(1, Math.min(pages, wanted));
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("found", found.size()).put("page", page).put("pages", pages);
    patients.keySet().stream()
        .flatMap(id -> profileOf(id).cohorts().stream())
        .distinct()
        .sorted()
        .limit(MOST_COHORTS)
        .forEach(json.putArray("cohorts")::add);
    ArrayNode shown = json.putArray("patients");
    found
        .subList((page - 1) * PAGE_SIZE, Math.min(found.size(), page * PAGE_SIZE))
        .forEach(patient -> shown.add(json(patient, TILE_TREND)));
    return json;
  }

  /** All that is kept of one patient. */
  public synchronized Optional<ObjectNode> patient(String id) {
    Patient patient = patients.get(id);
    if (patient == null) {
      return Optional.empty();
    }
    ObjectNode json = json(patient, VitalsRing.SPAN);
    ArrayNode cleared = json.putArray("cleared_alerts");
    patient.alerts().cleared().forEach(episode -> cleared.add(episode.json()));
    ArrayNode latest = json.putArray("studies");
    LATE_POTENTIAL_FILTERS.forEach(
        filter -> studies.json(filter + "/" + id).ifPresent(latest::add));
    return Optional.of(json);
  }

  /** The record that raised an alert, with its waveforms, for as long as there is room for it. */
  public synchronized Optional<ObjectNode> evidence(String alertId) {
    return evidence.json(alertId);
  }

  private void keepEvidence(AlertRecord alert) {
    if (alert.getState().equals("CLEARED")) {
      evidence.demote(alert.getAlertId());
    } else if (alert.getEcg() != null || alert.getPpg() != null) {
      evidence.put(alert.getAlertId(), alert, AlertHistory.urgencyOf(alert));
    }
  }

  private @Nullable Patient admit(String id) {
    return patients.size() < MOST_PATIENTS
        ? patients.computeIfAbsent(id, this::newPatient)
        : patients.get(id);
  }

  private Patient newPatient(String id) {
    Patient patient = new Patient(id);
    patient.expectWithin(patienceMillis(id));
    return patient;
  }

  private long freshSinceMillis() {
    return clock.millis() - staleAfter.toMillis();
  }
}
