package dev.latido.cli.recording;

import dev.latido.cli.CommonOptions;
import dev.latido.connectors.recording.Recording;
import dev.latido.connectors.recording.SignalStream;
import dev.latido.connectors.recording.source.Numbers;
import dev.latido.connectors.result.SafeText;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Shows what was understood of recordings, without analysing them. */
@Command(
    name = "inspect",
    description =
        "Shows a recording's channels, rates, units, length and gaps, and which analyses they allow.")
public final class InspectCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private CommonOptions common;
  @Mixin private RecordingOptions reading;

  @Parameters(arity = "1..*", paramLabel = "FILE", description = "Recordings, exports or folders.")
  private List<Path> inputs;

  @Override
  public Integer call() {
    // No setting changes what a file holds, but a wrong one is refused as in every command.
    common.settings();
    Opened opened = reading.openAll(inputs, spec.commandLine().getErr(), false);
    String between = "";
    for (Recording recording : opened.recordings()) {
      spec.commandLine().getOut().print(between);
      describe(recording);
      between = System.lineSeparator();
    }
    spec.commandLine().getOut().flush();
    return opened.exitCode();
  }

  private void describe(Recording recording) {
    line("File", recording.path().toString());
    line("Patient", recording.patientId());
    line("Format", recording.format());
    recording.startedAt().ifPresent(start -> line("Start", start));
    line("Length", seconds(recording.durationSeconds()));
    recording.streams().forEach(stream -> describe(stream, Coverage.of(recording, stream)));
    recording.ignored().forEach(note -> line("Ignored", note));
    recording.warnings().forEach(note -> line("Warning", note));
    List<Analyses.Analysis> analyses = Analyses.of(recording);
    List<String> possible =
        analyses.stream().filter(Analyses.Analysis::possible).map(Analyses.Analysis::name).toList();
    line("Allows", possible.isEmpty() ? "nothing" : String.join("; ", possible));
    analyses.stream()
        .filter(analysis -> !analysis.possible())
        .forEach(
            analysis ->
                line("Not possible", analysis.name() + " (needs " + analysis.needs() + ")"));
  }

  private void describe(SignalStream stream, Coverage coverage) {
    String extent =
        Double.isNaN(coverage.startSeconds())
            ? "every sample is missing"
            : "%s to %s, %s"
                .formatted(
                    seconds(coverage.startSeconds()),
                    seconds(coverage.endSeconds()),
                    gaps(coverage));
    line(stream.modality().name(), Numbers.shown(stream.rateHz()) + " Hz, " + extent);
    for (SignalStream.Member member : stream.channels()) {
      boolean arbitrary = member.unit().isEmpty();
      line(
          "",
          "%-8s channel %d %s, %s"
              .formatted(
                  member.label(),
                  member.signal().number(),
                  SafeText.quoted(member.signal().name()),
                  arbitrary ? "no unit" : "in " + member.unit()));
    }
    coverage
        .gaps()
        .forEach(
            gap ->
                line(
                    "",
                    "gap from " + seconds(gap.fromSeconds()) + " to " + seconds(gap.toSeconds())));
    if (coverage.gapCount() > coverage.gaps().size()) {
      line("", "and " + (coverage.gapCount() - coverage.gaps().size()) + " more gaps");
    }
    if (coverage.missingShare() > 0) {
      line(
          "",
          String.format(
              Locale.ROOT,
              "%.2g%% of the other values are missing",
              Math.min(99, 100 * coverage.missingShare())));
    }
  }

  private static String gaps(Coverage coverage) {
    return coverage.gapCount() == 0
        ? "no gaps"
        : coverage.gapCount()
            + (coverage.gapCount() == 1 ? " gap of " : " gaps, together ")
            + seconds(coverage.gapSeconds());
  }

  private static String seconds(double seconds) {
    return BigDecimal.valueOf(Math.round(seconds * 1000), 3).stripTrailingZeros().toPlainString()
        + " s";
  }

  private void line(String name, String text) {
    spec.commandLine().getOut().printf("%-14s %s%n", name, SafeText.forTerminal(text));
  }
}
