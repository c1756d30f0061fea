package dev.latido.pipeline.engine;

import dev.latido.dsp.patient.Fusion;
import dev.latido.dsp.vitals.Vitals;
import dev.latido.pipeline.order.ReceivedChunk;
import dev.latido.schema.Modality;

/** What happens to a patient's signal, in order. */
final class PatientEngine {
  private final StreamSet streams;
  private final Fusion fusion;
  private final DeviceClocks clocks;
  private final ResultPublisher publisher;

  PatientEngine(StreamSet streams, Fusion fusion, DeviceClocks clocks, ResultPublisher publisher) {
    this.streams = streams;
    this.fusion = fusion;
    this.clocks = clocks;
    this.publisher = publisher;
  }

  /** 1. Puts a chunk in order. */
  void receive(ReceivedChunk chunk) {
    streams.order().receive(chunk, publisher.out());
    analyse(false);
  }

  /** Gives up the waits for missing chunks and lagging streams that end now. */
  void expire(long nowMillis) {
    streams.order().expire(nowMillis, publisher.out());
    analyse(true);
    if (streams.order().isQuiet()) {
      fusion.end(clocks.hasTwoDevices(), publisher::publish);
      clocks.applyBefore(Double.POSITIVE_INFINITY, fusion, publisher::publish);
    }
  }

  /** 2. Analyses each stream, a slice at a time, and publishes its beats or pulses. */
  private void analyse(boolean atDeadline) {
    StreamScheduler scheduler = streams.scheduler();
    if (scheduler.isHeld()) {
      return;
    }
    tick();
    for (Modality next; (next = scheduler.next(atDeadline)) != null; tick()) {
      SegmentFeeder feeder = scheduler.feeder(next);
      publisher.readFrom(feeder.epochMicros(), feeder.nextChunk());
      feeder.step(
          scheduler.limitSeconds(next),
          clocks::announce,
          found -> fusion.take(found, publisher::publish));
      publisher.endRead();
    }
  }

  /** For each half second that every stream has settled: 3. combines, 4. judges, 5. publishes. */
  private void tick() {
    while (streams.scheduler().hasSettled(fusion.nextTickSeconds())) {
      clocks.applyBefore(fusion.nextTickSeconds(), fusion, publisher::publish);
      Vitals vitals = fusion.combine(clocks.hasTwoDevices(), publisher::publish);
      fusion.judge(vitals, publisher::publish);
    }
  }
}
