package dev.latido.pipeline.settings;

import dev.latido.dsp.settings.Setting;
import dev.latido.schema.Topic;
import dev.latido.schema.TopicSpec;
import java.io.Serializable;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** Which results reach Kafka. */
@API(status = API.Status.INTERNAL)
public record ResultSettings(
    @Setting(
            value = "",
            doc =
                "Topics that are not written, with their back-fill: any of `beats`, `pulses`, `pairs`, `vitals`, `rhythm`, `coherence`, `hrv` and `late-potentials`, with commas. Alerts and aggregates do not change, but the dashboard and the archive lack what is off.")
        List<String> off)
    implements Serializable {

  private static final Set<Topic> OPTIONAL =
      EnumSet.of(
          Topic.BEATS,
          Topic.PULSES,
          Topic.PAIRS,
          Topic.VITALS,
          Topic.RHYTHM,
          Topic.COHERENCE,
          Topic.HRV,
          Topic.LATE_POTENTIALS);

  public ResultSettings {
    for (String name : off) {
      if (Topic.named(name).filter(OPTIONAL::contains).isEmpty()) {
        throw new IllegalArgumentException(
            "setting results.off: \""
                + name
                + "\" is not one of "
                + OPTIONAL.stream().map(Topic::shortName).collect(Collectors.joining(", ")));
      }
    }
  }

  /** The names of the topics that are off, and of their back-fill. */
  public Set<String> unwritten() {
    return off.stream()
        .flatMap(name -> Stream.of(name, TopicSpec.BACKFILL + name))
        .collect(Collectors.toUnmodifiableSet());
  }
}
