package dev.latido.cli.bench;

import dev.latido.cli.CommandException;
import dev.latido.connectors.message.OutputMessage;
import dev.latido.dsp.alarm.Alert;
import dev.latido.dsp.alarm.AlertType;
import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.patient.DiscardingOutput;
import dev.latido.pipeline.patient.PatientSession;
import dev.latido.pipeline.patient.SessionSettings;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.ChunkDecoder;
import dev.latido.schema.SampleChunk;
import java.time.Instant;
import java.util.OptionalInt;

/** Finds which chunk makes the job raise an alert, by running the patient alone, without waits. */
final class DecidingChunk extends DiscardingOutput {
  private final AlertType type;
  private boolean raised;

  private DecidingChunk(AlertType type) {
    this.type = type;
  }

  /** The second at which that chunk ends, or nothing if the alert is not raised. */
  static OptionalInt secondOf(
      AlertType type,
      StandardFleet fleet,
      Instant zero,
      int patient,
      int seconds,
      SessionSettings settings) {
    DecidingChunk out = new DecidingChunk(type);
    PatientSession session = new PatientSession(StandardFleet.id(patient), settings);
    for (int second = 1; second <= seconds; second++) {
      long arrival = fleet.sentAt(zero, patient, second).toEpochMilli();
      fleet.send(
          zero,
          patient,
          second,
          (topic, value) -> session.offer(Delivery.of(unpacked(value), arrival), arrival - 1, out));
      if (out.raised) {
        return OptionalInt.of(second);
      }
    }
    return OptionalInt.empty();
  }

  private static SampleChunk unpacked(byte[] value) {
    try {
      return ChunkDecoder.decode(value);
    } catch (BadRecordException e) {
      throw new CommandException("a simulated chunk is damaged", e);
    }
  }

  @Override
  public void alert(Alert alert, OutputMessage message) {
    raised |= alert.type() == type;
  }
}
