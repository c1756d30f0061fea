package dev.latido.dsp.alarm;

import static java.util.Objects.requireNonNull;

import dev.latido.dsp.history.History;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StageFailure;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.dsp.vitals.Vitals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Judges every rule for one patient, and raises and clears their {@link Alert}s. A rule that throws
 * is built afresh; its own alert and the other rules go on. Times are on the patient's timeline.
 */
public final class PatientAlarms implements Stateful {
  private final RuleSet ruleSet;
  private final PatientAlerts alerts;

  /** By their places in the set; null until one is needed, and after it has failed. */
  private final @Nullable Rule[] rules;

  /** The rules whose saved state could not be read, for the next tick to report. */
  private final List<StageFailure> unrestored = new ArrayList<>();

  private final CueQueue cues = new CueQueue();
  private HeartSignal ecg = HeartSignal.ofEcg();
  private HeartSignal ppg = HeartSignal.ofPpg();
  private Exertion exertion = new Exertion();

  /** With the built-in rules alone. */
  public PatientAlarms(AlarmSettings settings) {
    this(new RuleSet(settings, List.of()));
  }

  public PatientAlarms(RuleSet ruleSet) {
    this.ruleSet = ruleSet;
    alerts = new PatientAlerts(ruleSet);
    rules = new Rule[ruleSet.size()];
  }

  /** Keeps a cue for the tick that reaches its time. */
  public void hear(Cue cue) {
    cues.add(cue);
  }

  public boolean hasCueAfter(double seconds) {
    return cues.hasAnyAfter(seconds);
  }

  /** Judges every rule. {@code vitals} is given on the ticks that have them. */
  public void tick(History history, @Nullable Vitals vitals, Consumer<Result> out) {
    double now = history.nowSeconds();
    while (!unrestored.isEmpty()) {
      StageFailure failure = unrestored.remove(0);
      failed(new StageFailure(now, failure.part(), failure.cause()), out);
    }
    ecg.observe(history);
    ppg.observe(history);
    RuleContext context =
        new RuleContext(
            history, vitals, ecg, ppg, exertion, ruleSet.settings(), alerts, cues.takeUpTo(now));
    exertion.observe(context);
    for (int place = 0; place < rules.length; place++) {
      alerts.update(place, judge(place, context, out), now, history, out);
    }
    alerts.age(now, out);
  }

  private Finding judge(int place, RuleContext context, Consumer<Result> out) {
    try {
      return requireNonNull(
          rule(place).judge(context, alerts.isOpen(place)), "the finding is null");
    } catch (Throwable e) {
      rules[place] = null;
      failed(StageFailure.of(context.now(), ruleSet.get(place).alert().name(), e), out);
      return Finding.UNKNOWN;
    }
  }

  private Rule rule(int place) {
    Rule rule = rules[place];
    if (rule == null) {
      rule = ruleSet.get(place).rule().get();
      rules[place] = rule;
    }
    return rule;
  }

  /**
   * Raises the technical alert that says what is not being watched. The failure itself is passed on
   * only if it is that part's first in a while.
   */
  public void failed(StageFailure failure, Consumer<Result> out) {
    boolean known = alerts.isFailing(failure.part());
    alerts.noteFailure(failure.part(), failure.timeSeconds(), out);
    if (!known) {
      out.accept(failure);
    }
  }

  /** Says whether all streams have stopped. Other open alerts stay open through a silence. */
  public void deviceSilent(boolean silent, double timeSeconds, Consumer<Result> out) {
    report(AlertType.DEVICE_SILENT, silent, Evidence.NONE, timeSeconds, out);
  }

  /** Notes a jump of a device's clock. Jumps that follow each other closely make one alert. */
  public void clockJump(double jumpSeconds, double timeSeconds, Consumer<Result> out) {
    report(AlertType.CLOCK_JUMP, true, seconds(jumpSeconds), timeSeconds, out);
  }

