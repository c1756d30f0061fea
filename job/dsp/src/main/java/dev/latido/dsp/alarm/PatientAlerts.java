package dev.latido.dsp.alarm;

import dev.latido.dsp.history.History;
import dev.latido.dsp.history.SignalFrames;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The life cycles of one patient's alerts, by type, and the profile that may mute them. */
final class PatientAlerts implements Stateful {
  /** An alert with no rule, such as that of a failure, ends this long after it last held. */
  private static final double UNRULED_CLEAR_SECONDS = 30;

  private static final AlertSpec ANY = AlertType.OTHER.spec();

  private final RuleSet rules;

  /** By the place of its rule; null until its condition first holds. */
  private final @Nullable AlertLifeCycle[] ruled;

  /** Those of failures, and those whose rule has been taken away while they were open. */
  private final Map<String, AlertLifeCycle> unruled = new TreeMap<>();

  private final Set<AlertType> explained = EnumSet.noneOf(AlertType.class);
  private AlarmProfile profile = AlarmProfile.NONE;

  PatientAlerts(RuleSet rules) {
    this.rules = rules;
    ruled = new AlertLifeCycle[rules.size()];
  }

  AlarmProfile profile() {
    return profile;
  }

  void apply(AlarmProfile newProfile) {
    for (Limit limit : Limit.values()) {
      AlertLifeCycle alert = ruled[rules.placeOf(limit.alertType().name())];
      if (alert != null
          && profile.limit(limit, rules.settings()) != newProfile.limit(limit, rules.settings())) {
        alert.noteLimitChange();
      }
    }
    profile = newProfile;
  }

  boolean isOpen(String type) {
    int place = rules.placeOf(type);
    return isOpen(place < 0 ? unruled.get(type) : ruled[place]);
  }

  boolean isOpen(int place) {
    return isOpen(ruled[place]);
  }

  private static boolean isOpen(@Nullable AlertLifeCycle alert) {
    return alert != null && alert.isOpen();
  }

  /** Takes a rule's finding. An alert that it raises gets its waves from {@code history}. */
  void update(
      int place, Finding finding, double now, @Nullable History history, Consumer<Result> out) {
    AlertLifeCycle alert = finding instanceof Finding.Present ? lifeCycle(place) : ruled[place];
    if (alert == null || explained.contains(AlertType.named(alert.spec().name()))) {
      return;
    }
    // A rule that has just failed knows too little to call an alert off.
    if (alert.isOpen() && isFailing(alert.spec().name())) {
      alert.obeyMute(now, new Circumstances(history), out);
    } else {
      alert.update(finding, now, new Circumstances(history), out);
    }
  }

  /** Raises or prolongs the alert that says that a part of the analysis fails. */
  void noteFailure(String part, double now, Consumer<Result> out) {
    unruled(AlertSpec.notWatched(part))
        .update(new Finding.Present(now, Evidence.NONE), now, new Circumstances(null), out);
  }

  /** Whether a part of the analysis has failed lately. */
  boolean isFailing(String part) {
    return !unruled.isEmpty() && unruled.containsKey(AlertSpec.notWatched(part).name());
  }

  /** Lets the alerts without a rule run out. */
  void age(double now, Consumer<Result> out) {
    if (!unruled.isEmpty()) {
      // One that is muted is never open, and is kept so that its failure is reported only once.
      unruled.values().forEach(alert -> alert.lapse(now, new Circumstances(null), out));
      unruled.values().removeIf(AlertLifeCycle::isIdle);
    }
  }

  void explain(Set<AlertType> types, double now, Consumer<Result> out) {
    explained.clear();
    explained.addAll(types);
    explained.forEach(
        type -> lifeCycle(rules.placeOf(type.name())).end(Ending.Reason.SIGNAL_LOST, now, out));
  }

  void endPhysiological(boolean builtInOnly, double now, Consumer<Result> out) {
    all().stream()
        .filter(alert -> alert.spec().kind() == AlertType.Kind.PHYSIOLOGICAL)
        .filter(alert -> !builtInOnly || AlertType.named(alert.spec().name()) != AlertType.OTHER)
        .forEach(alert -> alert.end(Ending.Reason.SIGNAL_LOST, now, out));
  }

  /** Clears every open alert. */
  void endAll(Ending.Reason reason, double now, Consumer<Result> out) {
    all().forEach(alert -> alert.end(reason, now, out));
    unruled.clear();
  }

  AlertLifeCycle lifeCycle(int place) {
    AlertLifeCycle alert = ruled[place];
    if (alert == null) {
      RuleDefinition rule = rules.get(place);
      alert = new AlertLifeCycle(rule.alert(), rule.raiseAfterSeconds(), rule.clearAfterSeconds());
      ruled[place] = alert;
    }
    return alert;
  }

  private AlertLifeCycle unruled(AlertSpec spec) {
    return unruled.computeIfAbsent(
        spec.name(), name -> new AlertLifeCycle(spec, 0, UNRULED_CLEAR_SECONDS));
  }

  private List<AlertLifeCycle> all() {
    List<AlertLifeCycle> all = new ArrayList<>();
    for (AlertLifeCycle alert : ruled) {
      if (alert != null) {
        all.add(alert);
      }
    }
    all.addAll(unruled.values());
    return all;
  }

  @Override
  public void transfer(StateIo io) {
    profile = profile.transfer(io);
    io.items(explained, AlertType.OTHER, (type, to) -> to.choice(type));
    List<AlertLifeCycle> saved = all();
    int count = io.i32(saved.size());
    for (int i = 0; i < count; i++) {
      AlertSpec spec = (io.isRestoring() ? ANY : saved.get(i).spec()).transfer(io);
      int place = rules.placeOf(spec.name());
      (place < 0 ? unruled(spec) : lifeCycle(place)).transfer(io);
    }
  }

  private final class Circumstances implements AlertLifeCycle.Circumstances {
    private final @Nullable History history;

    Circumstances(@Nullable History history) {
      this.history = history;
    }

    @Override
    public boolean isMuted(String type, double seconds) {
      return profile.mutes(type, seconds);
    }

    @Override
    public boolean hasSignalAlertFor(AlertType type) {
      boolean ofEcg =
          anyOpen(
              AlertType.ECG_SENSOR_OFF, AlertType.ECG_POOR_SIGNAL, AlertType.ECG_STREAM_STOPPED);
      boolean ofPpg =
          anyOpen(
              AlertType.PPG_SENSOR_OFF, AlertType.PPG_POOR_SIGNAL, AlertType.PPG_STREAM_STOPPED);
      return switch (type) {
        case VENTRICULAR_TACHYCARDIA, VENTRICULAR_FIBRILLATION -> ofEcg;
        case SPO2_LOW -> ofPpg || anyOpen(AlertType.OXIMETER_STREAM_STOPPED);
        case OTHER -> ofEcg || ofPpg || anyOpen(AlertType.ACCELEROMETER_STREAM_STOPPED);
        default -> ofEcg || ofPpg;
      };
    }

    private boolean anyOpen(AlertType... types) {
      return Arrays.stream(types).anyMatch(type -> isOpen(type.name()) || explained.contains(type));
    }

    @Override
    public Evidence withWaveforms(Evidence evidence) {
      return history == null
          ? evidence
          : evidence.with(
              Evidence.Waveform.of(history.ecg(), SignalFrames.WAVE_SECONDS),
              Evidence.Waveform.of(history.ppg(), SignalFrames.WAVE_SECONDS));
    }
  }
}
