package dev.latido.dsp.patient;

import dev.latido.dsp.breathing.BreathingRate;
import dev.latido.dsp.history.History;
import dev.latido.dsp.hrv.HrvAnalysis;
import dev.latido.dsp.pairing.Pairing;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StageFailure;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.dsp.vitals.Vitals;
import dev.latido.dsp.vitals.VitalsReport;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What is measured from a patient's beats and pulses together. A measure that throws starts afresh.
 */
final class Measures implements Stateful {
  private static final String PAIRS = "PAIRS";
  private static final String BREATHING = "BREATHING";
  private static final String HRV = "HRV";
  private static final String VITALS = "VITALS";
  private static final List<String> SAVED = List.of(PAIRS, BREATHING, HRV);

  private Pairing pairing = new Pairing();
  private BreathingRate breathing = new BreathingRate();
  private HrvAnalysis hrv = new HrvAnalysis();

  /** Those whose saved state could not be read, for the next tick to report. */
  private final Map<String, RuntimeException> unrestored = new TreeMap<>();

  /** Returns the vitals on the ticks that have them. */
  @Nullable Vitals tick(History history, boolean twoClocks, Consumer<Result> out) {
    double now = history.nowSeconds();
    unrestored.forEach((name, cause) -> out.accept(new StageFailure(now, name, cause)));
    unrestored.clear();
    guard(PAIRS, now, out, () -> pairing.tick(history, twoClocks, out));
    guard(BREATHING, now, out, () -> breathing.tick(history));
    guard(HRV, now, out, () -> hrv.tick(history, out));
    if (now % Vitals.PERIOD_SECONDS != 0) {
      return null;
    }
    try {
      VitalsReport report = VitalsReport.of(history, breathing.reading());
      out.accept(report);
      return report.vitals();
    } catch (Throwable e) {
      out.accept(StageFailure.of(now, VITALS, e));
      return null;
    }
  }

  void flush(History history, boolean twoClocks, Consumer<Result> out) {
    guard(PAIRS, history.nowSeconds(), out, () -> pairing.flush(history, twoClocks, out));
  }

  private void guard(String name, double now, Consumer<Result> out, Runnable step) {
    try {
      step.run();
    } catch (Throwable e) {
      restart(name);
      out.accept(StageFailure.of(now, name, e));
    }
  }

  private void restart(String name) {
    switch (name) {
      case PAIRS -> pairing = new Pairing();
      case BREATHING -> breathing = new BreathingRate();
      default -> hrv = new HrvAnalysis();
    }
  }

  private @Nullable Stateful named(String name) {
    return switch (name) {
      case PAIRS -> pairing;
      case BREATHING -> breathing;
      case HRV -> hrv;
      default -> null;
    };
  }

  @Override
  public void transfer(StateIo io) {
    if (io.version() == 1) {
      List.of(pairing, breathing, hrv).forEach(io::versioned);
      return;
    }
    io.sections(
        SAVED,
        this::named,
        (name, cause) -> {
          restart(name);
          unrestored.put(name, cause);
        });
  }
}
