package dev.latido.cli.motion;

import dev.latido.connectors.recording.Recording;
import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.recording.Waveform;
import dev.latido.schema.Modality;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One recording as Vázquez and others had it: at 100 Hz, of one length, and with each signal's mean
 * removed.
 *
 * @param moving the first PPG channel
 * @param resting the other hand's PPG, if there is one
 */
record Trial(
    String name,
    double[] moving,
    double[][] axes,
    List<String> axisLabels,
    double @Nullable [] resting) {
  static final double RATE_HZ = 100;

  /** Twice the time that a filter is given to learn. */
  static final int LEAST_SECONDS = 20;

  /** A dozen outputs and their segments' spectra are held in memory. */
  static final int MOST_SECONDS = 1800;

  /** Gaps are bridged, which bends the measures little while they are this rare. */
  private static final double MOST_MISSING_SHARE = 0.05;

  static Trial load(Recording recording, @Nullable Recording reference) {
    Waveform ppg = recording.load(Modality.PPG);
    Waveform motion = recording.load(Modality.ACCELEROMETER);
    double seconds = Math.min(MOST_SECONDS, Math.min(seconds(ppg), seconds(motion)));
    int length = length(recording, seconds);
    double[] resting = null;
    if (reference != null) {
      Waveform still = reference.load(Modality.PPG);
      length = length(reference, Math.min(seconds, seconds(still)));
      resting = prepare(reference, still, 0, length);
      requireVarying(reference, "PPG", resting);
    }
    double[] moving = prepare(recording, ppg, 0, length);
    double[][] axes = new double[motion.labels().size()][];
    for (int axis = 0; axis < axes.length; axis++) {
      axes[axis] = prepare(recording, motion, axis, length);
    }
    requireVarying(recording, "PPG", moving);
    requireVarying(recording, "accelerometer", axes);
    return new Trial(recording.patientId(), moving, axes, motion.labels(), resting);
  }

  private static double seconds(Waveform waveform) {
    return waveform.length() / waveform.rateHz();
  }

  private static int length(Recording source, double seconds) {
    if (seconds < LEAST_SECONDS) {
      throw RecordingException.in(
          source.path(), "is shorter than the " + LEAST_SECONDS + " s that a comparison needs");
    }
    return (int) Math.round(seconds * RATE_HZ);
  }

  private static double[] prepare(Recording source, Waveform waveform, int channel, int length) {
    int used = (int) Math.min(waveform.length(), Math.ceil(length * waveform.rateHz() / RATE_HZ));
    float[] samples = Arrays.copyOf(waveform.samples()[channel], used);
    int missing = 0;
    for (float sample : samples) {
      missing += Float.isNaN(sample) ? 1 : 0;
    }
    if (missing > MOST_MISSING_SHARE * used) {
      throw RecordingException.in(
          source.path(),
          "%d%% of channel %s is missing; compare an unbroken excerpt"
              .formatted(100L * missing / used, waveform.labels().get(channel)));
    }
    return Waves.centred(
        Waves.resampled(Waves.bridged(samples), waveform.rateHz(), RATE_HZ, length));
  }

  private static void requireVarying(Recording source, String what, double[]... signals) {
    for (double[] signal : signals) {
      if (Arrays.stream(signal).anyMatch(value -> Math.abs(value - signal[0]) > 1e-9)) {
        return;
      }
    }
    throw RecordingException.in(source.path(), "its " + what + " is flat");
  }
}
