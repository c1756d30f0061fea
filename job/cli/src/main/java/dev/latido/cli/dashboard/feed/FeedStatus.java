package dev.latido.cli.dashboard.feed;

import java.util.Comparator;
import java.util.List;

/**
 * How far what has been read can be trusted.
 *
 * @param problem why the broker is lost; otherwise empty
 * @param unreadable how many of the job's records could not be decoded
 */
public record FeedStatus(State state, String problem, long unreadable) {
  /** From the best to the worst. */
  public enum State {
    LIVE,
    CATCHING_UP,
    LOST
  }

  /** The worst state of several feeds, with all their unreadable records. */
  public static FeedStatus worst(List<FeedStatus> all) {
    FeedStatus worst = all.stream().max(Comparator.comparing(FeedStatus::state)).orElseThrow();
    long unreadable = all.stream().mapToLong(FeedStatus::unreadable).sum();
    return new FeedStatus(worst.state, worst.problem, unreadable);
  }
}
