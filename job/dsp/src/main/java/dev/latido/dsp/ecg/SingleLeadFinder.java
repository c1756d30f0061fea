package dev.latido.dsp.ecg;

import dev.latido.dsp.qrs.QrsDetector;
import dev.latido.dsp.state.StateIo;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;

/** Runs a {@link QrsDetector} on whichever lead is best. */
final class SingleLeadFinder implements BeatFinder {
  /** Finds nearer than this would be moved to the same R peak. */
  private static final int APART = 2 * REACH;

  /**
   * As Pan and Tompkins have it, a find this soon and under half as steep as the last is its T
   * wave.
   */
  private static final int T_WAVE_SAMPLES = Span.samples(0.36);

  private static final float T_WAVE_SHARE = 0.5f;

  private final QrsDetector detector;
  private final boolean dropsTWaves;
  private final Supplier<Lead> bestLead;

  /** Finds that are not yet settled, in samples from the first that the detector took. */
  private final Deque<Long> waiting = new ArrayDeque<>();

  private long taken;
  private long lastFound = -APART;
  private long lastBeat = -T_WAVE_SAMPLES;

  SingleLeadFinder(QrsDetector detector, Supplier<Lead> bestLead) {
    this(detector, bestLead, false);
  }

  private SingleLeadFinder(QrsDetector detector, Supplier<Lead> bestLead, boolean dropsTWaves) {
    this.dropsTWaves = dropsTWaves;
    this.detector = detector;
    this.bestLead = bestLead;
  }

  /** For a detector whose own feature lets a narrow T wave through. */
  static SingleLeadFinder droppingTWaves(QrsDetector detector, Supplier<Lead> bestLead) {
    return new SingleLeadFinder(detector, bestLead, true);
  }

  @Override
  public double learningSeconds() {
    return QrsDetector.LEARNING_SECONDS + Span.BLOCK / Span.RATE_HZ / 2;
  }

  @Override
  public void advance() {
    float[] wave = bestLead.get().wave();
    for (int position = Span.NEWEST_BLOCK; position < Span.LENGTH; position++) {
      detector.next(wave[position], this::hold);
    }
    taken += Span.BLOCK;
  }

  private void hold(double sample) {
    if (sample >= lastFound + APART) {
      lastFound = Math.round(sample);
      waiting.add(lastFound);
    }
  }

  @Override
  public void settle(int from, Found found) {
    long origin = taken - Span.LENGTH;
    while (!waiting.isEmpty() && waiting.element() - origin <= Span.FRAME_END + REACH) {
      long position = waiting.remove() - origin;
      if (position >= from
          && bestLead.get().input().isLiveBefore((int) position + Span.BLOCK / 2)
          && !isTWave((int) position, lastBeat - origin)) {
        lastBeat = origin + position;
        found.at(
            (int) position, waiting.isEmpty() ? NONE_IN_SIGHT : (int) (waiting.element() - origin));
      }
    }
  }

  private boolean isTWave(int position, long beatPosition) {
    LeadBand high = bestLead.get().high();
    return dropsTWaves
        && position - beatPosition < T_WAVE_SAMPLES
        && high.heightAt(position / 2) < T_WAVE_SHARE * high.heightAt((int) beatPosition / 2);
  }

  @Override
  public void transfer(StateIo io) {
    io.versioned(detector);
    io.items(waiting, 0L, (sample, to) -> to.i64(sample));
    taken = io.i64(taken);
    lastFound = io.i64(lastFound);
    if (io.version() >= 2) {
      lastBeat = io.i64(lastBeat);
    }
  }
}
