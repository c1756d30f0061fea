package dev.latido.dsp.ppg;

import static dev.latido.dsp.ppg.PulseChannel.LAG;
import static dev.latido.dsp.systole.SystoleDetector.RATE_HZ;
import static dev.latido.dsp.systole.SystoleDetector.samples;

import dev.latido.dsp.motion.MotionStage;
import dev.latido.dsp.oximetry.CalibrationCurve;
import dev.latido.dsp.oximetry.Oximeter;
import dev.latido.dsp.oximetry.OximetrySettings;
import dev.latido.dsp.oximetry.Saturation;
import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.signal.Reading.Reason;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Follows the channels at a distance, and publishes the pulses and frames of the best one. */
final class PpgReporter implements Stateful {
  private static final int FRAME = samples(Frame.SECONDS);
  private static final int CLEANED_WAVE = samples(1);

  /** Another channel takes over when its quality is better by this much. */
  private static final double HANDOVER_MARGIN = 0.15;

  /** Two channels place one pulse within this distance. */
  private static final int SAME_PULSE = samples(0.15);

  /** Until then, a missing rate is still being learned. */
  private static final int FIRST_WINDOW = samples(8);

  private final boolean publishCleaned;
  private final double inputSamplesPerIndex;
  private final PulseChannel[] channels;
  private final MotionStage motion;
  private final int red;
  private final int infrared;
  private final Oximeter oximeter;
  private final OffSkinCheck offSkin;
  private final IntervalRate rate = new IntervalRate();
  private final WaveOutput waves = new WaveOutput();
  private int best;
  private long cursor;
  private double lastPulseIndex = Double.NEGATIVE_INFINITY;
  private double lastPulseSeconds;

  // The motion as of the sample that is being followed.
  private boolean moving;
  private double residualMotion;

  PpgReporter(
      PpgSettings settings,
      OximetrySettings oximetry,
      StreamFormat format,
      PulseChannel[] channels,
      MotionStage motion) {
    this.channels = channels;
    this.motion = motion;
    publishCleaned = settings.publishCleaned();
    inputSamplesPerIndex = format.rateHz() / RATE_HZ;
    red = format.indexOf("RED");
    infrared = format.indexOf("INFRARED", "IR");
    oximeter = new Oximeter(oximetry);
    offSkin = new OffSkinCheck(channels, format.labels().stream().allMatch(Polarity::isLight));
    best = Math.max(0, infrared);
  }

  void calibrate(@Nullable CalibrationCurve curve) {
    oximeter.calibrate(curve);
  }

  /** The number of samples from an index up to the one that brings out a frame. */
  static int samplesToFrame(long index) {
    return Math.floorMod(LAG - index, FRAME) + 1;
  }

  /** Publishes what a block settles. Only its last sample may bring out a frame. */
  void follow(WorkingBlock block, Timebase time, Consumer<Result> out) {
    for (long next = block.firstIndex(); next <= block.lastIndex(); ) {
      long index = block.stopFrom(next);
      for (PulseChannel channel : channels) {
        index = Math.min(index, Math.max(next, channel.dueIndex()));
      }
      for (int c = 0; c < channels.length; c++) {
        channels[c].catchUp(block, c, index);
      }
      moving = block.isMoving(block.placeOf(index));
      residualMotion = block.residualMotion(block.placeOf(index));
      Result window = block.windowAt(index);
      if (window != null) {
        out.accept(window);
      }
      if (index + 1 == PulseChannel.LEARNING) {
        settleEach(index - LAG, time, out);
      } else if (index >= PulseChannel.LEARNING) {
        settle(index - LAG, time, out);
      }
      next = index + 1;
    }
  }

  private void settleEach(long last, Timebase time, Consumer<Result> out) {
    while (cursor <= last) {
      settle(cursor, time, out);
    }
  }

  /** Moves past an index. No pulse or frame may be due before it. */
  private void settle(long index, Timebase time, Consumer<Result> out) {
    long from = cursor;
    cursor = index;
    for (int c = 0; c < channels.length; c++) {
      PulseChannel.Found found = channels[c].settle(from, index);
      if (found != null && c == best && found.index() - lastPulseIndex > SAME_PULSE) {
        offSkin.weigh(found, channels[c].wave(), moving, motion.isDeadStill());
        if (!offSkin.isOff()) {
          out.accept(pulse(found, time));
        }
      }
    }
    if (cursor % FRAME == 0) {
      chooseChannel();
      if (cursor > 0) {
        if (cursor % CLEANED_WAVE == 0) {
          publishCleaned(cursor - CLEANED_WAVE, CLEANED_WAVE, time, out);
        }
        out.accept(frame(seconds((double) cursor, time)));
      }
    }
    cursor++;
  }

  void finish(long last, Timebase time, Consumer<Result> out) {
    moving = motion.moving();
    residualMotion = motion.residualMotion();
    settleEach(last, time, out);
    long published = last - last % CLEANED_WAVE;
    publishCleaned(published, (int) (channels[best].wave().count() - published), time, out);
  }

