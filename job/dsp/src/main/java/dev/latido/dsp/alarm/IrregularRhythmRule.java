package dev.latido.dsp.alarm;

import dev.latido.dsp.history.Fibrillation;
import dev.latido.dsp.state.StateIo;

/** Possible atrial fibrillation, as the models that give the rhythm's verdicts find it. */
final class IrregularRhythmRule implements Rule {
  /** The rhythm is looked at every 5 s, and one look may find it unreadable. */
  private static final double STALE_SECONDS = 12;

  /** What the first release kept for this rule. */
  private static final int FIRST_LAYOUT_BYTES = 36;

  @Override
  public Finding judge(RuleContext context, boolean open) {
    Fibrillation found = context.history().fibrillation();
    if (context.now() - found.judgedSeconds() > STALE_SECONDS) {
      return Finding.UNKNOWN;
    }
    if (!found.isPresent()) {
      // An alert that is older than the analysis stays open while the episode is found again.
      return open && found.suspected() ? Finding.UNKNOWN : Finding.ABSENT;
    }
    float quality = (context.ecg().isLive() ? context.ecg() : context.ppg()).quality();
    return Finding.present(
        found.onsetSeconds(), 100 * found.probability(), 100 * Fibrillation.LIKELY, "%", quality);
  }

  @Override
  public void transfer(StateIo io) {
    if (io.version() == 1) {
      io.bytes(new byte[FIRST_LAYOUT_BYTES]);
    }
  }
}
