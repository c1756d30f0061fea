package dev.latido.dsp.latepotential;

import dev.latido.dsp.latepotential.LatePotentialStudy.Filter;
import dev.latido.dsp.settings.Setting;
import java.io.Serializable;
import java.time.Duration;

/** How late potentials are averaged, measured and judged. */
public record LatePotentialSettings(
    @Setting(value = "true", doc = "Whether streams with X, Y and Z leads are studied.")
        boolean enabled,
    @Setting(value = "15m", doc = "From the start of one study to the start of the next.", min = 10)
        Duration interval,
    @Setting(
            value = "50",
            doc = "A study of fewer good beats is not assessable.",
            min = 2,
            max = 5000)
        int minBeats,
    @Setting(value = "300", doc = "A study ends at this many good beats.", min = 2, max = 5000)
        int maxBeats,
    @Setting(
            value = "0.3",
            doc = "A study ends once its RMS noise is this low.",
            min = 0,
            max = 100)
        double targetNoiseMicrovolts,
    @Setting(
            value = "2",
            doc = "A study with more RMS noise is not assessable.",
            min = 0.1,
            max = 100)
        double maxNoiseMicrovolts,
    @Setting(value = "all", doc = "The lead on which beats are aligned and compared.")
        Lead alignmentLead,
    @Setting(
            value = "0.98",
            doc = "A beat whose QRS correlates less with the average is rejected.",
            min = 0,
            max = 1)
        double minCorrelation,
    @Setting(
            value = "250",
            doc = "The averaged window before the QRS's centre.",
            min = 200,
            max = 400)
        int windowBeforeMs,
    @Setting(
            value = "350",
            doc = "The averaged window after the QRS's centre.",
            min = 280,
            max = 600)
        int windowAfterMs,
    @Setting(value = "40", doc = "The cut-off of Simson's high-pass.", min = 20, max = 100)
        double simsonCutoffHz,
    @Setting(value = "55", doc = "The cut-off of the FIR high-pass.", min = 20, max = 100)
        double firCutoffHz,
    @Setting(
            value = "1.5",
            doc =
                "The least threshold for the QRS's ends. It keeps a very quiet average from measuring longer; 0 follows the noise all the way down.",
            min = 0,
            max = 20)
        double minThresholdMicrovolts,
    @Setting(
            value = "40",
            doc = "The final stretch of the QRS whose RMS is taken.",
            min = 10,
            max = 100)
        int rmsMs,
    @Setting(
            value = "2",
            doc = "How many of the three criteria make a study positive.",
            min = 1,
            max = 3)
        int criteriaNeeded,
    @Setting(value = "114", doc = "Simson: a longer QRS meets a criterion.", min = 0)
        double simsonQrsdMs,
    @Setting(value = "38", doc = "Simson: a longer end under 40 µV meets a criterion.", min = 0)
        double simsonLasMs,
    @Setting(value = "20", doc = "Simson: a lower final RMS meets a criterion.", min = 0)
        double simsonRmsMicrovolts,
    @Setting(value = "123", doc = "FIR: a longer QRS meets a criterion.", min = 0) double firQrsdMs,
    @Setting(value = "43", doc = "FIR: a longer end under 40 µV meets a criterion.", min = 0)
        double firLasMs,
    @Setting(value = "23", doc = "FIR: a lower final RMS meets a criterion.", min = 0)
        double firRmsMicrovolts)
    implements Serializable {

  /** One of the orthogonal leads, or the three together. */
  public enum Lead {
    X,
    Y,
    Z,
    ALL;

    boolean includes(int lead) {
      return this == ALL || ordinal() == lead;
    }
  }

  public LatePotentialSettings {
    if (minBeats > maxBeats) {
      throw new IllegalArgumentException(
          "late-potentials.min-beats (%d) must not exceed late-potentials.max-beats (%d)"
              .formatted(minBeats, maxBeats));
    }
  }

  public Criteria criteria(Filter filter) {
    return filter == Filter.SIMSON
        ? new Criteria(simsonQrsdMs, simsonLasMs, simsonRmsMicrovolts)
        : new Criteria(firQrsdMs, firLasMs, firRmsMicrovolts);
  }

  /** The sums depend on the window, and their squares on Simson's cut-off. */
  public String layout() {
    return enabled + " " + windowBeforeMs + " " + windowAfterMs + " " + simsonCutoffHz;
  }
}
