package dev.latido.pipeline.engine;

import dev.latido.dsp.oximetry.CalibrationCurve;
import dev.latido.dsp.patient.Tracks;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.pipeline.order.PatientStreams;
import org.jspecify.annotations.Nullable;

/** A patient's streams: the chunks that wait, the analyses, and whose turn it is. */
final class StreamSet implements Stateful {
  private final PatientStreams order;
  private final Tracks tracks;
  private final StreamScheduler scheduler;

  StreamSet(EngineSettings settings) {
    order = new PatientStreams(settings.order(), settings.live());
    tracks = new Tracks(settings.analysis());
    scheduler = new StreamScheduler(order, tracks);
  }

  PatientStreams order() {
    return order;
  }

  StreamScheduler scheduler() {
    return scheduler;
  }

  void calibrate(@Nullable CalibrationCurve curve) {
    tracks.calibrate(curve);
  }

  @Override
  public void transfer(StateIo io) {
    order.transfer(io);
    tracks.transfer(io);
    scheduler.transfer(io);
  }
}
