package dev.latido.pipeline.engine;

import dev.latido.dsp.patient.Fusion;
import dev.latido.dsp.vitals.Vitals;
import dev.latido.pipeline.order.OrderEvents;
import dev.latido.pipeline.order.ReceivedChunk;

/** What happens to a patient's signal, in order. */
record PatientEngine(
    StreamSet streams,
    DeviceStates devices,
    Fusion fusion,
    DeviceClocks clocks,
    ResultPublisher publisher) {

  /** 1. Puts a chunk in order. */
  void receive(ReceivedChunk chunk, OrderEvents events) {
    streams.receive(chunk, events);
    analyse(false);
  }

  /** Gives up the waits that end now, and chooses the device that each modality is taken from. */
  void expire(long nowMillis, long waitMillis, OrderEvents events) {
    streams.order().expire(nowMillis, events);
    new DeviceSelector(streams, devices, waitMillis).choose(nowMillis, clocks::announce);
    analyse(true);
    if (streams.order().isQuiet()) {
      fusion.end(clocks.hasTwoDevices(), publisher);
      clocks.applyBefore(Double.POSITIVE_INFINITY, fusion, publisher);
    }
  }

  /** 2. Analyses each stream, a slice at a time, and publishes its beats or pulses. */
  private void analyse(boolean atDeadline) {
    StreamScheduler scheduler = new StreamScheduler(streams.all());
    if (scheduler.isHeld()) {
      return;
    }
    tick(scheduler);
    for (AnalysedStream next; (next = scheduler.next(atDeadline)) != null; tick(scheduler)) {
      AnalysedStream stream = next;
      publisher.readFrom(stream.feeder().epochMicros(), stream.feeder().nextChunk());
      stream
          .feeder()
          .step(
              scheduler.limitSeconds(stream),
              stream.isFollowed() ? clocks::announce : notice -> {},
              found -> stream.pass(found, devices, fusion, publisher));
      publisher.endRead();
    }
  }

  /** For each half second that every stream has settled: 3. combines, 4. judges, 5. publishes. */
  private void tick(StreamScheduler scheduler) {
    while (scheduler.hasSettled(fusion.nextTickSeconds())) {
      clocks.applyBefore(fusion.nextTickSeconds(), fusion, publisher);
      Vitals vitals = fusion.combine(clocks.hasTwoDevices(), publisher);
      fusion.judge(vitals, publisher);
    }
  }
}
