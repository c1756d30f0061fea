package dev.latido.dsp.patient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.dsp.ecg.Beat;
import dev.latido.dsp.ecg.EcgAnalysis;
import dev.latido.dsp.ecg.EcgSettings;
import dev.latido.dsp.settings.Settings;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.SimulatedPatient;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class TrackTest {
  @Test
  void aFailureIsReportedAndTheStreamGoesOnAtTheRightTimes() {
    SimulatedPatient patient = Scenario.seeded(1).start();
    Track track =
        new Track(
            "ECG",
            (format, failed) -> new EcgAnalysis(Settings.defaults(EcgSettings.class), format));
    track.start(StreamFormat.of(250, "II"), 0);
    List<Result> found = new ArrayList<>();
    for (int second = 1; second <= 30; second++) {
      float[][] samples = patient.ecg().next(250);
      track.accept(second == 10 ? new float[0][] : samples, 250, Timebase.steady(250), found);
    }
    assertThat(found.stream().filter(Failure.class::isInstance).map(Result::timeSeconds))
        .containsExactly(10.0);
    double[] later =
        found.stream()
            .filter(Beat.class::isInstance)
            .mapToDouble(Result::timeSeconds)
            .filter(seconds -> seconds > 11 && seconds < 28)
            .toArray();
    assertThat(later).containsExactly(patient.beatTimes(11, 28), within(0.01));
  }
}
