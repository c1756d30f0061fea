package dev.latido.dsp.latepotential;

import dev.latido.dsp.latepotential.LatePotentialStudy.Filter;
import dev.latido.dsp.latepotential.LatePotentialStudy.Reason;
import dev.latido.dsp.latepotential.LatePotentialStudy.Verdict;
import dev.latido.dsp.signal.Series;

/** Filters an averaged beat, measures it, and gives the verdict. */
final class StudyReader {
  /** The standard's 2.5 µV, and room for the rounding of a float. */
  private static final double COARSEST_STEP_MICROVOLTS = 2.55;

  /** Anything shorter is a spike or a blip in the noise. */
  private static final int SHORTEST_QRS_MS = 30;

  private static final int WIDE_QRS_MS = 120;

  /** The unfiltered QRS lasts while the heart vector moves at this share of its top speed. */
  private static final double MOVING_SHARE = 0.08;

  /** A slope over 14 ms is blind to 70 Hz, and dull to the rest of a late potential's band. */
  private static final int SPEED_REACH_MS = 7;

  /** The vector may all but stand still at a notch or a broad peak. */
  private static final int SPEED_GAP_MS = 25;

  private static final int HALF_WIDEST_QRS_MS = 100;

  private StudyReader() {}

  static LatePotentialStudy read(
      AveragedBeat beat, Filter filter, LatePotentialSettings settings, double timeSeconds) {
    FilteredQrs qrs = filtered(beat, filter, settings);
    Reason reason = objection(beat, qrs, settings);
    if (reason != Reason.NONE) {
      double noise = beat.beats() == 0 ? Double.NaN : qrs.noiseMicrovolts();
      return LatePotentialStudy.notAssessable(
          timeSeconds, filter, reason, beat.beats(), beat.rejectedBeats(), noise);
    }
    int lowMs = qrs.offset() - qrs.lowFrom();
    double rms = qrs.finalRmsMicrovolts(settings.rmsMs());
    int met = settings.criteria(filter).met(qrs.durationMs(), lowMs, rms);
    int unfilteredMs = unfilteredQrsMs(beat);
    BeatToBeat varying = BeatToBeat.of(beat.variance(), filtered(beat, Filter.SIMSON, settings));
    int offsetMs = qrs.offset() - beat.centre();
    float[] trace = new float[qrs.magnitude().length];
    for (int i = 0; i < trace.length; i++) {
      trace[i] = (float) qrs.magnitude()[i];
    }
    return new LatePotentialStudy(
        timeSeconds,
        filter,
        met >= settings.criteriaNeeded() ? Verdict.POSITIVE : Verdict.NEGATIVE,
        reason,
        qrs.durationMs(),
        lowMs,
        rms,
        qrs.noiseMicrovolts(),
        beat.beats(),
        beat.rejectedBeats(),
        met,
        TerminalSpectrum.of(beat, offsetMs).lowBandShare(),
        unfilteredMs,
        unfilteredMs >= WIDE_QRS_MS,
        varying.microvolts(),
        varying.positive(),
        beat.mainsHz(),
        qrs.onset() - beat.centre(),
        offsetMs,
        -beat.centre(),
        AveragedBeat.RATE_HZ,
        trace);
  }

  private static FilteredQrs filtered(
      AveragedBeat beat, Filter filter, LatePotentialSettings settings) {
    double[][] leads =
        filter == Filter.SIMSON
            ? HighPass.simson(beat.leadsMicrovolts(), beat.centre(), settings.simsonCutoffHz())
            : HighPass.fir(beat.leadsMicrovolts(), settings.firCutoffHz());
    return FilteredQrs.find(
        Series.magnitude(leads), beat.centre(), settings.minThresholdMicrovolts());
  }

  private static Reason objection(
      AveragedBeat beat, FilteredQrs qrs, LatePotentialSettings settings) {
    if (beat.stepMicrovolts() > COARSEST_STEP_MICROVOLTS) {
      return Reason.LOW_RESOLUTION;
    }
    if (beat.beats() < settings.minBeats()) {
      return Reason.TOO_FEW_BEATS;
    }
    if (qrs.noiseMicrovolts() > settings.maxNoiseMicrovolts()) {
      return Reason.TOO_NOISY;
    }
    boolean endsBeforeNoise = qrs.offset() < qrs.noiseFrom() + FilteredQrs.NOISE_MS;
    return qrs.durationMs() >= SHORTEST_QRS_MS && endsBeforeNoise ? Reason.NONE : Reason.NO_QRS;
  }

  private static int unfilteredQrsMs(AveragedBeat beat) {
    double[] speed = Series.magnitude(Series.slopes(beat.leadsMicrovolts(), SPEED_REACH_MS));
    int fastest =
        Series.highest(
            speed, beat.centre() - HALF_WIDEST_QRS_MS, beat.centre() + HALF_WIDEST_QRS_MS);
    double threshold = MOVING_SHARE * speed[fastest];
    return FilteredQrs.outermost(speed, fastest, 1, threshold, SPEED_GAP_MS)
        - FilteredQrs.outermost(speed, fastest, -1, threshold, SPEED_GAP_MS);
  }
}
