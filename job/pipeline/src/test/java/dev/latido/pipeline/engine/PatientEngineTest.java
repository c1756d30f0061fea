package dev.latido.pipeline.engine;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.latido.connectors.message.OutputMessage;
import dev.latido.dsp.alarm.Alert;
import dev.latido.dsp.alarm.AlertType;
import dev.latido.dsp.alarm.Cue;
import dev.latido.dsp.patient.Failure;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.vitals.Vitals;
import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.order.ReceivedChunk;
import dev.latido.pipeline.patient.DiscardingOutput;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.Modality;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.device.SimulatedDevice;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PatientEngineTest {
  @Test
  void plainChunksBecomeBeatsVitalsAndAnAlertInThatOrder() {
    List<String> topics = new ArrayList<>();
    List<Alert> alerts = new ArrayList<>();
    EngineOutput out =
        new DiscardingOutput() {
          @Override
          public void result(OutputMessage message) {
            topics.add(message.topicName());
          }

          @Override
          public void alert(Alert alert, OutputMessage message) {
            topics.add(message.topicName());
            alerts.add(alert);
          }
        };
    PatientMonitor monitor = new PatientMonitor("p", LatidoSettings.of(Map.of()).session(true));
    SimulatedDevice device =
        new SimulatedDevice("p", Scenario.seeded(1).with(Episode.pause(10, 8)), Instant.EPOCH);

    for (int second = 1; second <= 17; second++) {
      while (second > 1 && monitor.deadlineMillis() < 1000L * second) {
        monitor.expire(monitor.deadlineMillis(), out);
      }
      monitor.receive(
          new ReceivedChunk(Delivery.of(device.next(Modality.ECG, 250), 1000L * second)), out);
    }

    assertThat(topics).containsSubsequence("beats", "vitals", "alerts");
    assertThat(alerts)
        .singleElement()
        .satisfies(
            alert -> {
              assertThat(alert.type()).isEqualTo(AlertType.ASYSTOLE);
              assertThat(alert.timeSeconds()).isBetween(13.0, 14.5);
            });
  }

  @Test
  void everyKindOfResultHasItsRoute() {
    List<Class<?>> kinds =
        new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("dev.latido.dsp", "dev.latido.pipeline")
                .stream()
                .filter(type -> type.isAssignableTo(Result.class) && !type.isInterface())
                .<Class<?>>map(type -> type.reflect())
                // Vitals travel in their report, a Failure is only for the methods that fill a
                // list,
                // and a Cue goes to the rules.
                .filter(type -> type != Vitals.class && type != Failure.class && type != Cue.class)
                .toList();

    assertThat(kinds).containsExactlyInAnyOrderElementsOf(ResultPublisher.ROUTES.keySet());
  }
}
