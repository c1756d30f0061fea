package dev.latido.dsp.patient;

import dev.latido.dsp.breathing.BreathingRate;
import dev.latido.dsp.history.History;
import dev.latido.dsp.hrv.HrvAnalysis;
import dev.latido.dsp.pairing.Pairing;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.dsp.vitals.Vitals;
import dev.latido.dsp.vitals.VitalsReport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What is measured from a patient's beats and pulses together. */
final class Measures implements Stateful {
  private final Pairing pairing = new Pairing();
  private final BreathingRate breathing = new BreathingRate();
  private final HrvAnalysis hrv = new HrvAnalysis();

  /** Returns the vitals on the ticks that have them. */
  @Nullable Vitals tick(History history, boolean twoClocks, Consumer<Result> out) {
    pairing.tick(history, twoClocks, out);
    breathing.tick(history);
    hrv.tick(history, out);
    if (history.nowSeconds() % Vitals.PERIOD_SECONDS != 0) {
      return null;
    }
    VitalsReport report = VitalsReport.of(history, breathing.reading());
    out.accept(report);
    return report.vitals();
  }

  void flush(History history, boolean twoClocks, Consumer<Result> out) {
    pairing.flush(history, twoClocks, out);
  }

  @Override
  public void transfer(StateIo io) {
    pairing.transfer(io);
    breathing.transfer(io);
    hrv.transfer(io);
  }
}
