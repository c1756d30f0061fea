package dev.latido.dsp.ppg;

import static dev.latido.dsp.systole.SystoleDetector.samples;

import dev.latido.dsp.signal.Frame;
import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.dsp.systole.SlopeProfile;
import dev.latido.dsp.systole.SystoleDetector;
import dev.latido.dsp.systole.Trace;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds and judges the pulses of one cleaned channel. Positions are indices at the working rate.
 */
final class PulseChannel implements Stateful {
  static final int LEARNING = samples(SystoleDetector.LEARNING_SECONDS);

  /** How far the settled pulses are behind the newest sample. */
  static final int LAG = samples(SystoleDetector.MOST_DELAY_SECONDS);

  /** Polarity is weighed after a sample that brings out a frame, where a block always ends. */
  private static final int WEIGHING_PHASE = (LAG + 1) % samples(Frame.SECONDS);

  /** With no pulse for longer than an interval at 25 bpm, the channel has no quality. */
  private static final int OVERDUE = samples(2.6);

  /** More peaks than the learning time holds at 300 bpm. */
  private static final int MOST_WAITING = 16;

  /**
   * A detector's filters shift the peak of a lopsided pulse by up to 30 ms. The shift is learned so
   * slowly that taking it off adds no noise to the intervals.
   */
  private static final double OFFSET_GAIN = 0.04;

  /** A pulse, with the position of the one before: NaN if another may have been lost between. */
  record Found(double index, double previousIndex, double quality, double level, Contour contour) {}

  private final SystoleDetector detector;
  private final SensorCheck sensor;
  private final Polarity polarity;
  private final PulseQuality judge = new PulseQuality();
  private final Trace wave = new Trace(LEARNING + 2);
  private final double[] waiting = new double[MOST_WAITING];

  /** The sample that gave each waiting peak away. It matters only within a block. */
  private final long[] foundAt = new long[MOST_WAITING];

  private int waitingCount;
  private double held = Double.NaN;
  private double previousIndex = Double.NaN;
  private double lastPulseIndex;
  private double topOffset;
  private double lastDisturbedIndex = Double.NEGATIVE_INFINITY;

  PulseChannel(PpgSettings settings, SystoleDetector detector, double inputRateHz, String label) {
    this.detector = detector;
    sensor = new SensorCheck(inputRateHz);
    polarity = new Polarity(settings.systole(), label);
  }

  SensorCheck sensor() {
    return sensor;
  }

  /** The cleaned samples, the input's way up. */
  Trace wave() {
    return wave;
  }

  int sign() {
    return polarity.sign();
  }

  /** The sample that ends the learning makes a block by itself. */
  static int longestBlock(long firstIndex) {
    return firstIndex < LEARNING
        ? Math.max(1, LEARNING - 1 - (int) firstIndex)
        : WorkingBlock.LONGEST;
  }

  /** Weighs the wave's direction, if that is due. It follows the settling of a block. */
  void weighAfter(WorkingBlock block) {
    long count = block.lastIndex() + 1;
    if (count % Polarity.BLOCK == WEIGHING_PHASE
        && count > LEARNING + Polarity.BLOCK
        && !block.isMoving(block.length() - 1)) {
      polarity.weigh(wave, judge.trust());
    }
  }

  /** Looks for peaks in a block. Its samples enter the wave later, through {@link #catchUp}. */
  void detect(WorkingBlock block, int channel) {
    long count = block.lastIndex() + 1;
    if (count == LEARNING) {
      catchUp(block, channel, block.lastIndex());
      learn();
    } else if (count > LEARNING) {
      double[] values = block.values(channel);
      double[] upright = block.scratch();
      for (int i = 0; i < block.length(); i++) {
        upright[i] = upright(values[i]);
      }
      long first = block.firstIndex();
      detector.next(upright, block.length(), (peak, place) -> enqueue(peak, first + place));
    }
  }

  /** Brings the wave and the sensor to where they stood at one sample of a block. */
  void catchUp(WorkingBlock block, int channel, long index) {
    byte[] conditions = block.conditions(channel);
    int from = block.placeOf(wave.count());
    int last = block.placeOf(index);
    int merged = 0;
    for (int i = from; i <= last; i++) {
      merged |= conditions[i];
    }
    if (SensorCheck.isFlat(merged)) {
      previousIndex = Double.NaN;
    }
    wave.add(block.values(channel), from, last + 1);
    sensor.show(conditions[last]);
  }

  /** The sample with which the next peak can be settled. */
  long dueIndex() {
    return waitingCount == 0
        ? Long.MAX_VALUE
        : Math.max(foundAt[0], (long) Math.ceil(waiting[0] + topOffset) + LAG);
  }

