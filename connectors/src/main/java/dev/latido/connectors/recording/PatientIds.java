package dev.latido.connectors.recording;

import dev.latido.connectors.result.SafeText;
import java.nio.charset.StandardCharsets;

/** Makes a file's name an id that the job accepts. */
final class PatientIds {
  private static final int MAX_BYTES = 128;

  private PatientIds() {}

  static String usable(String name) {
    boolean fits =
        !name.isBlank()
            && name.getBytes(StandardCharsets.UTF_8).length <= MAX_BYTES
            && SafeText.forTerminal(name).equals(name);
    return fits ? name : SafeText.forFileName(name);
  }
}
