package dev.latido.pipeline.order;

import dev.latido.dsp.settings.Setting;
import java.io.Serializable;
import java.time.Duration;

/** How long a patient's streams are waited for, by arrival time, and how much they may send. */
public record OrderSettings(
    @Setting(
            value = "2s",
            min = 1,
            max = 60,
            doc = "How long a missing chunk, or a stream that lags the others, is waited for.")
        Duration holeWait,
    @Setting(
            value = "5s",
            min = 1,
            max = 3600,
            doc = "A stream ends, and its last beats go out, when its next chunk is this overdue.")
        Duration endAfter,
    @Setting(
            value = "15s",
            min = 1,
            doc = "DEVICE_SILENT is raised when every stream of a patient is this overdue.")
        Duration silentAfter,
    @Setting(
            value = "24h",
            min = 1,
            doc = "After this much silence a patient's alerts are cleared and their state goes.")
        Duration forgetAfter,
    @Setting(
            value = "30s",
            min = 1,
            doc = "Alerts from signal that arrives later than this are marked as delayed.")
        Duration delayedAfter,
    @Setting(
            value = "16",
            min = 2,
            max = 1024,
            doc = "The most that waits for one patient. Beyond it, the waits are cut short.")
        int mostWaitingMegabytes,
    @Setting(
            value = "256",
            min = 1,
            doc = "The lasting rate allowed to one stream, with each chunk counted 1 KB larger.")
        int floodKilobytesPerSecond,
    @Setting(
            value = "256",
            min = 1,
            doc =
                "What one stream may upload at once beyond that rate: over a day of usual signal.")
        int floodBurstMegabytes,
    @Setting(
            value = "24h",
            max = 172_800,
            doc =
                "Signal that fills a gap is analysed up to this age. With 0 it is rejected as TOO_LATE.")
        Duration backfillFor)
    implements Serializable {
  public OrderSettings(
      Duration holeWait,
      Duration endAfter,
      Duration silentAfter,
      Duration forgetAfter,
      Duration delayedAfter,
      int mostWaitingMegabytes,
      int floodKilobytesPerSecond,
      int floodBurstMegabytes) {
    this(
        holeWait,
        endAfter,
        silentAfter,
        forgetAfter,
        delayedAfter,
        mostWaitingMegabytes,
        floodKilobytesPerSecond,
        floodBurstMegabytes,
        Duration.ofHours(24));
  }

  public OrderSettings {
    if (endAfter.compareTo(holeWait) < 0
        || silentAfter.compareTo(endAfter) < 0
        || forgetAfter.compareTo(silentAfter) < 0) {
      throw new IllegalArgumentException(
          "the settings streams.hole-wait, end-after, silent-after and forget-after must each be"
              + " at least the one before");
    }
  }
}
