package dev.latido.simulator;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A scenario's episodes of some kinds, for looking up by time. */
final class Episodes {
  private final Episode[] episodes;

  Episodes(Scenario scenario, Episode.Kind... kinds) {
    List<Episode.Kind> wanted = List.of(kinds);
    episodes =
        scenario.episodes().stream().filter(e -> wanted.contains(e.kind())).toArray(Episode[]::new);
  }

  Episode[] all() {
    return episodes;
  }

  boolean isEmpty() {
    return episodes.length == 0;
  }

  @Nullable Episode activeAt(double seconds) {
    for (int i = episodes.length - 1; i >= 0; i--) {
      if (episodes[i].isActive(seconds)) {
        return episodes[i];
      }
    }
    return null;
  }

  /** Moves {@code resting} towards each episode's value, as far as that episode has taken hold. */
  double blend(double resting, double seconds) {
    double level = resting;
    for (Episode episode : episodes) {
      level += (episode.value() - level) * episode.strength(seconds);
    }
    return level;
  }
}
