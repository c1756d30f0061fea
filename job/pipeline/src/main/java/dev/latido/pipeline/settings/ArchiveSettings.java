package dev.latido.pipeline.settings;

import dev.latido.dsp.settings.Setting;
import java.io.Serializable;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Map;
import org.apiguardian.api.API;

/** What the archive keeps, and for how long. */
@API(status = API.Status.INTERNAL)
public record ArchiveSettings(
    @Setting(value = "true", doc = "Whether `demo`, and `run` on its embedded broker, keep one.")
        boolean enabled,
    @Setting(
            value = "400d",
            min = 86_400,
            max = 3_153_600_000.0,
            doc = "A date is deleted this long after its end.")
        Duration retention,
    @Setting(
            value = "false",
            doc = "Also keep beats, pulses and pairs, which have seven times the rows of vitals.")
        boolean beats,
    @Setting(
            value = "UTC",
            doc = "Where the summaries' days and nights begin, such as `Europe/Madrid`.")
        String timeZone,
    @Setting(
            value = "",
            doc = "Any Flink option of the archive's job, which takes none from `flink`.")
        Map<String, String> flink)
    implements Serializable {

  public ArchiveSettings {
    if (!ZoneId.getAvailableZoneIds().contains(timeZone)) {
      throw new IllegalArgumentException(
          '"' + timeZone + "\" is not a time zone such as Europe/Madrid or UTC");
    }
  }

  public ZoneId zone() {
    return ZoneId.of(timeZone);
  }
}
