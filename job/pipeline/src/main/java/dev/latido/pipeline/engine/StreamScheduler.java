package dev.latido.pipeline.engine;

import static java.util.Objects.requireNonNull;

import dev.latido.dsp.history.Recent;
import dev.latido.dsp.motion.AccelerometerAnalysis;
import dev.latido.dsp.patient.Tracks;
import dev.latido.dsp.ppg.PpgAnalysis;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.pipeline.order.Modalities;
import dev.latido.pipeline.order.PatientStreams;
import dev.latido.pipeline.order.PatientStreams.Role;
import dev.latido.schema.Modality;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Decides which of a patient's streams is analysed next, and how far. The one that is furthest back
 * goes first, the accelerometer stays just ahead of the PPG, and no stream runs far ahead of one
 * that is awaited: what has to wait, waits as packed samples.
 */
final class StreamScheduler implements Stateful {
  private static final Modality[] MODALITIES = Modality.values();

  /** Lets beats go out at once beside a stream that sends chunks of 10 s. */
  private static final double LONGEST_LEAD_SECONDS = 12;

  private static final double ACCELEROMETER_SLACK_SECONDS = 1.2;

  private final PatientStreams streams;
  private final Map<Modality, SegmentFeeder> feeders = new EnumMap<>(Modality.class);

  StreamScheduler(PatientStreams streams, Tracks tracks) {
    this.streams = streams;
    Map.of(
            Modality.ECG,
            tracks.ecg(),
            Modality.PPG,
            tracks.ppg(),
            Modality.ACCELEROMETER,
            tracks.accelerometer())
        .forEach(
            (modality, track) ->
                feeders.put(
                    modality,
                    new SegmentFeeder(
                        streams.segments(modality), track, tracks.measuresBeside(track))));
  }

  SegmentFeeder feeder(Modality modality) {
    return requireNonNull(feeders.get(modality));
  }

  /** Whether everything waits for a stream that is about to start. */
  boolean isHeld() {
    for (Modality modality : MODALITIES) {
      if (streams.role(modality) == Role.STARTING) {
        return true;
      }
    }
    return false;
  }

  /** The stream to step, or null. One that was left behind is stepped only {@code atDeadline}. */
  @Nullable Modality next(boolean atDeadline) {
    Modality next = null;
    for (Modality modality : MODALITIES) {
      boolean due = isAwaited(modality) || (atDeadline && streams.isLeftBehind(modality));
      if (due
          && feeder(modality).hasSegments()
          && feeder(modality).canStep(limitSeconds(modality))
          && (next == null
              || feeder(modality).positionSeconds() < feeder(next).positionSeconds())) {
        next = modality;
      }
    }
    return next;
  }

  /** The time before which a stream's samples may be analysed. */
  double limitSeconds(Modality modality) {
    double limit = Double.POSITIVE_INFINITY;
    if (!isAwaited(modality)) {
      return limit;
    }
    for (Modality other : MODALITIES) {
      if (other != modality && isAwaited(other)) {
        limit = Math.min(limit, feeder(other).lastSampleSeconds() + leadSeconds(modality, other));
      }
    }
    return limit;
  }

  /** Whether every awaited stream has reported all that it found up to this time. */
  boolean hasSettled(double seconds) {
    for (Modality modality : MODALITIES) {
      if (isAwaited(modality)
          && feeder(modality).settledSeconds() + Recent.SAME_TIME_SECONDS < seconds) {
        return false;
      }
    }
    return seconds < Double.POSITIVE_INFINITY;
  }

  /** The furthest that any stream has been analysed. */
  double furthestSeconds() {
    return feeders.values().stream()
        .mapToDouble(SegmentFeeder::positionSeconds)
        .max()
        .orElseThrow();
  }

  private boolean isAwaited(Modality modality) {
    return streams.role(modality) == Role.AWAITED && feeder(modality).isActive();
  }

  private double leadSeconds(Modality modality, Modality other) {
    if (modality == Modality.PPG && other == Modality.ACCELEROMETER) {
      return -PpgAnalysis.accelerometerLeadSeconds(feeder(modality).periodSeconds());
    }
    return modality == Modality.ACCELEROMETER && other == Modality.PPG
        ? AccelerometerAnalysis.LEAD_SECONDS + ACCELEROMETER_SLACK_SECONDS
        : LONGEST_LEAD_SECONDS;
  }

  @Override
  public void transfer(StateIo io) {
    Modalities.transfer(io, modality -> feeder(modality).transfer(io));
  }
}
