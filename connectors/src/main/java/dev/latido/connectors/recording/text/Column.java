package dev.latido.connectors.recording.text;

import dev.latido.connectors.recording.channel.Role;
import dev.latido.connectors.recording.source.Calibration;
import org.jspecify.annotations.Nullable;

/**
 * One column of a text recording.
 *
 * @param unit empty if none is stated
 * @param role what the device's format says that it is; if null, its name decides
 */
public record Column(String name, String unit, @Nullable Role role, Calibration calibration) {
  public Column(String name, String unit) {
    this(name, unit, null, Calibration.IDENTITY);
  }

  public Column as(Role known) {
    return new Column(name, unit, known, calibration);
  }
}
