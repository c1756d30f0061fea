package dev.latido.pipeline.aggregate;

import dev.latido.dsp.settings.Setting;
import java.io.Serializable;
import java.time.Duration;

/** When a cohort's windows close, by arrival time. */
public record AggregateSettings(
    @Setting(value = "20s", max = 3600, doc = "A cohort's window is published this long after it.")
        Duration grace,
    @Setting(
            value = "24h",
            min = 60,
            max = 172_800,
            doc = "A minute that arrives within this age revises its windows. Older is counted.")
        Duration revisableFor)
    implements Serializable {}
