package dev.latido.pipeline.engine;

import dev.latido.dsp.history.Recent;
import dev.latido.dsp.motion.AccelerometerAnalysis;
import dev.latido.dsp.ppg.PpgAnalysis;
import dev.latido.pipeline.order.PatientStreams.Role;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides which of a patient's streams is analysed next, and how far. The one that is furthest back
 * goes first, the accelerometer stays just ahead of the PPG, and no stream runs far ahead of one
 * that is awaited: what has to wait, waits as packed samples.
 */
record StreamScheduler(List<AnalysedStream> streams) {
  /** Lets beats go out at once beside a stream that sends chunks of 10 s. */
  private static final double LONGEST_LEAD_SECONDS = 12;

  private static final double ACCELEROMETER_SLACK_SECONDS = 1.2;

  /** Whether everything waits for a stream that is about to start. */
  boolean isHeld() {
    for (AnalysedStream stream : streams) {
      if (stream.order().role() == Role.STARTING) {
        return true;
      }
    }
    return false;
  }

  /** The stream to step, or null. One that was left behind is stepped only {@code atDeadline}. */
  @Nullable AnalysedStream next(boolean atDeadline) {
    AnalysedStream next = null;
    for (AnalysedStream stream : streams) {
      SegmentFeeder feeder = stream.feeder();
      if (feeder.hasSegments()
          && (isAwaited(stream) || (atDeadline && stream.order().isLeftBehind()))
          && feeder.canStep(limitSeconds(stream))
          && (next == null || feeder.positionSeconds() < next.feeder().positionSeconds())) {
        next = stream;
      }
    }
    return next;
  }

  /** The time before which a stream's samples may be analysed. */
  double limitSeconds(AnalysedStream stream) {
    double limit = Double.POSITIVE_INFINITY;
    if (!isAwaited(stream)) {
      return limit;
    }
    for (AnalysedStream other : streams) {
      if (other != stream && isAwaited(other)) {
        limit = Math.min(limit, other.feeder().lastSampleSeconds() + leadSeconds(stream, other));
      }
    }
    return limit;
  }

  /** Whether every awaited stream has reported all that it found up to this time. */
  boolean hasSettled(double seconds) {
    return seconds < Double.POSITIVE_INFINITY
        && settledSeconds() + Recent.SAME_TIME_SECONDS >= seconds;
  }

  /** Infinity while no stream is awaited. */
  double settledSeconds() {
    double settled = Double.POSITIVE_INFINITY;
    for (AnalysedStream stream : streams) {
      if (isAwaited(stream)) {
        settled = Math.min(settled, stream.feeder().settledSeconds());
      }
    }
    return settled;
  }

  private static boolean isAwaited(AnalysedStream stream) {
    return stream.order().role() == Role.AWAITED && stream.feeder().isActive();
  }

  private static double leadSeconds(AnalysedStream stream, AnalysedStream other) {
    if (stream.accelerometer() == other) {
      return -PpgAnalysis.accelerometerLeadSeconds(stream.feeder().periodSeconds());
    }
    return other.accelerometer() == stream
        ? AccelerometerAnalysis.LEAD_SECONDS + ACCELEROMETER_SLACK_SECONDS
        : LONGEST_LEAD_SECONDS;
  }
}
