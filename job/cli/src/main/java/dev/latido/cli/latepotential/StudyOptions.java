package dev.latido.cli.latepotential;

import dev.latido.cli.UsageException;
import dev.latido.connectors.result.SafeText;
import dev.latido.dsp.latepotential.LatePotentialStudy.Filter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The choices of the thesis's tool. Each but the filter is short for a late-potentials setting. */
final class StudyOptions {
  @Option(names = "--beats", paramLabel = "N", description = "Average exactly this many beats.")
  private @Nullable String beats;

  @Option(names = "--lead", paramLabel = "LEAD", description = "Align on x, y, z or all.")
  private @Nullable String lead;

  @Option(names = "--window-before", paramLabel = "MS", description = "The window before the QRS.")
  private @Nullable String before;

  @Option(names = "--window-after", paramLabel = "MS", description = "The window after the QRS.")
  private @Nullable String after;

  @Option(names = "--filter", paramLabel = "NAME", description = "simson, fir or both (default).")
  private String filter = "both";

  @Option(names = "--cutoff", paramLabel = "HZ", description = "The high-pass cut-off.")
  private @Nullable String cutoff;

  @Option(
      names = "--min-correlation",
      paramLabel = "R",
      description = "Reject a beat that correlates less with the average.")
  private @Nullable String correlation;

  @Option(names = "--rms-ms", paramLabel = "MS", description = "The duration of the final RMS.")
  private @Nullable String rms;

  @Option(names = "--criteria", paramLabel = "N", description = "1, 2 or 3 make a study positive.")
  private @Nullable String criteria;

  List<Filter> filters() {
    return switch (filter.toLowerCase(Locale.ROOT)) {
      case "simson" -> List.of(Filter.SIMSON);
      case "fir" -> List.of(Filter.FIR);
      case "both" -> List.of(Filter.values());
      default ->
          throw new UsageException(
              "--filter is simson, fir or both, not " + SafeText.quoted(filter));
    };
  }

  Map<String, String> asSettings() {
    Map<String, String> settings = new TreeMap<>();
    put(settings, "enabled", "true");
    put(settings, "min-beats", beats);
    put(settings, "max-beats", beats);
    put(settings, "alignment-lead", lead);
    put(settings, "window-before-ms", before);
    put(settings, "window-after-ms", after);
    put(settings, "simson-cutoff-hz", filters().contains(Filter.SIMSON) ? cutoff : null);
    put(settings, "fir-cutoff-hz", filters().contains(Filter.FIR) ? cutoff : null);
    put(settings, "min-correlation", correlation);
    put(settings, "rms-ms", rms);
    put(settings, "criteria-needed", criteria);
    return settings;
  }

  private static void put(Map<String, String> settings, String key, @Nullable String value) {
    if (value != null) {
      settings.put("late-potentials." + key, value);
    }
  }
}
