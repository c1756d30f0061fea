package dev.latido.dsp.alarm;

import dev.latido.dsp.history.Pulses;
import dev.latido.dsp.ppg.PpgFrame;
import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.state.StateIo;

/**
 * No beat for four seconds. The ECG decides unless a pulse contradicts it. Where the ECG is absent
 * or unreadable, a good pulse that fades out of an undisturbed PPG decides.
 */
final class AsystoleRule implements Rule {
  /** The last beat's pulse may come this much later, with a monitor's own delay. */
  private static final double PULSE_LAG_SECONDS = 1.2;

  /** The last pulse has run off after this long. */
  private static final double RUN_OFF_SECONDS = 2.2;

  /** A sensor that comes off swings the wave by more than this many pulses. */
  private static final double DISTURBED_PULSES = 1;

  /** A wave that moves by less has no sensor behind it, not even its noise. */
  private static final double STILL_PULSES = 1e-4;

  /** Motion makes pulses that are too tall, beside which the true ones seem to have faded. */
  private static final double AT_REST_SECONDS = 5;

  /** The height of the last pulse, while it was a good one and all has been calm since; else 0. */
  private float calmAmplitude;

  @Override
  public Finding judge(RuleContext context, boolean open) {
    boolean wasCalm = calmAmplitude > 0;
    followPulse(context);
    HeartSignal ecg = context.ecg();
    HeartSignal ppg = context.ppg();
    double limit = context.settings().asystoleSeconds();
    boolean pulseFaded =
        (ppg.quietSeconds() >= limit ? calmAmplitude > 0 : wasCalm && ppg.pauseSeconds() >= limit);
    if (context.isOpen(AlertType.VENTRICULAR_FIBRILLATION)) {
      return Finding.ABSENT;
    }
    if (ecg.isLive() && ecg.pauseSeconds() >= limit) {
      double since = Math.max(ecg.pauseSince(), context.now() - limit);
      if (ppg.goodBeatsSince(since + PULSE_LAG_SECONDS) >= 2) {
        return Finding.ABSENT;
      }
      double quality = ecg.qualitySince(since);
      boolean readable =
          ecg.isOnHeart()
              && quality
                  > (context.movedWithin(limit)
                      ? HeartSignal.GOOD_QUALITY
                      : HeartSignal.DOUBTFUL_QUALITY);
      return readable || pulseFaded
          ? Finding.present(ecg.pauseSince(), ecg.pauseSeconds(), limit, "s", quality)
          : Finding.UNKNOWN;
    }
    // An ECG that has only just come back, and has shown no beat, contradicts no pulse.
    boolean ecgReads =
        ecg.isLive()
            && ecg.beatWithin(limit)
            && (ecg.goodBeatsSince(context.now() - limit) > 1
                || (!open && ecg.qualitySince(context.now() - limit) > HeartSignal.FAIR_QUALITY));
    if (pulseFaded && !ecgReads) {
      return Finding.present(ppg.pauseSince(), ppg.pauseSeconds(), limit, "s", Double.NaN);
    }
    return ecg.beatWithin(limit) || ppg.beatWithin(limit) ? Finding.ABSENT : Finding.UNKNOWN;
  }

  /** A pulse that vanishes says nothing of the heart if the sensor or the patient moved. */
  private void followPulse(RuleContext context) {
    Pulses pulses = context.history().pulses();
    HeartSignal ppg = context.ppg();
    if (pulses.firstNew() < pulses.size()) {
      boolean good =
          ppg.last(3).quality() > HeartSignal.GOOD_QUALITY && !context.movedWithin(AT_REST_SECONDS);
      calmAmplitude = good ? pulses.amplitude(pulses.size() - 1) : 0;
    }
    PpgFrame frame = context.history().current(context.history().ppg());
    if (frame == null || frame.pulseRateBpm().reason() == Reading.Reason.SENSOR_OFF) {
      calmAmplitude = 0;
    } else if (calmAmplitude > 0 && ppg.quietSeconds() > RUN_OFF_SECONDS) {
      float swing = HeartSignal.swing(frame.wave());
      boolean calm =
          swing > STILL_PULSES * calmAmplitude
              && swing < DISTURBED_PULSES * calmAmplitude
              && !context.movedWithin(1);
      calmAmplitude = calm ? calmAmplitude : 0;
    }
  }

  @Override
  public void transfer(StateIo io) {
    calmAmplitude = io.f32(calmAmplitude);
  }
}
