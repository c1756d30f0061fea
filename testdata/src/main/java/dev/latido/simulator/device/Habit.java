package dev.latido.simulator.device;

import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import java.util.Locale;
import org.apiguardian.api.API;

/**
 * What real wearables do besides streaming. Each comes round again every five minutes or sooner.
 */
@API(status = API.Status.STABLE)
public enum Habit {
  /**
   * Out of reach from 40 to 160 s. It resumes live, and from 170 s uploads the rest, newest first.
   */
  OUT_OF_REACH,
  /**
   * The patch comes off at 40 s but sends a still line for two minutes. A new one starts at 50 s.
   */
  NEW_PATCH,
  /** A watch with green light and an accelerometer, and a finger oximeter. */
  WATCH_AND_OXIMETER,
  /** One chunk with 30 s of ECG every two minutes. */
  SPOT_CHECKS,
  /** Everything, but only every 90 s. */
  UPLOADS,
  /** Packets of 100 ms, stamped on receipt three at a time. */
  BURSTS,
  /** Packets of 100 ms, whose stamps are up to 150 ms off. */
  JITTER,
  /** Off the body from 40 s and charging from 80 to 110 s, and it says so. */
  TAKEN_OFF,
  /** A gateway that sends JSON. */
  JSON;

  /** The id of the simulated patient who has it, such as {@code new-patch}. */
  public String patientId() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** A patient in whom there is something for this habit to hide. */
  public Scenario scenario(long seed) {
    Scenario calm = Scenario.seeded(seed + ordinal());
    return switch (this) {
      case OUT_OF_REACH, NEW_PATCH ->
          calm.with(Episode.pause(100, 8).every(HabitPlayer.CYCLE_SECONDS));
      case WATCH_AND_OXIMETER ->
          calm.with(Episode.desaturation(30, 60, 82).every(HabitPlayer.CYCLE_SECONDS));
      default -> calm;
    };
  }
}
