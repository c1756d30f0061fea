package dev.latido.cli.oximetry;

import dev.latido.dsp.motion.AccelerometerAnalysis;
import dev.latido.dsp.oximetry.Saturation;
import dev.latido.dsp.patient.AnalysisSettings;
import dev.latido.dsp.ppg.PpgAnalysis;
import dev.latido.dsp.ppg.PpgFrame;
import dev.latido.dsp.ppg.Pulse;
import dev.latido.dsp.signal.Reading.Reason;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The ratio R, as the stream measures it, beside the reference: one reading a clip or 10 s. */
final class ReferenceRatios {
  private static final double READING_SECONDS = 10;

  /** A ratio and the reference SpO2 at the same time. */
  record Point(double ratio, double percent) {}

  private final List<Point> points = new ArrayList<>();
  private final Map<Reason, Integer> withheld = new EnumMap<>(Reason.class);
  private double evidence;
  private double intervalSamples;
  private int intervals;

  ReferenceRatios(List<Clip> clips, double rateHz, AnalysisSettings settings) {
    for (Clip clip : clips) {
      List<PpgFrame> frames = analyse(clip, rateHz, settings);
      int parts = (int) Math.max(1, Math.round(clip.length() / rateHz / READING_SECONDS));
      for (int part = 0; part < parts; part++) {
        add(
            part(clip.reference(), part, parts),
            frames.subList(
                (int) ((long) frames.size() * part / parts),
                (int) ((long) frames.size() * (part + 1) / parts)));
      }
      for (PpgFrame frame : frames) {
        evidence += frame.saturation().percent().quality() * frame.quality() * rateHz;
      }
    }
  }

  List<Point> points() {
    return points;
  }

  /** How many readings have a reference but no ratio, by the reason. */
  Map<Reason, Integer> withheld() {
    return withheld;
  }

  /** Grows with the number of samples that gave a ratio, and with its quality. */
  double evidence() {
    return evidence;
  }

  /** The mean length of a pulse; NaN if there was none. */
  double samplesAPulse() {
    return intervalSamples / intervals;
  }

  private static double[] part(double[] values, long part, int parts) {
    return Arrays.copyOfRange(
        values, (int) (values.length * part / parts), (int) (values.length * (part + 1) / parts));
  }

  private void add(double[] references, List<PpgFrame> frames) {
    double percent =
        Arrays.stream(references).filter(Double::isFinite).average().orElse(Double.NaN);
    if (Double.isNaN(percent)) {
      return;
    }
    double sum = 0;
    int count = 0;
    int weights = 0;
    Reason reason = Reason.TOO_FEW_BEATS;
    for (PpgFrame frame : frames) {
      // The ratio is there even where the present curve cannot turn it into a saturation.
      Saturation saturation = frame.saturation();
      if (Float.isNaN(saturation.ratio())) {
        reason = saturation.percent().reason();
      } else {
        // The ratio is smoothed, so a later one rests on more of these pulses.
        sum += (double) ++count * saturation.ratio();
        weights += count;
      }
    }
    if (count > 0) {
      points.add(new Point(sum / weights, percent));
    } else {
      withheld.merge(reason == Reason.LEARNING ? Reason.TOO_FEW_BEATS : reason, 1, Integer::sum);
    }
  }

  private List<PpgFrame> analyse(Clip clip, double rateHz, AnalysisSettings settings) {
    PpgAnalysis analysis =
        new PpgAnalysis(
            settings.ppg(),
            settings.motion(),
            settings.spo2(),
            StreamFormat.of(rateHz, "RED", "INFRARED"),
            new AccelerometerAnalysis(settings.motion()));
    List<PpgFrame> frames = new ArrayList<>();
    Consumer<Result> keep =
        result -> {
          if (result instanceof PpgFrame frame) {
            frames.add(frame);
          } else if (result instanceof Pulse pulse && pulse.ppSeconds() > 0) {
            intervalSamples += pulse.ppSeconds() * rateHz;
            intervals++;
          }
        };
    Timebase time = Timebase.steady(rateHz);
    analysis.accept(new float[][] {clip.red(), clip.infrared()}, 0, clip.length(), time, keep);
    analysis.finish(time, keep);
    return frames;
  }
}
