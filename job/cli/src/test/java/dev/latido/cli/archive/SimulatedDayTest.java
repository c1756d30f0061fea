package dev.latido.cli.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latido.connectors.message.OutputMessage;
import dev.latido.dsp.alarm.Alert;
import dev.latido.pipeline.archive.ArchiveRow;
import dev.latido.pipeline.archive.ArchiveTable;
import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.patient.DiscardingOutput;
import dev.latido.pipeline.patient.PatientSession;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.TopicSpec;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import dev.latido.simulator.TrueBeat;
import dev.latido.simulator.device.SimulatedDevice;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A whole day of waveforms through the analysis and the archive, against what the simulator did.
 */
class SimulatedDayTest {
  private static final int HOUR = 3600;
  private static final int DAY = 24 * HOUR;
  private static final Instant MIDNIGHT = Instant.parse("2027-01-01T00:00:00Z");

  private static final Scenario PATIENT =
      Scenario.seeded(5)
          .ecg(125, "II")
          .ppgRate(25)
          .accelerometerRate(25)
          .heartRate(70)
          .breathing(14)
          .with(
              Episode.gradualRate(0, 6 * HOUR, 56),
              Episode.desaturation(HOUR, 40, 86).every(6 * HOUR),
              Episode.pause(3 * HOUR, 6),
              Episode.pause(4 * HOUR, 3),
              Episode.ectopicBeats(8 * HOUR, 1800, 10),
              Episode.prematureAtrialBeats(9 * HOUR, 1800, 10),
              Episode.walking(11 * HOUR, 1800, 110),
              Episode.gradualRate(11 * HOUR, 1800, 105),
              Episode.atrialFibrillation(15 * HOUR, HOUR, 90),
              Episode.silence(20 * HOUR, 2 * HOUR));

  @Test
  void theSummaryIsWhatHappened(@TempDir Path folder) throws Exception {
    TestArchive archive = new TestArchive(folder, "UTC");
    analyse(archive);
    JsonNode day = archive.ask("FROM patient_days WHERE day = '2027-01-01'").get(0);
    ToDoubleFunction<String> figure = column -> day.get(column).asDouble(Double.NaN);

    List<TrueBeat> beats =
        PATIENT.start().beats(0, DAY).stream()
            .filter(beat -> beat.timeSeconds() < 20 * HOUR || beat.timeSeconds() >= 22 * HOUR)
            .toList();
    assertThat(figure.applyAsDouble("worn_s")).isCloseTo(22 * HOUR, within(30.0));
    assertThat(figure.applyAsDouble("readable_s")).isCloseTo(22 * HOUR, within(120.0));
    assertThat(figure.applyAsDouble("beats")).isCloseTo(beats.size(), withinPercentage(0.5));
    assertThat(figure.applyAsDouble("heart_rate_mean_bpm"))
        .isCloseTo(beats.size() / (22 * 60.0), within(0.2));
    assertThat(figure.applyAsDouble("heart_rate_resting_bpm")).isCloseTo(56, within(1.0));
    assertThat(figure.applyAsDouble("pauses")).isEqualTo(2);
    assertThat(figure.applyAsDouble("longest_pause_s"))
        .isCloseTo(
            beats.stream()
                .mapToDouble(TrueBeat::rrSeconds)
                .filter(Double::isFinite)
                .max()
                .orElseThrow(),
            within(0.02));
    assertThat(figure.applyAsDouble("ventricular_beats"))
        .isCloseTo(count(beats, 8 * HOUR, 9 * HOUR), withinPercentage(10));
    assertThat(figure.applyAsDouble("supraventricular_beats"))
        .isCloseTo(count(beats, 9 * HOUR, 10 * HOUR), withinPercentage(10));
    assertThat(figure.applyAsDouble("fibrillation_s")).isCloseTo(HOUR, within(90.0));
    assertThat(figure.applyAsDouble("night_rmssd_ms"))
        .isCloseTo(rmssdMillis(beats, 5 * HOUR, 6 * HOUR), withinPercentage(10));
    assertThat(figure.applyAsDouble("spo2_mean_percent")).isCloseTo(97, within(0.5));
    // Each dip is under 90% from 12.7 s into its fall until 7.3 s into its rise.
    assertThat(figure.applyAsDouble("spo2_under_90_s")).isCloseTo(4 * 34.6, within(25.0));
    assertThat(
            figure.applyAsDouble("desaturations_per_hour")
                * figure.applyAsDouble("spo2_readable_s")
                / HOUR)
        .isCloseTo(4, within(1e-6));
    assertThat(figure.applyAsDouble("breaths_resting_per_min")).isCloseTo(14, within(0.3));
    assertThat(figure.applyAsDouble("steps")).isCloseTo(30 * 110, withinPercentage(2));
    assertThat(figure.applyAsDouble("falls")).isZero();
    assertThat(archive.ask("SELECT DISTINCT incident_id FROM incidents WHERE type = 'ASYSTOLE'"))
        .hasSize(1);
  }

  private static double count(List<TrueBeat> beats, int from, int to) {
    return (double)
        beats.stream()
            .filter(
                beat ->
                    beat.timeSeconds() >= from
                        && beat.timeSeconds() < to
                        && beat.label() != TrueBeat.Label.NORMAL)
            .count();
  }

  private static double rmssdMillis(List<TrueBeat> beats, int from, int to) {
    double[] rr =
        beats.stream()
            .filter(beat -> beat.timeSeconds() >= from && beat.timeSeconds() < to)
            .mapToDouble(TrueBeat::rrSeconds)
            .toArray();
    return 1e3
        * Math.sqrt(
            IntStream.range(1, rr.length)
                .mapToDouble(i -> Math.pow(rr[i] - rr[i - 1], 2))
                .average()
                .orElseThrow());
  }

  private static void analyse(TestArchive archive) throws IOException {
    Map<String, TopicSpec> kept =
        ArchiveTable.keptTopics(archive.settings()).stream()
            .collect(Collectors.toMap(TopicSpec::name, topic -> topic));
    DiscardingOutput out =
        new DiscardingOutput() {
          @Override
          public void result(OutputMessage message) {
            TopicSpec topic = kept.get(message.topicName());
            try {
              if (topic != null) {
                archive.add(
                    ArchiveRow.of(
                        ArchiveTable.of(topic),
                        (GenericRecord) topic.decode(message.value()),
                        message.value(),
                        MIDNIGHT.plusSeconds(DAY)));
              }
            } catch (BadRecordException e) {
              throw new AssertionError(e);
            }
          }

          @Override
          public void alert(Alert alert, OutputMessage message) {
            result(message);
          }

          @Override
          public void incident(OutputMessage message) {
            result(message);
          }
        };
    PatientSession session = new PatientSession("p", archive.settings().session(true));
    SimulatedDevice device = new SimulatedDevice("p", PATIENT, MIDNIGHT);
    for (int second = 4; second <= DAY + 60; second += 4) {
      long arrival = MIDNIGHT.plusSeconds(second).toEpochMilli();
      session.advance(arrival - 1, out);
      device
          .chunksUntil(second)
          .forEach(chunk -> session.offer(Delivery.of(chunk, arrival), arrival - 1, out));
    }
    archive.flush();
  }
}
