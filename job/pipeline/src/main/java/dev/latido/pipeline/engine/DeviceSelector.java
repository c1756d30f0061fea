package dev.latido.pipeline.engine;

import dev.latido.dsp.pairing.Pairing;
import dev.latido.pipeline.order.DeviceStream;
import dev.latido.pipeline.order.Notice;
import dev.latido.pipeline.order.PatientStreams;
import dev.latido.schema.Modality;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/**
 * Chooses which device each modality is taken from, which gives the SpO2, and which accelerometer
 * cleans each PPG. It acts at deadlines only, so every replay chooses alike.
 */
record DeviceSelector(StreamSet streams, DeviceStates states, long waitMillis) {
  /** A stream must score this much more than the one that is followed to take over. */
  private static final double MARGIN = 0.25;

  /** An ECG that has been flat or missing for this long gives way to any that is not. */
  private static final double DEAD_SECONDS = 3;

  /** Left out at a handover, since the offset of two clocks is known no better than this. */
  private static final double GUARD_SECONDS = 1;

  void choose(long nowMillis, Consumer<Notice> notices) {
    for (Modality modality : Modality.values()) {
      List<AnalysedStream> all = streams.of(modality);
      List<AnalysedStream> running = all.stream().filter(one -> one.order().isRunning()).toList();
      all.forEach(one -> one.contest(running.size() > 1 && running.contains(one)));
      AnalysedStream current = streams.followed(modality);
      running.stream()
          .filter(one -> one != current && !states.isOff(one.order()))
          .filter(
              one -> hasGone(current, one, nowMillis) || (isAwaited(one) && isBetter(one, current)))
          .max(Comparator.comparingDouble(one -> isBesideThePulse(one) ? 2 : one.score().heart()))
          .ifPresent(next -> handOver(current, next, notices));
      boolean taken = streams.followed(modality).order().isRunning();
      all.forEach(one -> one.order().setReplaced(taken && !one.isFollowed()));
    }
    chooseOximeter();
    streams.linkAccelerometers();
  }

  private boolean hasGone(AnalysedStream current, AnalysedStream next, long nowMillis) {
    DeviceStream order = current.order();
    boolean passed =
        next.order().arrivalSecondsOf(next.order().headSeconds())
                > order.arrivalSecondsOf(order.headSeconds())
            && nowMillis < next.order().dueMillis() + 2 * waitMillis;
    if (!order.isRunning()) {
      return passed || !current.feeder().isActive();
    }
    return states.isOff(order)
        || (passed && nowMillis >= order.dueMillis() + waitMillis)
        || (isAwaited(next) && !isAwaited(current));
  }

  private static boolean isAwaited(AnalysedStream stream) {
    return stream.order().role() == PatientStreams.Role.AWAITED;
  }

  private boolean isBetter(AnalysedStream next, AnalysedStream current) {
    if (next.is(Modality.ACCELEROMETER)) {
      return isBesideThePulse(next) && !isBesideThePulse(current);
    }
    SignalScore theirs = next.score();
    SignalScore ours = current.score();
    if (next.is(Modality.ECG)
        && ours.deadSeconds() >= DEAD_SECONDS
        && theirs.deadSeconds() == 0
        && theirs.frameSeconds() > ours.frameSeconds() - DEAD_SECONDS) {
      return true;
    }
    // A stream that merely trails the other has yet to show the arrest that lowers that one's
    // score.
    double beatsAgoSeconds =
        current.order().arrivalSecondsOf(ours.frameSeconds())
            - next.order().arrivalSecondsOf(theirs.goodBeatSeconds());
    return theirs.heart() > ours.heart() + MARGIN
        && beatsAgoSeconds < SignalScore.LONGEST_INTERVAL_SECONDS;
  }

  /** The rules ask whether the PPG was moved, so motion is taken from its device if it can be. */
  private boolean isBesideThePulse(AnalysedStream stream) {
    AnalysedStream ppg = streams.followed(Modality.PPG);
    return ppg.order().isRunning() && ppg.accelerometer() == stream;
  }

  private static void handOver(
      AnalysedStream current, AnalysedStream next, Consumer<Notice> notices) {
    double aheadSeconds = current.order().arrivalSecondsOf(0) - next.order().arrivalSecondsOf(0);
    double seconds =
        current.givenUpToSeconds()
            + GUARD_SECONDS
            + Math.max(0, Math.min(Pairing.CLOCK_OFFSET_SECONDS, aheadSeconds));
    next.takeOver(current, seconds);
    if (next.feeder().isRunning()) {
      next.order()
          .introduction(
              Math.max(seconds, next.feeder().reportedSeconds()), next.feeder().epochMicros())
          .forEach(notices);
    }
  }

  private void chooseOximeter() {
    List<AnalysedStream> all = streams.of(Modality.PPG);
    AnalysedStream best =
        all.stream()
            .filter(
                one ->
                    one.order().isRunning()
                        && !states.isOff(one.order())
                        && one.score().oxygen() >= 0)
            .max(
                Comparator.comparingDouble(
                    one -> one.score().oxygen() + (one.givesOxygen() ? MARGIN : 0)))
            .orElse(null);
    all.forEach(one -> one.giveOxygen(one == best));
  }
}
