package dev.latido.activity;

import dev.latido.dsp.state.StateIo;

/** A vector in g, in the sensor's own axes. The mean over a still moment points up. */
record Acceleration(double x, double y, double z) {
  static final Acceleration NONE = new Acceleration(0, 0, 0);

  /** Reads three of a cue's values. */
  static Acceleration of(double[] values, int from) {
    return new Acceleration(values[from], values[from + 1], values[from + 2]);
  }

  double dot(Acceleration other) {
    return x * other.x + y * other.y + z * other.z;
  }

  double length() {
    return Math.sqrt(dot(this));
  }

  double distanceTo(Acceleration other) {
    return new Acceleration(x - other.x, y - other.y, z - other.z).length();
  }

  /** Zero if either has no direction. */
  double degreesTo(Acceleration other) {
    double cosine = dot(other) / (length() * other.length());
    return Math.abs(cosine) < 1 ? Math.toDegrees(StrictMath.acos(cosine)) : cosine < 0 ? 180 : 0;
  }

  Acceleration transfer(StateIo io) {
    return new Acceleration(io.f64(x), io.f64(y), io.f64(z));
  }
}
