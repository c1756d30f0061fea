package dev.latido.dsp.ecg;

import dev.latido.dsp.model.Classifier;
import dev.latido.dsp.model.FeatureRow;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/**
 * Labels beats by the AAMI classes. A trained model weighs how a beat differs from this patient's
 * own shapes and timing. Nothing that is learned here depends on the model's answers, so one wrong
 * label leads to no other.
 */
final class BeatLabeler implements Stateful {
  /** The model's classes. */
  private static final Beat.Label[] LABELS = {
    Beat.Label.NORMAL, Beat.Label.SUPRAVENTRICULAR, Beat.Label.VENTRICULAR
  };

  private static final float[] PLAINLY_NORMAL = {1, 0, 0};

  /** A QRS that correlates this well with the normal one has nothing to explain. */
  private static final double SAME_QRS = 0.97;

  /** A beat under this lateness sits on the T wave before it, and teaches nothing. */
  private static final float EARLY = -0.08f;

  private static final float USUAL_GAIN = 1f / 16;

  /**
   * What is known of a beat once its shape is filed.
   *
   * @param next the middle of the next complex, or {@link BeatFinder#NONE_IN_SIGHT}
   * @param shape the one that it joined or began, which it is {@code likeShape}
   * @param wide the verdict of {@link WideBeatRule}
   */
  record Examined(
      int centre,
      double position,
      int next,
      double intervalSeconds,
      WideBeatRule.Signs signs,
      double likePrevious,
      Shape shape,
      double likeShape,
      boolean wide) {}

  private final Lead[] leads;
  private final ShapeLibrary shapes;
  private final Classifier model;
  private final BeatTiming timing = new BeatTiming();
  private final BeatOutline outline;

  /** Running means over the beats of the normal shape. */
  private float usualUnlikeness;

  private float usualWideningError;

  private float previousUnlikeness;
  private float previousWidening = 1;
  private float previousPLikeness;
  private float previousQrsDistance;

  BeatLabeler(Lead[] leads, ShapeLibrary shapes, Classifier model) {
    this.leads = leads;
    this.shapes = shapes;
    this.model = model;
    outline = new BeatOutline(leads);
  }

  static Beat.Label likeliest(float[] probabilities) {
    return LABELS[Classifier.likeliest(probabilities)];
  }

  /** Returns the probabilities of a normal, a supraventricular and a ventricular beat. */
  float[] weigh(Examined beat) {
    BeatOutline.Comparison waves = outline.compare(beat.position);
    boolean plain =
        beat.signs.likeNormal() > SAME_QRS
            && timing.isPlainlyOnTime(beat.intervalSeconds)
            && outline.isUsual(waves);
    boolean first = Double.isNaN(beat.signs.likeNormal());
    float[] probabilities =
        plain || first ? PLAINLY_NORMAL : model.probabilities(describe(beat, waves));
    if (!timing.mayBePremature(beat.intervalSeconds)) {
      probabilities = new float[] {probabilities[0] + probabilities[1], 0, probabilities[2]};
    }
    learn(beat, waves);
    return probabilities;
  }

  /** Notes that another shape has become the normal one. */
  void forgetNormal() {
    outline.forget();
  }

  private FeatureRow describe(Examined beat, BeatOutline.Comparison waves) {
    FeatureRow row = FeatureRow.empty();
    boolean nextSeen = beat.next != BeatFinder.NONE_IN_SIGHT;
    double untilNext = ((nextSeen ? beat.next : BeatFinder.SIGHT) - beat.centre) / Span.RATE_HZ;
    timing.describe(beat.intervalSeconds, untilNext, nextSeen, row);
    outline.describe(waves, row);
    describeQrs(beat, row);
    describeBands(beat.centre, row);
    describeKin(beat, row);
    row.addRoot("previous_unlikeness", previousUnlikeness);
    row.addRatio("previous_widening", previousWidening, 1);
    row.add("previous_p_likeness", previousPLikeness);
    row.addRatio("previous_qrs_distance", Math.sqrt(previousQrsDistance), 0.2);
    boolean nextWhole = nextSeen && beat.next + Complex.MARGIN <= Span.LENGTH;
    row.addRoot(
        "next_unlikeness",
        nextWhole ? 1 - Complex.at(leads, beat.next).alignTo(shapes.normal()) : usualUnlikeness);
    return row;
  }