  void finish() {
    if (wave.count() < LEARNING) {
      polarity.weigh(wave, judge.trust());
      replay();
      detector.finish(peak -> enqueue(peak, 0));
      prime();
    } else {
      detector.finish(peak -> enqueue(peak, 0));
    }
  }

  private void learn() {
    polarity.weigh(wave, judge.trust());
    replay();
    prime();
  }

  private void replay() {
    for (long index = 0; index < wave.count(); index++) {
      detector.next(upright(wave.at(index)), peak -> enqueue(peak, 0));
    }
  }

  private void prime() {
    float[][] profiles = new float[waitingCount][];
    Contour[] contours = new Contour[waitingCount];
    Arrays.setAll(profiles, i -> SlopeProfile.fine(wave, waiting[i]));
    Arrays.setAll(contours, i -> new Contour(wave, sign(), waiting[i]));
    judge.prime(profiles, contours);
  }

  /** Through a gap the detector sees a level line, and so keeps what it has learned. */
  private double upright(double sample) {
    held = Double.isNaN(sample) ? held : sample;
    return Double.isNaN(held) ? 0 : sign() * held;
  }

  private void enqueue(double peakIndex, long sample) {
    if (waitingCount < MOST_WAITING) {
      foundAt[waitingCount] = sample;
      waiting[waitingCount++] = peakIndex;
    }
  }

  /** Settles the indices from one to another, and returns the pulse that is due, if any. */
  @Nullable Found settle(long from, long index) {
    if (sensor.isFlat() || wave.hasNaN(from, index)) {
      previousIndex = Double.NaN;
    }
    boolean due =
        waitingCount > 0 && foundAt[0] < wave.count() && !(waiting[0] + topOffset > index);
    return due ? judgeFirst(index) : null;
  }

  private @Nullable Found judgeFirst(long index) {
    double detected = waiting[0];
    // A report that comes late must still not fall before a frame that has been published.
    double peak = Math.max(detected + topOffset, index - 0.99);
    System.arraycopy(waiting, 1, waiting, 0, --waitingCount);
    System.arraycopy(foundAt, 1, foundAt, 0, waitingCount);
    Contour contour = new Contour(wave, sign(), detected);
    if (!(contour.amplitude() > 0 && contour.roughness() >= 0)) {
      return null;
    }
    double quality = judge.judge(SlopeProfile.fine(wave, detected), contour);
    if (quality == PulseQuality.REJECTED) {
      if (!judge.isRipple(contour)) {
        previousIndex = Double.NaN;
        lastDisturbedIndex = peak;
      }
      return null;
    }
    double since = Double.isNaN(previousIndex) ? peak - contour.leastInterval() : previousIndex;
    double level = sign() * wave.mean(Math.round(since) + 1, Math.round(peak));
    Found found = new Found(peak, previousIndex, quality, level, contour);
    topOffset += OFFSET_GAIN * quality * (contour.topOffset() - topOffset);
    previousIndex = peak;
    lastPulseIndex = peak;
    return found;
  }

  double quality(long index) {
    boolean dead = sensor.isFlat() || Double.isNaN(wave.at(index));
    return dead || index - lastPulseIndex > OVERDUE ? 0 : judge.trust();
  }

  /**
   * Clipped pulses can still be counted. A pulse that vanishes from a quiet signal leaves it flat.
   */
  SignalStatus status(long index) {
    if (Double.isNaN(wave.at(index))) {
      return SignalStatus.MISSING;
    }
    boolean pulsing = !sensor.isFlat() && index - lastPulseIndex <= OVERDUE;
    boolean disturbed = !sensor.isFlat() && index - lastDisturbedIndex <= OVERDUE;
    if (pulsing && (judge.isOpen() || !disturbed)) {
      return SignalStatus.USABLE;
    }
    if (sensor.isClipped()) {
      return SignalStatus.CLIPPED;
    }
    return disturbed ? SignalStatus.NOISY : SignalStatus.FLAT;
  }

  @Override
  public void transfer(StateIo io) {
    io.versioned(detector);
    sensor.transfer(io);
    polarity.transfer(io);
    judge.transfer(io);
    wave.transfer(io);
    waitingCount = io.i32(waitingCount);
    for (int i = 0; i < waitingCount; i++) {
      waiting[i] = io.f64(waiting[i]);
    }
    held = io.f64(held);
    topOffset = io.f64(topOffset);
    previousIndex = io.f64(previousIndex);
    lastPulseIndex = io.f64(lastPulseIndex);
    lastDisturbedIndex = io.f64(lastDisturbedIndex);
  }
}
