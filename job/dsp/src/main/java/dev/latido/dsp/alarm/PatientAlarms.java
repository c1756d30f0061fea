package dev.latido.dsp.alarm;

import dev.latido.dsp.history.History;
import dev.latido.dsp.history.SignalFrames;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.dsp.vitals.Vitals;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Raises and clears all {@link Alert}s of one patient. Times are on the patient's timeline. */
public final class PatientAlarms implements Stateful {
  private static final AlertType[] TYPES = AlertType.values();
  private static final int FIBRILLATION = AlertType.VENTRICULAR_FIBRILLATION.ordinal();

  private final AlarmSettings settings;
  private final Rule[] rules = new Rule[TYPES.length];

  /** Null until its condition first holds. */
  private final @Nullable AlertLifeCycle[] episodes = new AlertLifeCycle[TYPES.length];

  // A bit for each episode, so that a quiet tick touches none of them.
  private long open;
  private long busy;

  // A bit for each rule that is asked even while its episode is idle. A limit can only be crossed
  // on a tick with vitals, and a reported condition begins with its report.
  private long everyTick;
  private long withVitals;

  private HeartSignal ecg = HeartSignal.ofEcg();
  private HeartSignal ppg = HeartSignal.ofPpg();
  private AlarmProfile profile = AlarmProfile.NONE;

  public PatientAlarms(AlarmSettings settings) {
    this.settings = settings;
    for (int i = 0; i < TYPES.length; i++) {
      rules[i] = Alarm.of(TYPES[i], settings).rule();
      if (rules[i] instanceof VitalLimitRule) {
        withVitals |= 1L << i;
      } else if (!(rules[i] instanceof ReportedRule)) {
        everyTick |= 1L << i;
      }
    }
  }

  /** Judges every rule. {@code vitals} is given on the ticks that have them. */
  public void tick(History history, @Nullable Vitals vitals, Consumer<Result> out) {
    ecg.observe(history);
    ppg.observe(history);
    RuleContext context =
        new RuleContext(history, vitals, ecg, ppg, settings, profile, this::isOpen);
    Patient patient = new Patient(history);
    // Fibrillation goes first, since it explains what would otherwise be called asystole.
    judge(FIBRILLATION, context, patient, out);
    long due = busy | everyTick | (vitals == null ? 0 : withVitals);
    for (due &= ~(1L << FIBRILLATION); due != 0; due &= due - 1) {
      judge(Long.numberOfTrailingZeros(due), context, patient, out);
    }
  }

  private void judge(int i, RuleContext context, Patient patient, Consumer<Result> out) {
    Finding finding = rules[i].judge(context, (open >> i & 1) != 0);
    update(i, finding, context.now(), patient, out);
  }

  private void update(int i, Finding finding, double now, Patient patient, Consumer<Result> out) {
    if (finding instanceof Finding.Present || (busy >> i & 1) != 0) {
      episode(i).update(finding, now, patient, out);
      takeStock(i);
    }
  }

  private AlertLifeCycle episode(int i) {
    AlertLifeCycle episode = episodes[i];
    if (episode == null) {
      episode = Alarm.of(TYPES[i], settings).episode();
      episodes[i] = episode;
    }
    return episode;
  }

  private void takeStock(int i) {
    long bit = 1L << i;
    open = episode(i).isOpen() ? open | bit : open & ~bit;
    busy = episode(i).isIdle() ? busy & ~bit : busy | bit;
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
    newProfile.checkAgainst(settings);
    profile = newProfile;
  }

  /** Clears every open alert, and forgets which streams the patient has had. */
  public void discharge(double timeSeconds, Consumer<Result> out) {
    for (int i = 0; i < TYPES.length; i++) {
      if (episodes[i] != null) {
        episode(i).end(timeSeconds, out);
        takeStock(i);
      }
      rules[i] = Alarm.of(TYPES[i], settings).rule();
    }
    ecg = HeartSignal.ofEcg();
    ppg = HeartSignal.ofPpg();
  }

  public double spo2LimitPercent() {
    return profile.limit(Limit.SPO2_LOW_PERCENT, settings);
  }

  public boolean isOpen(AlertType type) {
    return (open >> type.ordinal() & 1) != 0;
  }

  private static Evidence seconds(double value) {
    return Evidence.of(value, Double.NaN, "s", Double.NaN);
  }

  private void report(
      AlertType type, boolean holds, Evidence evidence, double timeSeconds, Consumer<Result> out) {
    Finding finding = holds ? new Finding.Present(timeSeconds, evidence) : Finding.ABSENT;
    if (rules[type.ordinal()] instanceof ReportedRule rule) {
      rule.report(finding);
    }
    update(type.ordinal(), finding, timeSeconds, new Patient(null), out);
  }

  @Override
  public void transfer(StateIo io) {
    profile = profile.transfer(io);
    ecg.transfer(io);
    ppg.transfer(io);
    int saved = io.i32(TYPES.length);
    for (int i = 0; i < saved; i++) {
      rules[i].transfer(io);
      if (io.bool(episodes[i] != null)) {
        episode(i).transfer(io);
        takeStock(i);
      }
    }
  }

  private final class Patient implements AlertLifeCycle.Circumstances {
    private final @Nullable History history;

    Patient(@Nullable History history) {
      this.history = history;
    }

    @Override
    public boolean isMuted(AlertType type, double seconds) {
      return profile.mutes(type, seconds);
    }

    @Override
    public boolean hasSignalAlertFor(AlertType type) {
      boolean ofEcg =
          isOpen(AlertType.ECG_SENSOR_OFF)
              || isOpen(AlertType.ECG_POOR_SIGNAL)
              || isOpen(AlertType.ECG_STREAM_STOPPED);
      boolean ofPpg =
          isOpen(AlertType.PPG_SENSOR_OFF)
              || isOpen(AlertType.PPG_POOR_SIGNAL)
              || isOpen(AlertType.PPG_STREAM_STOPPED);
      return switch (type) {
        case VENTRICULAR_TACHYCARDIA, VENTRICULAR_FIBRILLATION -> ofEcg;
        case SPO2_LOW -> ofPpg;
        default -> ofEcg || ofPpg;
      };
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
