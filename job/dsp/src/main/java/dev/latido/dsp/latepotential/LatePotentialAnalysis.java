package dev.latido.dsp.latepotential;

import dev.latido.dsp.ecg.Beat;
import dev.latido.dsp.latepotential.LatePotentialStudy.Filter;
import dev.latido.dsp.latepotential.LatePotentialStudy.Reason;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Studies the late potentials of one ECG stream, again at each interval, and emits a {@link
 * LatePotentialStudy} for each filter. Between studies it holds no signal and does no work.
 *
 * <p>Give it each block of at most 1 s, and then the beats that were found in that block.
 */
public final class LatePotentialAnalysis implements Stateful {
  private static final double LEAST_RATE_HZ = 1000;

  private final LatePotentialSettings settings;
  private final double rateHz;
  private final int x;
  private final int y;
  private final int z;
  private final long interval;
  private final Consumer<AveragedBeat> averages;
  private long count;
  private long studyStart;
  private boolean published;
  private @Nullable SignalAverager averager;

  private LatePotentialAnalysis(
      LatePotentialSettings settings, StreamFormat format, Consumer<AveragedBeat> averages) {
    this.settings = settings;
    this.averages = averages;
    rateHz = format.rateHz();
    x = format.indexOf("X", "vx");
    y = format.indexOf("Y", "vy");
    z = format.indexOf("Z", "vz");
    interval = Math.round(settings.interval().toMillis() / 1e3 * rateHz);
  }

  /** Returns null for a stream without X, Y and Z leads, and when studies are turned off. */
  public static @Nullable LatePotentialAnalysis of(
      LatePotentialSettings settings, StreamFormat format) {
    return of(settings, format, average -> {});
  }

  /** The same, and {@code averages} is given each averaged beat just before its two results. */
  public static @Nullable LatePotentialAnalysis of(
      LatePotentialSettings settings, StreamFormat format, Consumer<AveragedBeat> averages) {
    LatePotentialAnalysis analysis = new LatePotentialAnalysis(settings, format, averages);
    boolean orthogonal = analysis.x >= 0 && analysis.y >= 0 && analysis.z >= 0;
    return settings.enabled() && orthogonal ? analysis : null;
  }

  /** Takes samples {@code from} up to {@code to} of each channel, in millivolts. */
  public void accept(float[][] channels, int from, int to, Timebase time, Consumer<Result> out) {
    for (int i = from; i < to; i++, count++) {
      if (averager == null && (!published || count - studyStart >= interval)) {
        begin(time, out);
      }
      if (averager != null && averager.next(channels[x][i], channels[y][i], channels[z][i])) {
        publish(averager.average(), time.secondsAt((double) count), out);
        averager = null;
      }
    }
  }

  /** Takes a beat of this stream. It is looked at, and any result emitted, with later samples. */
  public void onBeat(Beat beat, Timebase time, Consumer<Result> out) {
    if (averager != null) {
      averager.onBeat(beat, sampleAt(beat.timeSeconds(), time) - studyStart);
    }
  }

  /** Emits the study under way if it has enough beats, or if the stream has had no other. */
  public void finish(Timebase time, Consumer<Result> out) {
    if (averager != null) {
      averager.finish();
      AveragedBeat average = averager.average();
      if (!published || average.beats() >= settings.minBeats()) {
        publish(average, time.secondsAt(count - 1.0), out);
      }
      averager = null;
    }
  }

  private void begin(Timebase time, Consumer<Result> out) {
    studyStart = count;
    if (rateHz >= LEAST_RATE_HZ) {
      averager = new SignalAverager(settings, rateHz);
      return;
    }
    published = true;
    double seconds = time.secondsAt((double) count);
    for (Filter filter : Filter.values()) {
      out.accept(
          LatePotentialStudy.notAssessable(seconds, filter, Reason.LOW_RATE, 0, 0, Double.NaN));
    }
  }

  private void publish(AveragedBeat average, double seconds, Consumer<Result> out) {
    published = true;
    averages.accept(average);
    for (Filter filter : Filter.values()) {
      out.accept(StudyReader.read(average, filter, settings, seconds));
    }
  }

  /**
   * The last sample at or before a time. The estimate's rounding depends on the block; this not.
   */
  private long sampleAt(double seconds, Timebase time) {
    double now = time.secondsAt((double) count);
    double secondsASample = (now - time.secondsAt(count - rateHz)) / rateHz;
    long nearest = count + Math.round((seconds - now) / secondsASample);
    return time.secondsAt((double) nearest) > seconds ? nearest - 1 : nearest;
  }

  @Override
  public void transfer(StateIo io) {
    count = io.i64(count);
    studyStart = io.i64(studyStart);
    published = io.bool(published);
    averager = io.optional(averager, () -> new SignalAverager(settings, rateHz));
  }
}
