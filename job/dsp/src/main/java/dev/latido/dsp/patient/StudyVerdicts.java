package dev.latido.dsp.patient;

import dev.latido.dsp.alarm.Evidence;
import dev.latido.dsp.alarm.PatientAlarms;
import dev.latido.dsp.latepotential.LatePotentialSettings;
import dev.latido.dsp.latepotential.LatePotentialStudy;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Holds Simson's late-potential verdicts until the ticks reach them, then tells the alarms. */
final class StudyVerdicts implements Stateful {
  private record Verdict(double timeSeconds, boolean positive, int criteriaMet) {}

  private final LatePotentialSettings settings;
  private final List<Verdict> waiting = new ArrayList<>();

  StudyVerdicts(LatePotentialSettings settings) {
    this.settings = settings;
  }

  void add(LatePotentialStudy study) {
    if (study.filter() == LatePotentialStudy.Filter.SIMSON
        && study.verdict() != LatePotentialStudy.Verdict.NOT_ASSESSABLE) {
      boolean positive = study.verdict() == LatePotentialStudy.Verdict.POSITIVE;
      waiting.add(new Verdict(study.timeSeconds(), positive, study.criteriaMet()));
    }
  }

  void report(double beforeSeconds, double nowSeconds, PatientAlarms alarms, Consumer<Result> out) {
    while (!waiting.isEmpty() && waiting.get(0).timeSeconds < beforeSeconds) {
      Verdict verdict = waiting.remove(0);
      Evidence evidence =
          Evidence.of(verdict.criteriaMet, settings.criteriaNeeded(), "{criteria}", Double.NaN);
      alarms.latePotentials(verdict.positive, evidence, nowSeconds, out);
    }
  }

  @Override
  public void transfer(StateIo io) {
    io.items(
        waiting,
        new Verdict(0, false, 0),
        (v, to) -> new Verdict(to.f64(v.timeSeconds), to.bool(v.positive), to.i32(v.criteriaMet)));
  }
}
