package dev.latido.connectors.recording.channel;

import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.result.SafeText;
import dev.latido.schema.Modality;
import java.util.Locale;

/** What a channel is for. */
public sealed interface Role {
  /** A signal to analyse. With an empty label, the channel's name gives one. */
  record Wave(Modality modality, String label) implements Role {}

  /** The time stamps of a text file. */
  record Time() implements Role {}

  record Ignored(String reason) implements Role {}

  /** Reads what follows the equals sign of {@code --channel}. */
  static Role parse(String text) {
    String[] parts = text.split(":", 2);
    String label = parts.length > 1 ? parts[1].strip() : "";
    return switch (parts[0].strip().toLowerCase(Locale.ROOT)) {
      case "ecg", "ekg" -> new Wave(Modality.ECG, label);
      case "ppg" -> new Wave(Modality.PPG, label);
      case "acc", "accel", "accelerometer" -> new Wave(Modality.ACCELEROMETER, label);
      case "time" -> new Time();
      case "ignore", "none", "skip" -> new Ignored("left out by --channel");
      default ->
          throw new RecordingException(
              "--channel: %s is no role; use ecg[:LEAD], ppg[:LABEL], acc[:AXIS], time or ignore"
                  .formatted(SafeText.quoted(text)));
    };
  }
}
