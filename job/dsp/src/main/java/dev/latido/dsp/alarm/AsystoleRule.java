package dev.latido.dsp.alarm;

/** No beat for four seconds, unless the other signal still shows the heart. */
final class AsystoleRule implements Rule {
  @Override
  public Finding judge(Bedside bedside, boolean open) {
    Witness ecg = bedside.ecg();
    double limit = bedside.settings().asystoleSeconds();
    if (!ecg.isLive()) {
      return Finding.UNKNOWN;
    }
    if (ecg.quietSeconds() < limit
        || bedside.ppg().between(ecg.quietSince() + 1, bedside.now()).quality() > 0.7) {
      return Finding.ABSENT;
    }
    return Finding.present(ecg.quietSince(), ecg.quietSeconds(), limit, "s", ecg.quality());
  }
}
