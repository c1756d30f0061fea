package dev.latido.connectors.recording.channel;

import dev.latido.schema.Modality;

/** What the job accepts in a stream of one modality. */
record StreamLimits(double minRateHz, double maxRateHz, int maxChannels) {
  static StreamLimits of(Modality modality) {
    return switch (modality) {
      case ECG -> new StreamLimits(100, 2000, 16);
      case PPG -> new StreamLimits(20, 1000, 8);
      case ACCELEROMETER -> new StreamLimits(5, 2000, 3);
    };
  }
}