  private Pulse pulse(PulseChannel.Found found, Timebase time) {
    double seconds = seconds(found.index(), time);
    boolean follows = Math.abs(found.previousIndex() - lastPulseIndex) <= SAME_PULSE;
    double quality = found.quality() * (1 - residualMotion) * offSkin.trust();
    Contour contour = found.contour();
    Pulse pulse =
        new Pulse(
            seconds,
            follows ? seconds - lastPulseSeconds : Double.NaN,
            (float) quality,
            (float) contour.amplitude(),
            (float) found.level(),
            contour.shape(follows ? found.index() - lastPulseIndex : contour.leastInterval()));
    rate.add(pulse);
    if (hasBothWavelengths() && !isClipped()) {
      oximeter.add(
          channels[red].wave(),
          channels[infrared].wave(),
          found.index(),
          Math.min(quality, channels[best].quality(cursor)),
          moving);
    }
    lastPulseIndex = found.index();
    lastPulseSeconds = seconds;
    return pulse;
  }

  private void chooseChannel() {
    for (int c = 0; c < channels.length; c++) {
      boolean better =
          channels[c].quality(cursor) > channels[best].quality(cursor) + HANDOVER_MARGIN;
      if (better || (isDead(best) && !isDead(c))) {
        waves.handOver(channels[best].wave(), channels[c].wave(), cursor - FRAME);
        best = c;
      }
    }
  }

  private boolean isDead(int channel) {
    return channels[channel].sensor().isFlat()
        || channels[channel].status(cursor) == SignalStatus.MISSING;
  }

  private PpgFrame frame(double seconds) {
    float[] qualities = new float[channels.length];
    PulseChannel channel = channels[best];
    SignalStatus status = channel.status(cursor);
    float[] wave = waves.levelled(channel.wave(), channel.sign(), cursor - FRAME + 1, FRAME);
    if (offSkin.isOff() && status != SignalStatus.MISSING) {
      return new PpgFrame(
          seconds,
          SignalStatus.FLAT,
          0,
          qualities,
          Reading.withheld(Reason.SENSOR_OFF),
          wave,
          Saturation.withheld(hasBothWavelengths() ? Reason.SENSOR_OFF : Reason.ONE_WAVELENGTH));
    }
    for (int c = 0; c < channels.length; c++) {
      qualities[c] = (float) (channels[c].quality(cursor) * (1 - residualMotion));
    }
    Reading fromIntervals = rate.at(seconds, whyNoRate(status));
    Reading withMotion = motion.pulseRate(fromIntervals);
    return new PpgFrame(
        seconds,
        status,
        qualities[best],
        qualities,
        isDead(best) ? fromIntervals : withMotion,
        wave,
        saturation());
  }

  private Reason whyNoRate(SignalStatus status) {
    return switch (status) {
      case MISSING -> Reason.NO_SIGNAL;
      case CLIPPED -> Reason.CLIPPING;
      case NOISY -> moving ? Reason.MOTION : Reason.POOR_SIGNAL;
      case FLAT -> isDead(best) ? Reason.SENSOR_OFF : Reason.TOO_FEW_BEATS;
      case USABLE -> cursor < FIRST_WINDOW ? Reason.LEARNING : Reason.TOO_FEW_BEATS;
    };
  }

  private Saturation saturation() {
    if (!hasBothWavelengths()) {
      return Saturation.withheld(Reason.ONE_WAVELENGTH);
    }
    if (isClipped()) {
      return Saturation.withheld(Reason.CLIPPING);
    }
    if (isDead(red) != isDead(infrared)) {
      return Saturation.withheld(Reason.ONE_WAVELENGTH);
    }
    if (isDead(red)) {
      boolean missing = channels[red].status(cursor) == SignalStatus.MISSING;
      return Saturation.withheld(missing ? Reason.NO_SIGNAL : Reason.SENSOR_OFF);
    }
    return oximeter.at(channels[red].wave(), channels[infrared].wave(), cursor, moving);
  }

  private boolean hasBothWavelengths() {
    return red >= 0 && infrared >= 0;
  }

  private boolean isClipped() {
    return channels[red].sensor().isClipped() || channels[infrared].sensor().isClipped();
  }

  private void publishCleaned(long from, int length, Timebase time, Consumer<Result> out) {
    if (publishCleaned && length > 0) {
      double start = seconds((double) from, time);
      double rateHz = RATE_HZ / (seconds(from + RATE_HZ, time) - start);
      out.accept(new CleanedWave(start, rateHz, waves.plain(channels[best].wave(), from, length)));
    }
  }

  private double seconds(double index, Timebase time) {
    return time.secondsAt(index * inputSamplesPerIndex);
  }

  @Override
  public void transfer(StateIo io) {
    oximeter.transfer(io);
    rate.transfer(io);
    waves.transfer(io);
    best = io.i32(best);
    cursor = io.i64(cursor);
    lastPulseIndex = io.f64(lastPulseIndex);
    lastPulseSeconds = io.f64(lastPulseSeconds);
    if (io.version() >= 2) {
      offSkin.transfer(io);
    }
  }
}
