package dev.latido.cli.latepotential;

import dev.latido.cli.sheet.Sheet;
import dev.latido.connectors.recording.Waveform;
import dev.latido.dsp.latepotential.AveragedBeat;
import dev.latido.dsp.latepotential.LatePotentialStudy;
import dev.latido.dsp.latepotential.LatePotentialStudy.Filter;
import dev.latido.dsp.latepotential.LatePotentialStudy.Verdict;
import dev.latido.simulator.LatePotentialGroup;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.SimulatedSignal;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Simulates and studies the thesis's six groups. */
final class SimulatedGroups {
  private static final RemainingNoise UNKNOWN =
      new RemainingNoise(Double.NaN, Double.NaN, Double.NaN);

  /** Without noise, a few beats give the true shape. */
  private static final double NOISELESS_SECONDS = 9;

  private record Member(Subject subject, RemainingNoise noise) {}

  private final Examination examination;
  private final long seed;
  private final List<Subject> subjects = new ArrayList<>();
  private final Map<String, Boolean> labels = new HashMap<>();
  private final Sheet sheet =
      new Sheet(
          "group",
          "subjects",
          "simson_positive",
          "fir_positive",
          "beat_to_beat_positive",
          "beats",
          "noise_uv",
          "remaining_variance_uv2",
          "remaining_bias_uv",
          "snr_db");

  SimulatedGroups(Examination examination, long seed, int size, PrintWriter progress) {
    this.examination = examination;
    this.seed = seed;

    for (LatePotentialGroup group : LatePotentialGroup.values()) {
      progress.println("Simulating group " + group.label());
      progress.flush();
      add(group, IntStream.range(0, size).parallel().mapToObj(i -> member(group, i)).toList());
    }
  }

  List<Subject> subjects() {
    return subjects;
  }

  Map<String, Boolean> labels() {
    return labels;
  }

  /** A row for each group, with counts and means. */
  Sheet sheet() {
    return sheet;
  }

  private Member member(LatePotentialGroup group, int index) {
    String id = String.format(Locale.ROOT, "%s-%02d", group.label(), index + 1);
    Subject subject = examine(id, group.member(seed, index), LatePotentialGroup.SECONDS);
    AveragedBeat noisy = subject.average();
    AveragedBeat pure = examine(id, group.withoutNoise(seed, index), NOISELESS_SECONDS).average();
    if (noisy == null || pure == null || noisy.beats() == 0 || pure.beats() == 0) {
      return new Member(subject, UNKNOWN);
    }
    return new Member(
        subject, RemainingNoise.of(noisy, pure, examination.latePotentials().simsonCutoffHz()));
  }

  private Subject examine(String id, Scenario scenario, double seconds) {
    SimulatedSignal ecg = scenario.start().ecg();
    return examination
        .of(id, new Waveform(ecg.rateHz(), ecg.labels(), ecg.until(seconds)))
        .orElseThrow();
  }

  private void add(LatePotentialGroup group, List<Member> members) {
    for (Member member : members) {
      subjects.add(member.subject);
      labels.put(member.subject.patientId(), group.hasLatePotential());
    }
    sheet.add(
        group.label(),
        members.size(),
        count(members, Filter.SIMSON, row -> row.verdict() == Verdict.POSITIVE),
        count(members, Filter.FIR, row -> row.verdict() == Verdict.POSITIVE),
        count(members, Filter.SIMSON, LatePotentialStudy::beatToBeatPositive),
        mean(members, member -> member.subject.last(Filter.SIMSON).beats()),
        mean(members, member -> member.subject.last(Filter.SIMSON).noiseMicrovolts()),
        mean(members, member -> member.noise.varianceMicrovolts2()),
        mean(members, member -> member.noise.biasMicrovolts()),
        mean(members, member -> member.noise.snrDb()));
  }

  private static long count(
      List<Member> members, Filter filter, Predicate<LatePotentialStudy> test) {
    return members.stream().map(member -> member.subject.last(filter)).filter(test).count();
  }

  private static double mean(List<Member> members, ToDoubleFunction<Member> value) {
    return members.stream().mapToDouble(value).average().orElseThrow();
  }
}
