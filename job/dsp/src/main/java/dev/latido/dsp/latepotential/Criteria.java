package dev.latido.dsp.latepotential;

/** One filter's three limits for a late potential. */
public record Criteria(double qrsdOverMs, double las40OverMs, double rms40UnderMicrovolts) {
  /** How many are met, from 0 to 3. */
  public int met(double qrsdMs, double las40Ms, double rms40Microvolts) {
    return (qrsdMs > qrsdOverMs ? 1 : 0)
        + (las40Ms > las40OverMs ? 1 : 0)
        + (rms40Microvolts < rms40UnderMicrovolts ? 1 : 0);
  }
}
