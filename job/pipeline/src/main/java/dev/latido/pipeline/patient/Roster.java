package dev.latido.pipeline.patient;

import static dev.latido.pipeline.patient.PatientSession.NEVER;

import dev.latido.dsp.state.StateIo;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.api.common.state.ValueState;
import org.jspecify.annotations.Nullable;

/**
 * The patients of one subtask who have a deadline, with their sessions ready to run. A session goes
 * into keyed state at each checkpoint, and when it has nothing more to wait for. Deadlines follow
 * from the sessions, so they need no timers of Flink's, each of which costs many cache misses.
 */
final class Roster {
  /** One patient's entry. */
  private static final class Bed {
    final String patientId;
    int place;

    /** Null until the first visit. */
    @Nullable PatientSession session;

    /** What keyed state holds of the session, as long as the session has not changed since. */
    @Nullable SavedSession saved;

    Bed(String patientId, int place) {
      this.patientId = patientId;
      this.place = place;
    }
  }

  private final SessionSettings settings;
  private final ValueState<SavedSession> state;
  private final Consumer<String> setKey;
  private final Map<String, Bed> byId = new HashMap<>();
  private final List<Bed> beds = new ArrayList<>();

  /** By each bed's place, so that finding those that are due touches none of the others. */
  private long[] wakeMillis = new long[16];

  /** {@code setKey} chooses the patient whom {@code state} shows. */
  Roster(SessionSettings settings, ValueState<SavedSession> state, Consumer<String> setKey) {
    this.settings = settings;
    this.state = state;
    this.setKey = setKey;
  }

  int size() {
    return beds.size();
  }

  private Bed bedOf(String patientId) {
    Bed bed = byId.get(patientId);
    if (bed == null) {
      bed = new Bed(patientId, beds.size());
      byId.put(patientId, bed);
      beds.add(bed);
      if (bed.place == wakeMillis.length) {
        wakeMillis = Arrays.copyOf(wakeMillis, 2 * bed.place);
      }
      wakeMillis[bed.place] = NEVER;
    }
    return bed;
  }

  /** Makes a restored patient due, since only their session knows its deadline. */
  void wakeAtOnce(String patientId) {
    int place = bedOf(patientId).place;
    wakeMillis[place] = Long.MIN_VALUE;
  }

  List<String> dueBy(long watermarkMillis) {
    List<String> due = new ArrayList<>();
    for (int place = 0; place < beds.size(); place++) {
      if (wakeMillis[place] <= watermarkMillis) {
        due.add(beds.get(place).patientId);
      }
    }
    return due;
  }

  /** Lets {@code work} change a patient's session, which is a new one if they have none. */
  void visit(String patientId, Consumer<PatientSession> work) throws IOException {
    Bed bed = bedOf(patientId);
    PatientSession session = open(bed);
    work.accept(session);
    close(bed, session);
  }

  private PatientSession open(Bed bed) throws IOException {
    if (bed.session == null) {
      setKey.accept(bed.patientId);
      bed.saved = state.value();
      bed.session =
          bed.saved == null
              ? new PatientSession(bed.patientId, settings)
              : bed.saved.restore(bed.patientId, settings);
    }
    if (bed.saved != null) {
      // A checkpoint that is still being written keeps its own reference.
      bed.saved.release();
      bed.saved = null;
      setKey.accept(bed.patientId);
      state.clear();
    }
    return bed.session;
  }

  private void close(Bed bed, PatientSession session) throws IOException {
    wakeMillis[bed.place] = session.wakeMillis();
    if (session.wakeMillis() == NEVER) {
      if (!session.isEmpty()) {
        put(bed, new SavedSession(StateIo.save(session)));
      }
      remove(bed);
    }
  }

  /** Brings keyed state up to date, for a checkpoint that is about to take it. */
  void store() throws IOException {
    for (Bed bed : beds) {
      if (bed.session != null && bed.saved == null) {
        bed.saved = new SavedSession(bed.session);
        put(bed, bed.saved);
      }
      if (bed.saved != null) {
        bed.saved.awaitWrite();
      }
    }
  }

  private void put(Bed bed, SavedSession saved) throws IOException {
    setKey.accept(bed.patientId);
    state.update(saved);
  }

  private void remove(Bed bed) {
    byId.remove(bed.patientId);
    Bed last = beds.remove(beds.size() - 1);
    if (bed.place < beds.size()) {
      wakeMillis[bed.place] = wakeMillis[last.place];
      last.place = bed.place;
      beds.set(last.place, last);
    }
  }
}
