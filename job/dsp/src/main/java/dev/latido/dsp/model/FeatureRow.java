package dev.latido.dsp.model;

import org.apiguardian.api.API;

/** The named inputs of a model, in the order in which they were added. Each thread has one. */
@API(status = API.Status.INTERNAL)
public final class FeatureRow {
  private static final int MOST_FEATURES = 128;
  private static final ThreadLocal<FeatureRow> SCRATCH = ThreadLocal.withInitial(FeatureRow::new);

  private final String[] names = new String[MOST_FEATURES];
  private final float[] values = new float[MOST_FEATURES];
  private int size;

  private FeatureRow() {}

  /** This thread's row, emptied. */
  public static FeatureRow empty() {
    FeatureRow row = SCRATCH.get();
    row.size = 0;
    return row;
  }

  /** NaN stands for a value that is not known. */
  public void add(String name, double value) {
    names[size] = name;
    values[size++] = (float) value;
  }

  public void add(String name, boolean holds) {
    add(name, holds ? 1 : 0);
  }

  /** Adds (a - b) / (a + b), which is near half the logarithm of a / b, but is bounded. */
  public void addRatio(String name, double a, double b) {
    add(name, (a - b) / (a + b));
  }

  /** Adds a value by its signed root, which spreads out the small ones. */
  public void addRoot(String name, double value) {
    add(name, Math.copySign(Math.sqrt(Math.abs(value)), value));
  }

  public int size() {
    return size;
  }

  public String name(int index) {
    return names[index];
  }

  public float value(int index) {
    return values[index];
  }
}
