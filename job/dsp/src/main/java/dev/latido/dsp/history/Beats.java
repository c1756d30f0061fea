package dev.latido.dsp.history;

import dev.latido.dsp.ecg.Beat;
import org.apiguardian.api.API;

/** The latest {@link Beat}s. */
@API(status = API.Status.STABLE)
public final class Beats extends Events<Beat> {
  private static final int LABEL = OWN;
  private static final int AMPLITUDE = OWN + 1;
  private static final int LIKE_NORMAL = OWN + 2;
  private static final int LIKE_PREVIOUS = OWN + 3;
  private static final int P_WAVE = OWN + 4;
  private static final int SUPRAVENTRICULAR = OWN + 5;
  private static final int VENTRICULAR = OWN + 6;

  Beats() {
    super(VENTRICULAR + 1);
  }

  @Override
  int firstLayoutColumns() {
    return P_WAVE + 1;
  }

  @Override
  void keep(Beat beat, float[] row, int at) {
    keepShared(beat.rrSeconds(), beat.quality(), row, at);
    row[at + LABEL] = beat.label().ordinal();
    row[at + AMPLITUDE] = beat.amplitudeMillivolts();
    row[at + LIKE_NORMAL] = beat.form().likeNormal();
    row[at + LIKE_PREVIOUS] = beat.form().likePrevious();
    row[at + P_WAVE] = beat.form().pWave();
    row[at + SUPRAVENTRICULAR] = beat.form().supraventricular();
    row[at + VENTRICULAR] = beat.form().ventricular();
  }

  public boolean isVentricular(int index) {
    return column(index, LABEL) == Beat.Label.VENTRICULAR.ordinal();
  }

  public boolean isSupraventricular(int index) {
    return column(index, LABEL) == Beat.Label.SUPRAVENTRICULAR.ordinal();
  }

  public boolean isPaced(int index) {
    return column(index, LABEL) == Beat.Label.PACED.ordinal();
  }

  /** Whether it is normal by its likeness to the normal QRS, not just for want of other signs. */
  public boolean isPlainlyNormal(int index) {
    return !isVentricular(index) && !(likeNormal(index) < Beat.Form.PLAINLY_NORMAL);
  }

  public float amplitudeMillivolts(int index) {
    return column(index, AMPLITUDE);
  }

  public float likeNormal(int index) {
    return column(index, LIKE_NORMAL);
  }

  public float likePrevious(int index) {
    return column(index, LIKE_PREVIOUS);
  }

  public float pWave(int index) {
    return column(index, P_WAVE);
  }

  public float supraventricularProbability(int index) {
    return column(index, SUPRAVENTRICULAR);
  }

  public float ventricularProbability(int index) {
    return column(index, VENTRICULAR);
  }
}
