package dev.latido.dsp.filter;

/** One second-order section: (b0 + b1/z + b2/z²) / (1 + a1/z + a2/z²). */
public record Biquad(double b0, double b1, double b2, double a1, double a2) {
  /** The gain for a constant input. */
  public double steadyGain() {
    return (b0 + b1 + b2) / (1 + a1 + a2);
  }

  /** The magnitude of the response at a frequency given in cycles a sample. */
  public double gainAt(double cyclesPerSample) {
    double w = 2 * Math.PI * cyclesPerSample;
    double cos = Math.cos(w);
    double sin = Math.sin(w);
    return Math.hypot((b0 + b2) * cos + b1, (b0 - b2) * sin)
        / Math.hypot((1 + a2) * cos + a1, (1 - a2) * sin);
  }
}
