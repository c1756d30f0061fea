package dev.latido.dsp.alarm;

import dev.latido.dsp.state.StateIo;

/** A condition that is judged elsewhere, and holds as last reported. */
final class ReportedRule implements Rule {
  private Finding reported = Finding.ABSENT;

  void report(Finding finding) {
    reported = finding;
  }

  @Override
  public Finding judge(RuleContext context, boolean open) {
    return reported;
  }

  @Override
  public void transfer(StateIo io) {
    if (io.bool(reported instanceof Finding.Present)) {
      Finding.Present was =
          reported instanceof Finding.Present present
              ? present
              : new Finding.Present(0, Evidence.NONE);
      Evidence evidence = was.evidence();
      reported =
          Finding.present(
              io.f64(was.onsetSeconds()),
              io.f64(evidence.value()),
              io.f64(evidence.limit()),
              io.text(evidence.unit()),
              io.f64(evidence.quality()));
    }
  }
}
