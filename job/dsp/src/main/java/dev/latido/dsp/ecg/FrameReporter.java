package dev.latido.dsp.ecg;

import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/** Follows which lead is best, and makes the {@link EcgFrame}s. */
final class FrameReporter implements Stateful {
  private static final float NOISY_BELOW = 0.25f;

  /**
   * Another lead takes over only when it is clearly better, so that the wave stays in one piece.
   */
  private static final float TAKEOVER_MARGIN = 0.25f;

  /** Beats over this quality vouch for their lead, as long as the last is no older than so. */
  private static final double VOUCHING_QUALITY = 0.7;

  private static final double VOUCHING_SECONDS = 1;

  private final Lead[] leads;
  private final HeartPresence heart = new HeartPresence();
  private int best;

  /** The running quality of the beats, and the time of the last. */
  private float beatQuality;

  private double beatSeconds = Double.NEGATIVE_INFINITY;

  FrameReporter(Lead[] leads) {
    this.leads = leads;
  }

  Lead bestLead() {
    return leads[best];
  }

  void note(Beat beat) {
    beatQuality += (beat.quality() + Slopes.TINY - beatQuality) / 4;
    beatSeconds = beat.timeSeconds();
    heart.note(beat);
  }

  /** The frame that ends at position {@code end}. */
  EcgFrame report(int end, double seconds) {
    float[] qualities = new float[leads.length];
    for (int lead = 0; lead < leads.length; lead++) {
      qualities[lead] = leads[lead].quality(end / Span.BLOCK - 1);
    }
    for (int lead = 0; lead < leads.length; lead++) {
      boolean better = qualities[lead] > qualities[best] + TAKEOVER_MARGIN;
      if (lead != best && (better || status(lead, end).compareTo(status(best, end)) < 0)) {
        best = lead;
      }
    }
    SignalStatus status = status(best, end);
    heart.noteHum(leads[best].input().hum().millivolts());
    if (status == SignalStatus.USABLE) {
      // A very fast rhythm leaves no floor between its beats, and would pass for noise.
      if (seconds - beatSeconds < VOUCHING_SECONDS) {
        qualities[best] =
            Math.max(qualities[best], (float) SoftThreshold.of(beatQuality, VOUCHING_QUALITY, 1));
      }
      if (heart.isHumming() && !heart.isShown()) {
        qualities[best] = 0;
      }
      status = qualities[best] < NOISY_BELOW ? SignalStatus.NOISY : status;
    }
    short[] microvolts = new short[Span.BLOCK];
    float[] wave = leads[best].wave();
    for (int i = 0; i < microvolts.length; i++) {
      int value = (int) (1000 * wave[end - Span.BLOCK + i]);
      microvolts[i] = (short) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, value));
    }
    return new EcgFrame(seconds, status, qualities[best], qualities, microvolts, heart.isShown());
  }

  private SignalStatus status(int lead, int end) {
    return leads[lead].input().statusBefore(end);
  }

  @Override
  public void transfer(StateIo io) {
    best = io.i32(best);
    beatQuality = io.f32(beatQuality);
    beatSeconds = io.f64(beatSeconds);
    heart.transfer(io);
  }
}
