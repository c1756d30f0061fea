package dev.latido.dsp.ppg;

import static dev.latido.dsp.systole.SystoleDetector.RATE_HZ;

import dev.latido.dsp.motion.AccelerometerAnalysis;
import dev.latido.dsp.motion.CoherenceWindow;
import dev.latido.dsp.motion.MotionSettings;
import dev.latido.dsp.motion.MotionStage;
import dev.latido.dsp.oximetry.CalibrationCurve;
import dev.latido.dsp.oximetry.OximetrySettings;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StreamAnalysis;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.systole.SystoleDetector;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Analyses a PPG stream: resamples it, cancels motion, and looks for pulses in every channel. It
 * emits {@link Pulse}s and {@link PpgFrame}s 0.7 s after their time, and {@link CleanedWave}s on
 * request.
 */
public final class PpgAnalysis implements StreamAnalysis {

  private final Resampler resampler;
  private final MotionStage motion;
  private final PulseChannel[] channels;
  private final SensorCheck[] sensors;
  private final PpgReporter reporter;
  private final double[] cleaned;

  public PpgAnalysis(
      PpgSettings settings,
      MotionSettings motionSettings,
      OximetrySettings oximetrySettings,
      StreamFormat format,
      AccelerometerAnalysis accelerometer) {
    this(settings, motionSettings, oximetrySettings, format, accelerometer, null);
  }

  /** With {@code detectors}, one of those finds each channel's pulses in place of the settings'. */
  public PpgAnalysis(
      PpgSettings settings,
      MotionSettings motionSettings,
      OximetrySettings oximetrySettings,
      StreamFormat format,
      AccelerometerAnalysis accelerometer,
      @Nullable Supplier<SystoleDetector> detectors) {
    Supplier<SystoleDetector> chosen = detectors == null ? settings::newDetector : detectors;
    int count = format.channels();
    resampler = new Resampler(format.rateHz(), count);
    motion = new MotionStage(motionSettings, accelerometer, RATE_HZ, count);
    channels = new PulseChannel[count];
    sensors = new SensorCheck[count];
    Arrays.setAll(
        channels,
        c -> new PulseChannel(settings, chosen.get(), format.rateHz(), format.labels().get(c)));
    Arrays.setAll(sensors, c -> channels[c].sensor());
    reporter = new PpgReporter(settings, oximetrySettings, format, channels, motion);
    cleaned = new double[count];
  }

  /**
   * How far the accelerometer must be fed beyond a sample that is accepted. Motion is cancelled
   * behind the resampler, whose least delay, less an allowance for drift, counts towards the lead.
   */
  public static double accelerometerLeadSeconds(double samplePeriodSeconds) {
    double delaySeconds = Math.max(0, Resampler.REACH_SECONDS - 1.5 * samplePeriodSeconds);
    return AccelerometerAnalysis.LEAD_SECONDS - 0.95 * delaySeconds;
  }

  /**
   * Uses a patient's own SpO2 curve, or with null that of the settings. The curve is not part of
   * the saved state: set it again after a restore.
   */
  public void calibrate(@Nullable CalibrationCurve curve) {
    reporter.calibrate(curve);
  }

  @Override
  public void accept(float[][] input, int from, int to, Timebase time, Consumer<Result> out) {
    ResamplerInput slice = resampler.open();
    for (int start = from; start < to; start += ResamplerInput.MOST_INPUTS) {
      int end = Math.min(to, start + ResamplerInput.MOST_INPUTS);
      for (int c = 0; c < sensors.length; c++) {
        sensors[c].watch(input[c], start, end, slice, c);
      }
      resampler.take(slice, end - start);
      while (resampler.hasNext()) {
        step(slice, longestBlock(), time, out);
      }
    }
  }

  @Override
  public void finish(Timebase time, Consumer<Result> out) {
    long taken = resampler.taken();
    if (taken == 0) {
      return;
    }
    ResamplerInput slice = resampler.open();
    for (int c = 0; c < sensors.length; c++) {
      slice.conditions(c)[0] = sensors[c].condition();
      sensors[c].show(sensors[c].condition());
    }
    while (resampler.inputIndex((double) resampler.made()) <= taken - 1) {
      if (resampler.hasNext()) {
        step(slice, 1, time, out);
      } else {
        resampler.pad(slice);
      }
    }
    for (PulseChannel channel : channels) {
      channel.finish();
    }
    // The last sample stands for the time until the next would have come.
    reporter.finish((long) (taken / resampler.inputIndex(1) + 1e-6), time, out);
  }

  /** A block ends where a later stage has something to tell an earlier one. */
  private int longestBlock() {
    long first = resampler.made();
    return Math.min(PpgReporter.samplesToFrame(first), PulseChannel.longestBlock(first));
  }

  private void step(ResamplerInput slice, int longest, Timebase time, Consumer<Result> out) {
    WorkingBlock block = slice.block();
    resampler.make(slice, block, longest);
    double lastSeconds = seconds(block.lastIndex(), time);
    if (!motion.restsThrough(seconds(block.firstIndex(), time), lastSeconds)) {
      cancelMotion(block, time);
    }
    motion.passed(lastSeconds);
    for (int c = 0; c < channels.length; c++) {
      channels[c].detect(block, c);
    }
    reporter.follow(block, time, out);
    for (PulseChannel channel : channels) {
      channel.weighAfter(block);
    }
    if (PpgReporter.samplesToFrame(block.lastIndex()) == 1) {
      motion.checkStillness(lastSeconds);
    }
  }

  private void cancelMotion(WorkingBlock block, Timebase time) {
    for (int place = 0; place < block.length(); place++) {
      long index = block.firstIndex() + place;
      for (int c = 0; c < cleaned.length; c++) {
        cleaned[c] = block.values(c)[place];
      }
      CoherenceWindow window = motion.next(seconds(index, time), cleaned);
      if (window != null) {
        block.noteWindow(index, window);
      }
      for (int c = 0; c < cleaned.length; c++) {
        // Cancelling motion in a flat line would draw the motion on it.
        if (!SensorCheck.isFlat(block.conditions(c)[place])) {
          block.values(c)[place] = cleaned[c];
        }
      }
      if (motion.moving()) {
        block.noteMotion(place, motion.residualMotion());
      }
    }
  }

  private double seconds(long index, Timebase time) {
    return time.secondsAt(resampler.inputIndex((double) index));
  }

  @Override
  public void transfer(StateIo io) {
    resampler.transfer(io);
    motion.transfer(io);
    for (PulseChannel channel : channels) {
      channel.transfer(io);
    }
    reporter.transfer(io);
  }
}
