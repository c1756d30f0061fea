package dev.latido.pipeline.engine;

import dev.latido.dsp.ecg.Beat;
import dev.latido.dsp.extension.MeasureDefinition;
import dev.latido.dsp.patient.AnalysisSettings;
import dev.latido.dsp.patient.Fusion;
import dev.latido.dsp.patient.SensorTrack;
import dev.latido.dsp.ppg.PpgFrame;
import dev.latido.dsp.ppg.Pulse;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StageFailure;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.pipeline.order.DeviceStream;
import dev.latido.schema.Micros;
import dev.latido.schema.Modality;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One device's stream with its analysis. Only one stream of a modality is followed at a time. */
final class AnalysedStream implements Stateful {
  /** Plain beats for this long override a device's word that it is off the body. */
  private static final double PLAIN_ECG_SECONDS = 10;

  /** Light is more easily taken for a pulse. */
  private static final double PLAIN_PPG_SECONDS = 30;

  private final DeviceStream order;
  private final SensorTrack track;
  private final SegmentFeeder feeder;
  private final SignalScore score = new SignalScore();
  private @Nullable AnalysedStream accelerometer;
  private boolean followed;
  private boolean givesOxygen;
  private boolean contested;

  /** Earlier results belong to the stream that was followed before. */
  private double followedFromSeconds = Double.NEGATIVE_INFINITY;

  /** Whether the next beat's interval began at one that was not published. */
  private boolean interrupted;

  /** When plain beats overrode the device's word; NaN if they have not. */
  private double overruledSeconds = Double.NaN;

  AnalysedStream(DeviceStream order, AnalysisSettings settings) {
    this.order = order;
    track = new SensorTrack(settings, MeasureDefinition.Sensor.valueOf(order.modality().name()));
    feeder = new SegmentFeeder(order.segments(), track.track(), track.newMeasures());
    followed = order.rank() == 0;
  }

  DeviceStream order() {
    return order;
  }

  boolean is(Modality modality) {
    return order.modality() == modality;
  }

  SensorTrack track() {
    return track;
  }

  SegmentFeeder feeder() {
    return feeder;
  }

  SignalScore score() {
    return score;
  }

  /** The one that a PPG is cleaned with. */
  @Nullable AnalysedStream accelerometer() {
    return accelerometer;
  }

  void cleanWith(@Nullable AnalysedStream newAccelerometer) {
    accelerometer = newAccelerometer;
    track.cleanWith(accelerometer == null ? null : accelerometer.track);
  }

  boolean isFollowed() {
    return followed;
  }

  /** Takes over from another stream, after a moment. */
  void takeOver(AnalysedStream before, double seconds) {
    before.followed = false;
    followed = true;
    followedFromSeconds = seconds;
    interrupted = true;
  }

  /** Everything that it has given, or will not give, lies before this time. */
  double givenUpToSeconds() {
    return Math.max(followedFromSeconds, feeder.reportedSeconds());
  }

  boolean givesOxygen() {
    return givesOxygen;
  }

  void giveOxygen(boolean gives) {
    givesOxygen = gives;
  }

  /** Says whether it runs beside another of its modality. Only then is it worth scoring. */
  void contest(boolean isContested) {
    if (isContested && !contested) {
      score.restart(feeder.reportedSeconds(), followed);
    }
    contested = isContested;
  }

  /** Gives {@code fusion} what counts of a result of this stream, and {@code out} the same. */
  void pass(Result result, DeviceStates states, Fusion fusion, Consumer<Result> out) {
    boolean off =
        !states.all().isEmpty()
            && Double.isNaN(overruledSeconds)
            && states.isOffAt(order, Micros.after(feeder.epochMicros(), result.timeSeconds()));
    if (contested || off) {
      score.take(result);
    }
    if (off && score.plainSeconds() >= (is(Modality.ECG) ? PLAIN_ECG_SECONDS : PLAIN_PPG_SECONDS)) {
      overruledSeconds = result.timeSeconds();
    }
    if (result instanceof StageFailure
        || (followed && !off && result.timeSeconds() > followedFromSeconds)) {
      fusion.take(interrupted ? withoutInterval(result) : result, out);
      return;
    }
    interrupted = true;
    if (givesOxygen && !followed && !off && result instanceof PpgFrame frame) {
      fusion.takeOximeter(frame);
    }
  }

  private Result withoutInterval(Result result) {
    if (result instanceof Beat beat) {
      interrupted = false;
      return new Beat(
          beat.timeSeconds(),
          Double.NaN,
          beat.quality(),
          beat.label(),
          beat.amplitudeMillivolts(),
          beat.form());
    }
    if (result instanceof Pulse pulse) {
      interrupted = false;
      return new Pulse(
          pulse.timeSeconds(),
          Double.NaN,
          pulse.quality(),
          pulse.amplitude(),
          pulse.level(),
          pulse.shape());
    }
    return result;
  }

  /** Tells {@code states} if plain beats have overridden this device's word. */
  void reportOverruling(DeviceStates states) {
    if (!Double.isNaN(overruledSeconds)) {
      states.overrule(order.deviceId(), Micros.after(feeder.epochMicros(), overruledSeconds));
      overruledSeconds = Double.NaN;
    }
  }

  @Override
  public void transfer(StateIo io) {
    track.transfer(io);
    feeder.transfer(io);
    score.transfer(io);
    followed = io.bool(followed);
    givesOxygen = io.bool(givesOxygen);
    contested = io.bool(contested);
    followedFromSeconds = io.f64(followedFromSeconds);
    interrupted = io.bool(interrupted);
    overruledSeconds = io.f64(overruledSeconds);
  }
}