  /** Says whether a device's clock is far from the true time. */
  public void wrongClock(
      boolean wrong, double offsetSeconds, double timeSeconds, Consumer<Result> out) {
    report(AlertType.WRONG_CLOCK, wrong, seconds(offsetSeconds), timeSeconds, out);
  }

  /** Takes the verdict of a late-potential study; one that was not assessable is no verdict. */
  public void latePotentials(
      boolean positive, Evidence evidence, double timeSeconds, Consumer<Result> out) {
    report(AlertType.LATE_POTENTIALS, positive, evidence, timeSeconds, out);
  }

  /**
   * Puts a profile in force from the next tick.
   *
   * @throws IllegalArgumentException if its limits cross those of the settings; the old one stays
   */
  public void apply(AlarmProfile newProfile) {
    newProfile.checkAgainst(ruleSet.settings());
    alerts.apply(newProfile);
  }

  /** Ends these alerts and holds them back, because a device's own word explains their cause. */
  public void explain(Set<AlertType> types, double timeSeconds, Consumer<Result> out) {
    alerts.explain(types, timeSeconds, out);
  }

  /**
   * Clears the alerts about the patient's body, whose heart no device shows.
   *
   * @param builtInOnly whether an extension's stay, since they may rest on an accelerometer that is
   *     still worn
   */
  public void endPhysiological(boolean builtInOnly, double timeSeconds, Consumer<Result> out) {
    alerts.endPhysiological(builtInOnly, timeSeconds, out);
  }

  /** Clears every open alert, and forgets which streams the patient has had. */
  public void discharge(double timeSeconds, Consumer<Result> out) {
    endAll(Ending.Reason.DISCHARGED, timeSeconds, out);
  }

  /** The same for any reason. */
  public void endAll(Ending.Reason reason, double timeSeconds, Consumer<Result> out) {
    alerts.endAll(reason, timeSeconds, out);
    Arrays.fill(rules, null);
    cues.clear();
    ecg = HeartSignal.ofEcg();
    ppg = HeartSignal.ofPpg();
    exertion = new Exertion();
  }

  public AlarmProfile profile() {
    return alerts.profile();
  }

  public double spo2LimitPercent() {
    return alerts.profile().limit(Limit.SPO2_LOW_PERCENT, ruleSet.settings());
  }

  public boolean isOpen(AlertType type) {
    return alerts.isOpen(type.name());
  }

  private static Evidence seconds(double value) {
    return Evidence.of(value, Double.NaN, "s", Double.NaN);
  }

  /** Says whether a condition holds that is judged outside the ticks. */
  public void report(
      AlertType type, boolean holds, Evidence evidence, double timeSeconds, Consumer<Result> out) {
    Finding finding = holds ? new Finding.Present(timeSeconds, evidence) : Finding.ABSENT;
    int place = ruleSet.placeOf(type.name());
    if (rule(place) instanceof ReportedRule rule) {
      rule.report(finding);
    }
    alerts.update(place, finding, timeSeconds, null, out);
  }

  @Override
  public void transfer(StateIo io) {
    if (io.version() == 1) {
      restoreFirstLayout(io);
      return;
    }
    alerts.transfer(io);
    ecg.transfer(io);
    ppg.transfer(io);
    exertion.transfer(io);
    cues.transfer(io);
    io.sections(
        ruleSet.names(),
        name -> {
          int place = ruleSet.placeOf(name);
          return place < 0 ? null : io.isRestoring() ? rule(place) : rules[place];
        },
        (name, cause) -> {
          rules[ruleSet.placeOf(name)] = null;
          unrestored.add(new StageFailure(0, name, cause));
        });
  }

  /** It has each rule with its alert, in the order of {@link AlertType}. */
  private void restoreFirstLayout(StateIo io) {
    alerts.apply(AlarmProfile.NONE.transfer(io));
    ecg.transfer(io);
    ppg.transfer(io);
    for (AlertType type : Arrays.copyOf(AlertType.values(), io.i32(0))) {
      int place = ruleSet.placeOf(type.name());
      io.versioned(rule(place));
      if (io.bool(false)) {
        alerts.lifeCycle(place).transfer(io);
      }
    }
  }
}
