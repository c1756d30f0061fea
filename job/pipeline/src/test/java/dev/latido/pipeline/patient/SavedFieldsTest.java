package dev.latido.pipeline.patient;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.Modality;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.device.Habit;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A restored patient equals the live one field for field, so a forgotten field shows by name. */
class SavedFieldsTest {
  /** Buffers of which only the part that will be read is saved. */
  private static final Set<String> SAVED_IN_PART =
      Set.of(
          "AccelerationRing.values",
          "BeatRows.gaps",
          "BeatRows.size",
          "BeatRows.traits",
          "IntervalLog.stretches",
          "IntervalRate.intervals",
          "LeadBand.contrasts",
          "LeadBand.envelope",
          "LeadBand.weights",
          "LeadInput.wave",
          "PulseChannel.waiting",
          "Recent.head",
          "Recent.rows",
          "Recent.times",
          "Trace.ring");

  /** Fields that are set anew before each use. */
  private static final Set<String> SET_BEFORE_USE =
      Set.of(
          "AffineProjection.direction",
          "AffineProjection.gramTimesDirection",
          "AlertLifeCycle.absentSince",
          "AlertLifeCycle.judgedSeconds",
          "AlertLifeCycle.presentSince",
          "ConvexCanceller.others",
          "FixedStep.factors",
          "HeartSignal.flowing",
          "HeartSignal.nowSeconds",
          "HeartSignal.quality",
          "HeartSignal.status",
          "MotionEpisode.artefacts",
          "MotionEpisode.axes",
          "MotionEpisode.cancelled",
          "MotionEpisode.waves",
          "MotionStage.acceleration",
          "PpgAnalysis.cleaned",
          "PpgReporter.moving",
          "PpgReporter.residualMotion",
          "PulseChannel.foundAt",
          "RecursiveLeastSquares.gain",
          "RecursiveLeastSquares.regressors",
          "Resampler.sliceStart",
          "RlsCanceller.emphasisedWaves",
          "SensorCheck.shown");

  private static final Scenario EVENTFUL =
      Scenario.seeded(3)
          .with(
              Episode.pause(15, 7),
              Episode.running(30, 25, 160),
              Episode.ectopicBeats(60, 15, 4),
              Episode.looseLead(80, 8),
              Episode.sensorOff(90, 8));

  @ParameterizedTest
  @CsvSource({
    "rls, fusion, upstroke, II",
    "convex, histogram, histogram, X Y Z",
    "vssapa, derivative, upstroke, I II",
    "vssnlms, wavelet, upstroke, II",
    "vapa, level, upstroke, II"
  })
  void noStageForgetsAField(String filter, String beats, String pulses, String leads) {
    Map<String, String> values =
        Map.of(
            "motion.filter",
            filter,
            "ecg.detector",
            beats,
            "ppg.detector",
            pulses,
            "ppg.publish-cleaned",
            "true");
    SessionSettings settings = LatidoSettings.of(values).session(true);
    Sender sender =
        Sender.of(EVENTFUL.ecg(leads.length() > 4 ? 1000 : 250, leads.split(" ")), 130)
            .drop(one -> one.within(100, 103) && one.is(Modality.ECG))
            .change(one -> one.seconds >= 110, one -> one.shiftStamp(500));
    Bench bench = new Bench(values);
    Bench everRestored = new Bench(values);
    Set<String> forgotten = new TreeSet<>();

    for (Delivery delivery : sender.deliveries()) {
      bench.read(List.of(delivery), -1);
      everRestored.read(List.of(delivery), 0);
      PatientSession restored =
          StateIo.restore(StateIo.save(bench.session), new PatientSession("p", settings));
      forgotten.addAll(FieldComparison.between(bench.session, restored));
    }

    forgotten.removeAll(SAVED_IN_PART);
    forgotten.removeAll(SET_BEFORE_USE);
    assertThat(forgotten)
        .as("save each in transfer, or mark it transient if it need not be")
        .isEmpty();
    // This holds the two lists to their word.
    assertThat(everRestored.published()).isEqualTo(bench.published());
  }

  @ParameterizedTest
  @EnumSource(Habit.class)
  void norDoesAnyHabitOfADeviceShowOne(Habit habit) {
    SessionSettings settings = LatidoSettings.of(Map.of()).session(true);
    Bench bench = new Bench(Map.of());
    List<Delivery> all = Sender.play(habit, habit.scenario(1), 190);
    Set<String> forgotten = new TreeSet<>();

    for (int i = 0; i < all.size(); i += 13) {
      bench.read(all.subList(i, Math.min(all.size(), i + 13)), -1);
      forgotten.addAll(
          FieldComparison.between(
              bench.session,
              StateIo.restore(StateIo.save(bench.session), new PatientSession("p", settings))));
    }

    forgotten.removeAll(SAVED_IN_PART);
    forgotten.removeAll(SET_BEFORE_USE);
    assertThat(forgotten).isEmpty();
  }

  private static final class Forgetful implements Stateful {
    double kept;
    double forgotten;

    @Override
    public void transfer(StateIo io) {
      kept = io.f64(kept);
    }
  }

  @Test
  void aForgottenFieldIsNamed() {
    Forgetful stage = new Forgetful();
    stage.kept = 1;
    stage.forgotten = stage.kept + 1;

    assertThat(
            FieldComparison.between(stage, StateIo.restore(StateIo.save(stage), new Forgetful())))
        .containsExactly("Forgetful.forgotten");
    assertThat(stage.forgotten).isEqualTo(2);
  }
}
