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
final class SessionTable {
  /** One patient's entry. */
  private static final class Entry {
    final String patientId;
    int place;

    /** Null until the first visit. */
    @Nullable PatientSession session;

    /** What keyed state holds of the session, as long as the session has not changed since. */
    @Nullable SavedSession saved;

    Entry(String patientId, int place) {
      this.patientId = patientId;
      this.place = place;
    }
  }

  private final SessionSettings settings;
  private final ValueState<SavedSession> state;
  private final Consumer<String> setKey;
  private final Map<String, Entry> byId = new HashMap<>();
  private final List<Entry> entries = new ArrayList<>();

  /** By each entry's place, so that finding those that are due touches none of the others. */
  private long[] wakeMillis = new long[16];

  /** {@code setKey} chooses the patient whom {@code state} shows. */
  SessionTable(SessionSettings settings, ValueState<SavedSession> state, Consumer<String> setKey) {
    this.settings = settings;
    this.state = state;
    this.setKey = setKey;
  }

  int size() {
    return entries.size();
  }

  private Entry entryOf(String patientId) {
    Entry entry = byId.get(patientId);
    if (entry == null) {
      entry = new Entry(patientId, entries.size());
      byId.put(patientId, entry);
      entries.add(entry);
      if (entry.place == wakeMillis.length) {
        wakeMillis = Arrays.copyOf(wakeMillis, 2 * entry.place);
      }
      wakeMillis[entry.place] = NEVER;
    }
    return entry;
  }

  /** Makes a restored patient due, since only their session knows its deadline. */
  void wakeAtOnce(String patientId) {
    int place = entryOf(patientId).place;
    wakeMillis[place] = Long.MIN_VALUE;
  }

  List<String> dueBy(long watermarkMillis) {
    List<String> due = new ArrayList<>();
    for (int place = 0; place < entries.size(); place++) {
      if (wakeMillis[place] <= watermarkMillis) {
        due.add(entries.get(place).patientId);
      }
    }
    return due;
  }

  /** Lets {@code work} change a patient's session, which is a new one if they have none. */
  void visit(String patientId, Consumer<PatientSession> work) throws IOException {
    Entry entry = entryOf(patientId);
    PatientSession session = open(entry);
    work.accept(session);
    close(entry, session);
  }

  private PatientSession open(Entry entry) throws IOException {
    if (entry.session == null) {
      setKey.accept(entry.patientId);
      entry.saved = state.value();
      entry.session =
          entry.saved == null
              ? new PatientSession(entry.patientId, settings)
              : entry.saved.restore(entry.patientId, settings);
    }
    if (entry.saved != null) {
      // A checkpoint that is still being written keeps its own reference.
      entry.saved.release();
      entry.saved = null;
      setKey.accept(entry.patientId);
      state.clear();
    }
    return entry.session;
  }

  private void close(Entry entry, PatientSession session) throws IOException {
    wakeMillis[entry.place] = session.wakeMillis();
    if (session.wakeMillis() == NEVER) {
      if (!session.isEmpty()) {
        put(entry, new SavedSession(StateIo.save(session)));
      }
      remove(entry);
    }
  }

  /** Brings keyed state up to date, for a checkpoint that is about to take it. */
  void store() throws IOException {
    for (Entry entry : entries) {
      if (entry.session != null && entry.saved == null) {
        entry.saved = new SavedSession(entry.session);
        put(entry, entry.saved);
      }
      if (entry.saved != null) {
        entry.saved.awaitWrite();
      }
    }
  }

  private void put(Entry entry, SavedSession saved) throws IOException {
    setKey.accept(entry.patientId);
    state.update(saved);
  }

  private void remove(Entry entry) {
    byId.remove(entry.patientId);
    Entry last = entries.remove(entries.size() - 1);
    if (entry.place < entries.size()) {
      wakeMillis[entry.place] = wakeMillis[last.place];
      last.place = entry.place;
      entries.set(last.place, last);
    }
  }
}
