package dev.latido.dsp.ecg;

import dev.latido.dsp.model.FeatureRow;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/**
 * The running average of a patient's normal beat from its P wave to its T wave, and how far other
 * beats are from it, part by part. Every measure is a ratio of products, so neither a lead's scale
 * nor its polarity changes it.
 */
final class BeatOutline implements Stateful {
  /** From 344 ms before the R peak to 406 ms after, at every second position. */
  private static final int POINTS = 48;

  private static final int BEFORE = 44;

  /** The stretches that are compared, in points. */
  private enum Part {
    P("p", 4, 17),
    PQ("pq", 13, 21),
    QRS("qrs", 16, 29),
    ST("st", 27, 37),
    T("t", 33, 48);

    private final int from;
    private final int to;
    private final String likeness;
    private final String distance;
    private final String surprise;
    private final String size;
    private final String usualSize;
    private final String usualDistance;

    Part(String name, int from, int to) {
      this.from = from;
      this.to = to;
      likeness = name + "_likeness";
      distance = name + "_distance";
      surprise = name + "_distance_to_usual";
      size = name + "_size_to_normal";
      usualSize = name + "_normal_size";
      usualDistance = name + "_usual_distance";
    }
  }

  private static final Part[] PARTS = Part.values();
  private static final float GAIN = 1f / 10;

  /** One beat raises a usual distance as if it were at most this many times as far. */
  private static final float MOST_RISE = 4;

  /** A beat as it compares with the average: for each part, sums of products over the leads. */
  static final class Comparison {
    private final float[] points;
    private final float[] own = new float[PARTS.length];
    private final float[] normal = new float[PARTS.length];
    private final float[] shared = new float[PARTS.length];

    private Comparison(int leads) {
      points = new float[leads * POINTS];
    }

    /** As a share of the energy of the normal QRS. */
    private float distance(int part) {
      return Math.max(0, own[part] + normal[part] - 2 * shared[part]) / qrsEnergy() + 1e-7f;
    }

    private float qrsEnergy() {
      return normal[Part.QRS.ordinal()] + Slopes.TINY;
    }

    private float likeness(int part) {
      return 2 * shared[part] / (own[part] + normal[part] + Slopes.TINY);
    }

    float pLikeness() {
      return likeness(Part.P.ordinal());
    }

    float qrsDistance() {
      return distance(Part.QRS.ordinal());
    }
  }

  private final Lead[] leads;
  private final float[] averages;
  private final float[] usualDistances = new float[PARTS.length];
  private float usualPLikeness;
  private int beats;

  BeatOutline(Lead[] leads) {
    this.leads = leads;
    averages = new float[leads.length * POINTS];
  }

  /** Compares the beat whose R peak is at a position. */
  Comparison compare(double position) {
    Comparison beat = new Comparison(leads.length);
    int start = (int) position - BEFORE;
    float late = (float) (position - (int) position);
    for (int lead = 0; lead < leads.length; lead++) {
      float[] wave = leads[lead].wave();
      for (int i = 0, at = start; i < POINTS; i++, at += 2) {
        beat.points[lead * POINTS + i] = (1 - late) * wave[at] + wave[at + 1] + late * wave[at + 2];
      }
      float weight = leads.length == 1 ? 1 : leads[lead].weight((int) position / Span.BLOCK);
      float level = leads[lead].low().level();
      for (Part part : PARTS) {
        addProducts(beat, part, lead * POINTS, weight / (level * level));
      }
    }
    return beat;
  }

  /** The mean and the tilt of a part are taken out, since the baseline moves both. */
  private void addProducts(Comparison beat, Part part, int offset, float weight) {
    int count = part.to - part.from;
    float ownFirst = beat.points[offset + part.from];
    float normalFirst = averages[offset + part.from];
    float ownSum = 0;
    float normalSum = 0;
    float ownTilt = 0;
    float normalTilt = 0;
    float own = 0;
    float normal = 0;
    float shared = 0;
    float ramp = (1 - count) / 2f;
    for (int i = offset + part.from; i < offset + part.to; i++, ramp++) {
      float x = beat.points[i] - ownFirst;
      float y = averages[i] - normalFirst;
      ownSum += x;
      normalSum += y;
      ownTilt += ramp * x;
      normalTilt += ramp * y;
      own += x * x;
      normal += y * y;
      shared += x * y;
    }
    float mean = 1f / count;
    float tilt = part == Part.P ? 12f / (count * (count * count - 1)) : 0;
    int at = part.ordinal();
    beat.own[at] += weight * Math.max(0, own - mean * ownSum * ownSum - tilt * ownTilt * ownTilt);
    beat.normal[at] +=
        weight
            * Math.max(0, normal - mean * normalSum * normalSum - tilt * normalTilt * normalTilt);
    beat.shared[at] += weight * (shared - mean * ownSum * normalSum - tilt * ownTilt * normalTilt);
  }

  /** Whether a beat's QRS is about as near to the average as normal ones have been. */
  boolean isUsual(Comparison beat) {
    return beat.qrsDistance() < MOST_RISE * usualDistances[Part.QRS.ordinal()];
  }

  void describe(Comparison beat, FeatureRow row) {
    double known = beats == 0 ? Double.NaN : 1;
    double settled = beats < 2 ? Double.NaN : 1;
    for (Part part : PARTS) {
      int at = part.ordinal();
      double distance = known * Math.sqrt(beat.distance(at));
      double usual = settled * Math.sqrt(usualDistances[at]);
      row.addRoot(part.likeness, known * (1 - beat.likeness(at)));
      row.addRatio(part.distance, distance, 0.2);
      row.addRatio(part.surprise, distance, 2 * usual);
      row.addRatio(part.usualDistance, usual, 0.1);
      row.addRatio(part.size, Math.sqrt(beat.own[at]), known * Math.sqrt(beat.normal[at]));
      if (part != Part.QRS) {
        row.addRatio(part.usualSize, known * Math.sqrt(beat.normal[at] / beat.qrsEnergy()), 0.15);
      }
    }
    row.add("p_usual_likeness", settled * usualPLikeness);
  }

  /** Averages in a beat that looks normal and was not early. */
  void learn(Comparison beat) {
    if (beats > 0) {
      float gain = Math.max(GAIN, 1f / beats);
      for (int part = 0; part < PARTS.length; part++) {
        float usual = usualDistances[part];
        float distance = beat.distance(part);
        usualDistances[part] +=
            gain * ((beats == 1 ? distance : Math.min(distance, MOST_RISE * usual)) - usual);
      }
      usualPLikeness += gain / 2 * (beat.pLikeness() + Slopes.TINY - usualPLikeness);
    }
    beats = Math.min(100, beats + 1);
    float gain = Math.max(GAIN, 1f / beats);
    for (int i = 0; i < averages.length; i++) {
      averages[i] += gain * (beat.points[i] + Slopes.TINY - averages[i]);
    }
  }

  /** Starts anew, since another shape has become the normal one. */
  void forget() {
    beats = 0;
  }

  @Override
  public void transfer(StateIo io) {
    io.floats(averages);
    io.floats(usualDistances);
    usualPLikeness = io.f32(usualPLikeness);
    beats = io.i32(beats);
  }
}
