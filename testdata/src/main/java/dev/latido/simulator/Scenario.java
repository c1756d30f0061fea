package dev.latido.simulator;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * Everything that decides a simulated patient's signals. It is immutable: each public method that
 * takes a value returns a changed copy.
 */
@API(status = API.Status.STABLE)
public final class Scenario {
  public static final List<String> TWELVE_LEADS =
      List.of("I", "II", "III", "aVR", "aVL", "aVF", "V1", "V2", "V3", "V4", "V5", "V6");

  final long seed;
  double ecgRateHz = 250;
  List<String> leads = List.of("II");
  double ppgRateHz = 100;
  double accelerometerRateHz = 50;
  double heartRateBpm = 72;
  double variability = 0.03;
  double breathsPerMinute = 15;
  double spo2Percent = 97;
  double perfusionPercent = 2;
  int infraredNanometres = 940;
  double pulseArrivalSeconds = 0.35;
  double qrsWidth = 1;
  double ecgNoiseMillivolts = 0.01;
  double ppgNoiseShare = 0.005;
  double mainsHz = 50;
  double mainsMillivolts = 0;
  private List<Episode> episodes = List.of();

  private Scenario(long seed) {
    this.seed = seed;
  }

  /**
   * A calm patient: lead II at 250 Hz, red and infrared at 100 Hz, three axes at 50 Hz; 72 bpm, 15
   * breaths a minute and 97% SpO2.
   */
  public static Scenario seeded(long seed) {
    return new Scenario(seed);
  }

  /** Leads are among {@link #TWELVE_LEADS} and X, Y, Z. */
  public Scenario ecg(double rateHz, String... leadNames) {
    return ecg(rateHz, Arrays.asList(leadNames));
  }

  public Scenario ecg(double rateHz, List<String> leadNames) {
    if (leadNames.isEmpty()) {
      throw new IllegalArgumentException("an ECG needs a lead, such as II");
    }
    leadNames.forEach(Dipole::ofLead);
    return copy(s -> s.ecgRateHz = checkedRate(rateHz)).copy(s -> s.leads = List.copyOf(leadNames));
  }

  public Scenario ppgRate(double rateHz) {
    return copy(s -> s.ppgRateHz = checkedRate(rateHz));
  }

  public Scenario accelerometerRate(double rateHz) {
    return copy(s -> s.accelerometerRateHz = checkedRate(rateHz));
  }

  public Scenario heartRate(double bpm) {
    return copy(s -> s.heartRateBpm = checkedBpm(bpm));
  }

  /** The standard deviation of the sinus intervals as a share of their mean; 0.03 by default. */
  public Scenario variability(double share) {
    return copy(s -> s.variability = checked("variability", share, 0, 0.2));
  }

  /** Zero stops the breathing. */
  public Scenario breathing(double perMinute) {
    return copy(s -> s.breathsPerMinute = checked("breaths a minute", perMinute, 0, 120));
  }

  public Scenario spo2(double percent) {
    return copy(s -> s.spo2Percent = checked("SpO2", percent, 0, 100));
  }

  /** The infrared pulse as a share of its DC level; 2% by default. */
  public Scenario perfusion(double percent) {
    return copy(s -> s.perfusionPercent = checked("perfusion", percent, 0, 20));
  }

  /** 940 by default, or 880. Red is 660 nm. */
  public Scenario infrared(int nanometres) {
    if (nanometres != 880 && nanometres != 940) {
      throw new IllegalArgumentException("infrared is 880 or 940 nm, not " + nanometres);
    }
    return copy(s -> s.infraredNanometres = nanometres);
  }

  /** From the R peak to the pulse's systolic peak; 0.35 s by default. */
  public Scenario pulseArrival(double seconds) {
    return copy(s -> s.pulseArrivalSeconds = checked("pulse arrival", seconds, 0, 5));
  }

  /** Stretches the normal QRS of about 90 ms; 1.7 resembles a bundle-branch block. */
  public Scenario qrsWidth(double factor) {
    return copy(s -> s.qrsWidth = checked("QRS width", factor, 0.5, 2));
  }

  /** The standard deviation of white noise in each lead; 0.01 mV by default. */
  public Scenario ecgNoise(double millivolts) {
    return copy(s -> s.ecgNoiseMillivolts = checked("ECG noise", millivolts, 0, 100));
  }

  /** White noise in the light, as a share of a pulse of 2% perfusion; 0.005 by default. */
  public Scenario ppgNoise(double share) {
    return copy(s -> s.ppgNoiseShare = checked("PPG noise", share, 0, 10));
  }

  /** Mains hum of this amplitude, with its third harmonic at a fifth of it. */
  public Scenario mains(double hertz, double millivolts) {
    return copy(s -> s.mainsHz = checkedRate(hertz))
        .copy(s -> s.mainsMillivolts = checked("mains", millivolts, 0, 100));
  }

  /** Adds episodes. Where two of a kind overlap, the one added last wins. */
  public Scenario with(Episode... added) {
    return copy(s -> s.episodes = Stream.concat(episodes.stream(), Stream.of(added)).toList());
  }

  public List<Episode> episodes() {
    return episodes;
  }

  /** A new patient at time zero. */
  public SimulatedPatient start() {
    return new SimulatedPatient(this);
  }

  static double checkedBpm(double bpm) {
    return checked("a heart rate", bpm, 10, 350);
  }

  private static double checkedRate(double hertz) {
    return checked("a frequency", hertz, 1, 20_000);
  }

  private static double checked(String name, double value, double least, double most) {
    if (!(value >= least && value <= most)) {
      throw new IllegalArgumentException(
          name + " must be from " + least + " to " + most + ", not " + value);
    }
    return value;
  }

  private Scenario copy(Consumer<Scenario> change) {
    Scenario copy = new Scenario(seed);
    copy.ecgRateHz = ecgRateHz;
    copy.leads = leads;
    copy.ppgRateHz = ppgRateHz;
    copy.accelerometerRateHz = accelerometerRateHz;
    copy.heartRateBpm = heartRateBpm;
    copy.variability = variability;
    copy.breathsPerMinute = breathsPerMinute;
    copy.spo2Percent = spo2Percent;
    copy.perfusionPercent = perfusionPercent;
    copy.infraredNanometres = infraredNanometres;
    copy.pulseArrivalSeconds = pulseArrivalSeconds;
    copy.qrsWidth = qrsWidth;
    copy.ecgNoiseMillivolts = ecgNoiseMillivolts;
    copy.ppgNoiseShare = ppgNoiseShare;
    copy.mainsHz = mainsHz;
    copy.mainsMillivolts = mainsMillivolts;
    copy.episodes = episodes;
    change.accept(copy);
    return copy;
  }
}
