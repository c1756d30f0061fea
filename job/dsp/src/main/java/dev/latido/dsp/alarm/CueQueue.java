package dev.latido.dsp.alarm;

import dev.latido.dsp.history.Recent;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The cues that wait for their tick, since a stream may run ahead of the patient's time. */
final class CueQueue implements Stateful {
  /** Bounds the state when the patient's time stands still. The oldest give way. */
  private static final int MOST_KEPT = 1024;

  private static final Cue BLANK = new Cue(0, "", new double[0]);

  /** The same whichever measure was fed first. */
  private static final Comparator<Cue> ORDER =
      Comparator.comparingDouble(Cue::timeSeconds).thenComparing(Cue::name);

  private final List<Cue> waiting = new ArrayList<>();

  void add(Cue cue) {
    int place = waiting.size();
    while (place > 0 && ORDER.compare(waiting.get(place - 1), cue) > 0) {
      place--;
    }
    waiting.add(place, cue);
    if (waiting.size() > MOST_KEPT) {
      waiting.remove(0);
    }
  }

  List<Cue> takeUpTo(double seconds) {
    int due = 0;
    while (due < waiting.size()
        && waiting.get(due).timeSeconds() <= seconds + Recent.SAME_TIME_SECONDS) {
      due++;
    }
    if (due == 0) {
      return List.of();
    }
    List<Cue> taken = List.copyOf(waiting.subList(0, due));
    waiting.subList(0, due).clear();
    return taken;
  }

  boolean hasAnyAfter(double seconds) {
    return !waiting.isEmpty()
        && waiting.get(waiting.size() - 1).timeSeconds() > seconds + Recent.SAME_TIME_SECONDS;
  }

  void clear() {
    waiting.clear();
  }

  @Override
  public void transfer(StateIo io) {
    io.items(waiting, BLANK, Cue::transfer);
  }
}
