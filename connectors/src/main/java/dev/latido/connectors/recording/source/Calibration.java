package dev.latido.connectors.recording.source;

/** A value in its signal's unit is {@code raw * scale + offset}. */
public record Calibration(double scale, double offset) {
  public static final Calibration IDENTITY = new Calibration(1, 0);

  public Calibration times(double factor) {
    return new Calibration(scale * factor, offset * factor);
  }

  public double apply(double raw) {
    return raw * scale + offset;
  }
}