  private void describeQrs(Examined beat, FeatureRow row) {
    WideBeatRule.Signs signs = beat.signs;
    double unlikeness = Math.max(0, 1 - signs.likeNormal());
    row.addRoot("unlikeness", unlikeness);
    row.addRoot("usual_unlikeness", usualUnlikeness);
    row.addRatio("unlikeness_to_usual", Math.sqrt(unlikeness), 2 * Math.sqrt(usualUnlikeness));
    row.add("width", signs.widthSeconds());
    row.add("normal_width", signs.widthSeconds() / signs.widening());
    row.addRatio("widening", signs.widening(), 1);
    row.addRoot("widening_in_errors", (signs.widening() - 1) / (usualWideningError + 0.01));
    row.addRoot(
        "unlike_previous",
        Double.isNaN(beat.likePrevious) ? unlikeness + previousUnlikeness : 1 - beat.likePrevious);
    row.add("wide_by_rule", beat.wide);
  }

  /** A ventricular beat is slow to spread, so more of it lies in the low band. */
  private void describeBands(int centre, FeatureRow row) {
    int block = centre / Span.BLOCK;
    double low = 0;
    double high = 0;
    double lowContrast = 0;
    double highContrast = 0;
    double normalSharpness = 0;
    double total = 0;
    for (Lead lead : leads) {
      double weight = lead.weight(block);
      low += weight * lead.low().heightAt(centre / 2) / lead.low().level();
      high += weight * lead.high().heightAt(centre / 2) / lead.high().level();
      lowContrast += weight * lead.low().contrast(block);
      highContrast += weight * lead.high().contrast(block);
      normalSharpness += weight * lead.high().level() / lead.low().level();
      total += weight;
    }
    row.addRatio("low_band_height", low, total);
    row.addRatio("high_band_height", high, total);
    row.addRatio("sharpening", high, low);
    row.addRatio("sharpness", normalSharpness * high / low, total);
    row.addRatio("low_band_contrast", lowContrast, 8 * total);
    row.addRatio("high_band_contrast", highContrast, 8 * total);
  }

  /** What earlier beats of the same shape were like. */
  private void describeKin(Examined beat, FeatureRow row) {
    Shape normal = shapes.normal();
    row.add("has_normal_shape", beat.shape == normal);
    row.addRatio("shape_beats", beat.shape.beats(), 4);
    row.addRoot("shape_share", beat.shape.share());
    row.addRoot("unlike_shape", 1 - beat.likeShape);
    row.add("shape_lateness", beat.shape.lateness());
    row.add("shape_p_likeness", beat.shape.pLikeness());
    row.add("normal_share", normal.share());
    row.add("normal_lateness", normal.lateness());
    row.addRatio("normal_slow_beats", normal.slowBeats(), 5);
  }

  private void learn(Examined beat, BeatOutline.Comparison waves) {
    float unlikeness = beat.signs.likeNormal() < 1 ? (float) (1 - beat.signs.likeNormal()) : 0;
    float widening = beat.signs.widening() > 0 ? (float) beat.signs.widening() : 1;
    float lateness = timing.lateness(beat.intervalSeconds);
    timing.add(beat.intervalSeconds);
    beat.shape.noteContext(lateness, waves.pLikeness());
    if (beat.shape == shapes.normal() && lateness > EARLY) {
      float gain = Math.max(USUAL_GAIN, 1f / beat.shape.beats());
      usualUnlikeness += gain * (unlikeness + Slopes.TINY - usualUnlikeness);
      usualWideningError += gain * (Math.abs(widening - 1) + Slopes.TINY - usualWideningError);
      if (!timing.isInRun()) {
        outline.learn(waves);
      }
    }
    previousUnlikeness = unlikeness;
    previousWidening = widening;
    previousPLikeness = waves.pLikeness();
    previousQrsDistance = waves.qrsDistance();
  }

  @Override
  public void transfer(StateIo io) {
    timing.transfer(io);
    outline.transfer(io);
    usualUnlikeness = io.f32(usualUnlikeness);
    usualWideningError = io.f32(usualWideningError);
    previousUnlikeness = io.f32(previousUnlikeness);
    previousWidening = io.f32(previousWidening);
    previousPLikeness = io.f32(previousPLikeness);
    previousQrsDistance = io.f32(previousQrsDistance);
  }
}
