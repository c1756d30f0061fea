package dev.latido.cli.dashboard.ward;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latido.schema.VitalsRecord;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Half an hour of one patient's vitals by device time, in a ring of under 3 KB. */
final class VitalsRing {
  static final Duration SPAN = Duration.ofMinutes(30);

  private static final int STEP_SECONDS = 4;
  private static final int SLOTS = (int) SPAN.toSeconds() / STEP_SECONDS;
  private static final List<String> FIELDS =
      List.of("heart_rate_bpm", "spo2_percent", "breaths_per_min");

  /** Each value in tenths, plus one, so that 0 is no reading. */
  private final char[][] rings = new char[FIELDS.size()][SLOTS];

  private long newestStep;

  void add(VitalsRecord vitals) {
    long step = Math.floorDiv(vitals.getTime().getEpochSecond(), STEP_SECONDS);
    // Going forward these slots hold the lap before; going back, a future that no longer is.
    long first = Math.min(step, newestStep) + 1;
    for (long i = 0; i < Math.min(SLOTS, Math.abs(step - newestStep)); i++) {
      for (char[] ring : rings) {
        ring[Math.floorMod(first + i, SLOTS)] = 0;
      }
    }
    newestStep = step;
    for (int f = 0; f < FIELDS.size(); f++) {
      rings[f][Math.floorMod(step, SLOTS)] = pack((Double) vitals.get(FIELDS.get(f)));
    }
  }

  /** The values of the last {@code span}, oldest first, with null where there is no reading. */
  ObjectNode json(Duration span) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("step_s", STEP_SECONDS)
            .put("end_s", newestStep * STEP_SECONDS);
    long steps = Math.min(SLOTS, span.toSeconds() / STEP_SECONDS);
    for (int f = 0; f < FIELDS.size(); f++) {
      ArrayNode values = json.putArray(FIELDS.get(f));
      for (long step = newestStep - steps + 1; step <= newestStep; step++) {
        char packed = rings[f][Math.floorMod(step, SLOTS)];
        if (packed == 0) {
          values.addNull();
        } else {
          values.add((packed - 1) / 10.0);
        }
      }
    }
    return json;
  }

  private static char pack(@Nullable Double value) {
    if (value == null || !(value >= 0 && 10 * value < Character.MAX_VALUE - 1)) {
      return 0;
    }
    return (char) (Math.round(10 * value) + 1);
  }
}
