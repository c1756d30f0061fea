package dev.latido.dsp.ecg;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.Arrays;

/**
 * The few kinds of QRS that a patient has shown lately. One of them counts as normal: the common
 * one, with a preference for the narrow, and never one that is only seen in a wide tachycardia.
 */
final class ShapeLibrary implements Stateful {
  /** What {@link #likeness} returns while no shape is known. */
  static final double UNKNOWN = -1;

  private static final int SHAPES = 4;

  /** A shape seen this often, and with this share, is no accident of noise. */
  private static final int ESTABLISHED_BEATS = 3;

  private static final double LEAST_SHARE = 0.03;

  /** Beats that correlate this well have the same shape. */
  private static final double SAME = 0.87;

  /** A beat that correlates this well with the normal shape is timed by it, so R-R stays true. */
  private static final double KIN = 0.6;

  /** No other shape needs trying after a correlation this high. */
  private static final double CERTAIN = 0.95;

  /** A QRS this many times as wide as another is clearly wider. */
  private static final double WIDER = 1.15;

  /** A QRS this wide can have two lobes, about this many positions apart. */
  private static final double LOBED_SECONDS = 0.11;

  private static final int LOBE_SAMPLES = 10;

  /** A complex's shape, and its correlation with it, or with the normal one if it is new. */
  record Filed(Shape shape, double likeness) {}

  private final Lead[] leads;
  private final Shape[] shapes = new Shape[SHAPES];

  ShapeLibrary(Lead[] leads) {
    this.leads = leads;
    Arrays.setAll(shapes, i -> new Shape(leads.length));
  }

  Shape normal() {
    return shapes[0];
  }

  /** The best correlation of the complex at {@code centre} with an established shape. */
  double likeness(int centre) {
    if (centre + Complex.MARGIN > Span.LENGTH) {
      return UNKNOWN;
    }
    Complex complex = Complex.at(leads, centre);
    double best = UNKNOWN;
    for (int i = 0; i < SHAPES && best < CERTAIN; i++) {
      if (shapes[i].beats() >= ESTABLISHED_BEATS && (i == 0 || shapes[i].share() > LEAST_SHARE)) {
        best = Math.max(best, Math.max(0, complex.alignTo(shapes[i])));
      }
    }
    return best;
  }

  /**
   * Aligns a complex to the normal shape, and returns their correlation. The middle of a very wide
   * one, such as a paced beat, may have been put on either of its lobes, so the other is tried too.
   */
  double alignToNormal(Complex complex) {
    double likeness = complex.alignTo(normal());
    if (likeness >= SAME || complex.widthSeconds(normal()) < LOBED_SECONDS) {
      return likeness;
    }
    int centre = complex.centre();
    for (int shift = -LOBE_SAMPLES; shift <= LOBE_SAMPLES; shift += 2 * LOBE_SAMPLES) {
      complex.recentre(centre + shift);
      double shifted = complex.alignTo(normal());
      if (shifted >= SAME) {
        return shifted;
      }
    }
    complex.recentre(centre);
    return complex.alignTo(normal());
  }

  /**
   * Averages a complex into its shape, or starts a new one, and leaves it on its R peak.
   *
   * @param likeNormal its correlation with the normal shape, to which it is aligned
   * @param trust up to 1 for a clean beat
   * @param slow whether it came too slowly for a tachycardia
   */
  Filed file(Complex complex, double likeNormal, float trust, boolean slow) {
    int index = likeNormal >= SAME || normal().beats() == 0 ? 0 : otherShape(complex, likeNormal);
    Shape shape = shapes[index];
    double likeness = index == 0 || shape.beats() == 0 ? likeNormal : complex.correlation(shape);
    shape.add(complex, trust, slow);
    for (int i = 0; i < SHAPES; i++) {
      shapes[i].updateShare(i == index, trust);
    }
    if (index > 0 && shape.beats() >= ESTABLISHED_BEATS && displacesNormal(shape, complex, slow)) {
      shapes[index] = shapes[0];
      shapes[0] = shape;
    }
    return new Filed(shape, likeness);
  }

  private int otherShape(Complex complex, double likeNormal) {
    double position = complex.position();
    double bestLikeness = SAME;
    int best = -1;
    int rarest = 1;
    for (int i = 1; i < SHAPES; i++) {
      double likeness = shapes[i].beats() == 0 ? 0 : complex.alignTo(shapes[i]);
      if (likeness > bestLikeness) {
        bestLikeness = likeness;
        best = i;
        position = complex.position();
      }
      rarest = shapes[i].share() < shapes[rarest].share() ? i : rarest;
    }
    if (best < 0 && likeNormal < KIN) {
      complex.alignToPeak();
    } else {
      complex.moveTo(position);
    }
    if (best < 0) {
      shapes[rarest].clear();
    }
    return best < 0 ? rarest : best;
  }

  private boolean displacesNormal(Shape shape, Complex complex, boolean slow) {
    double widening = complex.widthSeconds(shape) / complex.widthSeconds(normal());
    double lead = shape.share() / normal().share();
    if (widening > WIDER && normal().beats() >= ESTABLISHED_BEATS) {
      return slow && lead > 4;
    }
    return lead > (widening < 1 / WIDER ? 0.5 : 2);
  }

  @Override
  public void transfer(StateIo io) {
    for (Shape shape : shapes) {
      shape.transfer(io);
    }
  }
}
