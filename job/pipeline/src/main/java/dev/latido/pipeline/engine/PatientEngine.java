package dev.latido.pipeline.engine;

import dev.latido.dsp.alarm.Cue;
import dev.latido.dsp.motion.MotionFrame;
import dev.latido.dsp.patient.Fusion;
import dev.latido.dsp.patient.Measurement;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.vitals.Vitals;
import dev.latido.pipeline.order.OrderEvents;
import dev.latido.pipeline.order.ReceivedChunk;
import dev.latido.schema.Modality;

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
      step(next, scheduler.limitSeconds(next));
    }
  }

  private void step(AnalysedStream stream, double limitSeconds) {
    SegmentFeeder feeder = stream.feeder();
    boolean endsMotion =
        feeder.isEnding() && stream.isFollowed() && stream.is(Modality.ACCELEROMETER);
    double framedSeconds = feeder.settledSeconds();
    double endSeconds = feeder.positionSeconds();
    publisher.readFrom(feeder.epochMicros(), feeder.nextChunk());
    feeder.step(
        limitSeconds,
        micros -> devices.isOffAt(stream.order(), micros),
        stream.isFollowed() ? clocks::announce : notice -> {},
        found -> pass(stream, found));
    publisher.endRead();
    if (endsMotion && fusion.alarms().hasCueAfter(framedSeconds)) {
      // A cue from a device's last moments needs a tick, and only a frame brings one about.
      fusion.add(new MotionFrame(endSeconds, Float.NaN, false));
    }
  }

  private void pass(AnalysedStream stream, Result found) {
    if (found instanceof Cue cue) {
      stream.pass(cue, devices, fusion, any -> fusion.alarms().hear(cue));
    } else {
      // A measure reads only what was worn, yet stamps its last part with the moment that ended it.
      stream.pass(
          found, found instanceof Measurement ? new DeviceStates() : devices, fusion, publisher);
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
