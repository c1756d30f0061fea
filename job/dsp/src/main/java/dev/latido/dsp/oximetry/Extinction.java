package dev.latido.dsp.oximetry;

/** The molar extinction of haemoglobin, per cm per mol/l, from Prahl's table. */
record Extinction(double oxygenated, double reduced) {
  static final int LEAST_RED_NM = 630;
  static final int MOST_RED_NM = 680;
  static final int LEAST_INFRARED_NM = 850;
  static final int MOST_INFRARED_NM = 960;

  private static final int STEP_NM = 10;

  private static final Extinction[] RED = {
    new Extinction(610, 5148.8),
    new Extinction(442, 4345.2),
    new Extinction(368, 3750.12),
    new Extinction(319.6, 3226.56),
    new Extinction(294, 2795.12),
    new Extinction(277.6, 2407.92)
  };

  private static final Extinction[] INFRARED = {
    new Extinction(1058, 691.32),
    new Extinction(1092, 694.32),
    new Extinction(1128, 705.84),
    new Extinction(1154, 726.44),
    new Extinction(1178, 743.6),
    new Extinction(1198, 761.84),
    new Extinction(1214, 774.56),
    new Extinction(1224, 777.36),
    new Extinction(1222, 763.84),
    new Extinction(1214, 693.44),
    new Extinction(1204, 602.24),
    new Extinction(1186, 525.56)
  };

  static Extinction red(double nanometres) {
    return between(RED, (nanometres - LEAST_RED_NM) / STEP_NM);
  }

  static Extinction infrared(double nanometres) {
    return between(INFRARED, (nanometres - LEAST_INFRARED_NM) / STEP_NM);
  }

  private static Extinction between(Extinction[] table, double position) {
    int row = Math.min((int) position, table.length - 2);
    double share = position - row;
    return new Extinction(
        (1 - share) * table[row].oxygenated + share * table[row + 1].oxygenated,
        (1 - share) * table[row].reduced + share * table[row + 1].reduced);
  }
}
