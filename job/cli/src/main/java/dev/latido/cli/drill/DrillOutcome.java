package dev.latido.cli.drill;

import dev.latido.cli.health.JobHealth;
import dev.latido.dsp.settings.SettingValues;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntPredicate;

/** What came of a random drill, against what the simulated hearts did. */
final class DrillOutcome {
  /** One fault, from before it began until it was mended, in seconds of the fleet. */
  record Dealt(
      Fault fault, double fromSeconds, double toSeconds, IntPredicate hit, JobHealth.State shown) {}

  static final double LONGEST_DELAY_SECONDS = 3;

  /** An alert that is due this soon after a fault was mended is still counted with it. */
  private static final double AFTERMATH_SECONDS = 4;

  private static final double ASYSTOLE_SECONDS = 4;
  private static final double SAME_BEAT_SECONDS = 0.1;

  private final List<Dealt> faults;
  private final Map<Fault, DoubleSummaryStatistics> delays = new EnumMap<>(Fault.class);
  private final List<String> findings = new ArrayList<>();
  private long pauses;
  private long missedPauses;
  private long doubledPauses;
  private long falseSilences;
  private long beats;
  private long lostBeats;
  private long doubledBeats;

  DrillOutcome(List<Dealt> faults) {
    this.faults = faults;
  }

  /** Takes in one patient's alerts and committed beats, up to {@code endSeconds}. */
  void add(
      int patient,
      PausingFleet fleet,
      List<AlertListener.Seen> seen,
      double[] beatSeconds,
      double endSeconds) {
    falseSilences +=
        seen.stream()
            .map(AlertListener.Seen::alert)
            .filter(
                alert ->
                    alert.getType().matches("DEVICE_SILENT|.*_STREAM_STOPPED")
                        && fleet.secondsAt(alert.getTime()) < endSeconds)
            .count();
    for (double at = PausingFleet.firstPauseSeconds(patient);
        at + PausingFleet.PAUSE_SECONDS < endSeconds;
        at += PausingFleet.PERIOD_SECONDS) {
      double start = at;
      List<AlertListener.Seen> calls =
          seen.stream()
              .filter(
                  one ->
                      one.alert().getType().equals("ASYSTOLE")
                          && Math.abs(fleet.secondsAt(one.alert().getTime()) - start - 5) < 5)
              .toList();
      pauses++;
      missedPauses += calls.isEmpty() ? 1 : 0;
      doubledPauses += calls.size() > 1 ? 1 : 0;
      if (calls.size() != 1) {
        note(patient, start, calls.size() + " alerts for one pause");
      }
      // The chunk that completes the definition is sent at its end.
      calls.stream()
          .findAny()
          .ifPresent(
              call ->
                  time(
                      patient,
                      Math.ceil(fleet.secondsAt(call.alert().getOnset()) + ASYSTOLE_SECONDS),
                      fleet.secondsAt(call.time())));
    }
    Arrays.sort(beatSeconds);
    for (double truth : PausingFleet.scenarioOf(patient).start().beatTimes(1, endSeconds)) {
      int at = Arrays.binarySearch(beatSeconds, truth - SAME_BEAT_SECONDS);
      long found =
          Arrays.stream(beatSeconds, at < 0 ? -at - 1 : at, beatSeconds.length)
              .takeWhile(one -> one < truth + SAME_BEAT_SECONDS)
              .count();
      beats++;
      lostBeats += found == 0 ? 1 : 0;
      doubledBeats += found > 1 ? 1 : 0;
    }
  }

  private void time(int patient, double dueSeconds, double seenSeconds) {
    List<Dealt> during =
        faults.stream()
            .filter(
                one ->
                    dueSeconds > one.fromSeconds - LONGEST_DELAY_SECONDS
                        && dueSeconds < one.toSeconds + AFTERMATH_SECONDS)
            .toList();
    if (!during.isEmpty() && during.stream().noneMatch(one -> one.hit.test(patient))) {
      Dealt blamed =
          during.stream()
              .filter(one -> dueSeconds < one.toSeconds)
              .findFirst()
              .orElse(during.get(0));
      delays
          .computeIfAbsent(blamed.fault, any -> new DoubleSummaryStatistics())
          .accept(seenSeconds - dueSeconds);
      if (seenSeconds - dueSeconds > LONGEST_DELAY_SECONDS) {
        note(
            patient,
            dueSeconds,
            String.format(Locale.ROOT, "%.2f s late", seenSeconds - dueSeconds));
      }
    }
  }

  private void note(int patient, double seconds, String what) {
    String fault =
        faults.stream()
            .filter(one -> one.fromSeconds < seconds + PausingFleet.PAUSE_SECONDS)
            .reduce((a, b) -> b)
            .map(
                one ->
                    String.format(
                        Locale.ROOT,
                        "%s from %.0f to %.0f s",
                        SettingValues.spelling(one.fault),
                        one.fromSeconds,
                        one.toSeconds))
            .orElse("no fault");
    findings.add(
        String.format(
            Locale.ROOT,
            "%s at %.0f s: %s (%s)",
            PausingFleet.idOf(patient),
            seconds,
            what,
            fault));
  }

  /** Whether no emergency was lost or doubled, no beat was doubled, and no silence was false. */
  boolean isWhole() {
    return pauses > 0 && missedPauses + doubledPauses + doubledBeats + falseSilences == 0;
  }

  boolean isOnTime() {
    return delays.values().stream().allMatch(ofFault -> ofFault.getMax() <= LONGEST_DELAY_SECONDS);
  }

  void print(PrintWriter out) {
    out.printf(
        "%-20s %6s %14s %17s %14s%n",
        "Fault", "Dealt", "In heartbeat", "Others' alerts", "Longest delay");
    for (Fault fault : Fault.values()) {
      List<Dealt> own = faults.stream().filter(one -> one.fault == fault).toList();
      DoubleSummaryStatistics timed = delays.getOrDefault(fault, new DoubleSummaryStatistics());
      out.printf(
          Locale.ROOT,
          "%-20s %6d %14d %17d %14s%n",
          SettingValues.spelling(fault),
          own.size(),
          own.stream().filter(one -> one.shown != JobHealth.State.WELL).count(),
          timed.getCount(),
          timed.getCount() == 0 ? "" : String.format(Locale.ROOT, "%.2f s", timed.getMax()));
    }
    out.printf(
        "Asystoles: %d, of which %d were lost and %d doubled.%n",
        pauses, missedPauses, doubledPauses);
    out.printf(
        "Beats: %d, of which %d were lost and %d doubled.%n", beats, lostBeats, doubledBeats);
    out.printf("False silences: %d.%n", falseSilences);
    findings.stream().limit(30).forEach(out::println);
  }
}
