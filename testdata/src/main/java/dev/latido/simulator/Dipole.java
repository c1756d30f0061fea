package dev.latido.simulator;

/** A vector in the Frank axes: X to the left, Y to the feet, Z to the back. */
record Dipole(double x, double y, double z) {
  /** The direction in which a lead looks; the twelve leads follow Dower's transform. */
  static Dipole ofLead(String lead) {
    return switch (lead) {
      case "X", "vx" -> new Dipole(1, 0, 0);
      case "Y", "vy" -> new Dipole(0, 1, 0);
      case "Z", "vz" -> new Dipole(0, 0, 1);
      case "I" -> new Dipole(0.632, -0.235, 0.059);
      case "II" -> new Dipole(0.235, 1.066, -0.132);
      case "III" -> limb(-1, 1);
      case "aVR" -> limb(-0.5, -0.5);
      case "aVL" -> limb(1, -0.5);
      case "aVF" -> limb(-0.5, 1);
      case "V1" -> new Dipole(-0.515, 0.157, -0.917);
      case "V2" -> new Dipole(0.044, 0.164, -1.387);
      case "V3" -> new Dipole(0.882, 0.098, -1.277);
      case "V4" -> new Dipole(1.213, 0.127, -0.601);
      case "V5" -> new Dipole(1.125, 0.127, -0.086);
      case "V6" -> new Dipole(0.831, 0.076, 0.230);
      default ->
          throw new IllegalArgumentException(
              "there is no lead " + lead + "; choose from X, Y, Z and " + Scenario.TWELVE_LEADS);
    };
  }

  double dot(Dipole other) {
    return x * other.x + y * other.y + z * other.z;
  }

  private static Dipole limb(double ofFirst, double ofSecond) {
    Dipole first = ofLead("I");
    Dipole second = ofLead("II");
    return new Dipole(
        ofFirst * first.x + ofSecond * second.x,
        ofFirst * first.y + ofSecond * second.y,
        ofFirst * first.z + ofSecond * second.z);
  }
}
