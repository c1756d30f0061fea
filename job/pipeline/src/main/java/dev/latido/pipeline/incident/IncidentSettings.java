package dev.latido.pipeline.incident;

import dev.latido.dsp.settings.Setting;
import java.io.Serializable;
import java.time.Duration;
import org.apiguardian.api.API;

/** How alerts become incidents, and when those call again. The times are by arrival. */
@API(status = API.Status.INTERNAL)
public record IncidentSettings(
    @Setting(
            value = "30m",
            min = 120,
            max = 86_400,
            doc = "A related alert within this time of the last one's end joins its incident.")
        Duration joinWithin,
    @Setting(
            value = "5m",
            min = 120,
            max = 86_400,
            doc =
                "A high-priority incident that nobody acknowledges is escalated this often, up to 12 times.")
        Duration escalateAfter,
    @Setting(
            value = "10m",
            min = 120,
            max = 86_400,
            doc =
                "An emergency that still goes on this long after its acknowledgement calls again.")
        Duration remindAfter)
    implements Serializable {}
