package dev.latido.cli.analyze;

import dev.latido.cli.CommonOptions;
import dev.latido.cli.recording.Opened;
import dev.latido.cli.recording.OutputOptions;
import dev.latido.cli.recording.RecordingOptions;
import dev.latido.cli.report.Report;
import dev.latido.connectors.recording.Recording;
import dev.latido.connectors.result.OutputFolder;
import dev.latido.connectors.result.SafeText;
import dev.latido.pipeline.input.ProfileFile;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.PatientProfile;
import dev.latido.schema.Topic;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code latido analyze}. */
@Command(
    name = "analyze",
    description = "Runs the job over recordings, with no broker, and writes a CSV file a topic.")
public final class AnalyzeCommand implements Callable<Integer> {
  private static final long PROGRESS_NANOS = 3_000_000_000L;

  @Spec private CommandSpec spec;
  @Mixin private CommonOptions common;
  @Mixin private RecordingOptions reading;
  @Mixin private OutputOptions output;

  @Parameters(paramLabel = "FILE", arity = "1..*", description = "Recordings, or folders of them.")
  private List<Path> files;

  @Option(names = "--waveforms", description = "Also write the cleaned PPG, a row a sample.")
  private boolean waveforms;

  @Option(names = "--patients", paramLabel = "FILE", description = "Profiles, as YAML or JSON.")
  private @Nullable Path profileFile;

  private long shownNanos;

  @Override
  public Integer call() {
    PrintWriter err = spec.commandLine().getErr();
    LatidoSettings settings =
        common.settings(waveforms ? Map.of("ppg.publish-cleaned", "true") : Map.of());
    List<PatientProfile> profiles = profiles(settings);
    Opened opened = reading.openAll(files, err);
    List<Recording> recordings = opened.recordings();
    double seconds = recordings.stream().mapToDouble(Recording::durationSeconds).sum();
    RecordingMessages input =
        new RecordingMessages(recordings, profiles, settings.streams().holeWait());
    List<String> names = new ArrayList<>(List.of(Report.FILE_NAME, Summary.FILE_NAME));
    ResultFiles.topics(settings).forEach(topic -> names.add(ResultFiles.nameOf(topic)));
    try (OutputFolder folder = output.open(names)) {
      err.printf(
          "latido: analysing %d %s, %.1f minutes of signal%n",
          recordings.size(), recordings.size() == 1 ? "recording" : "recordings", seconds / 60);
      Summary.prepare();
      ResultFiles results = new ResultFiles(folder, settings);
      shownNanos = System.nanoTime();
      new FileJob(input, results).run(settings, () -> progress(input.readSeconds() / seconds, err));
      folder.commit();
      try {
        Summary.write(folder, settings);
        folder.commit();
      } catch (IOException | SQLException e) {
        err.println(
            "latido: there is no "
                + Summary.FILE_NAME
                + ": "
                + SafeText.forTerminal(String.valueOf(e.getMessage())));
      }
      input.failures().forEach(failure -> err.println("latido: " + failure));
      List<String> failures = new ArrayList<>(opened.failures());
      failures.addAll(input.failures());
      folder.write(Report.FILE_NAME, Report.html(folder.path(), recordings, failures));
      folder.commit();
      summarize(results, folder.path(), err);
      if (results.count(Topic.REJECTED) > 0) {
        err.println("latido: some chunks were not analysed; rejected.csv says why");
        return ExitCode.USAGE;
      }
    }
    return input.failures().isEmpty() ? opened.exitCode() : ExitCode.USAGE;
  }

  /** A recording has no place in the present, so a mute that holds now holds throughout. */
  private List<PatientProfile> profiles(LatidoSettings settings) {
    Instant now = Instant.now();
    List<PatientProfile> profiles =
        profileFile == null
            ? List.of()
            : ProfileFile.read(profileFile, settings.analysis().installed().rules(), now);
    for (PatientProfile profile : profiles) {
      profile.setMuted(profile.getMuted().stream().filter(m -> m.getUntil().isAfter(now)).toList());
    }
    return profiles;
  }

  private void progress(double share, PrintWriter err) {
    if (System.nanoTime() - shownNanos >= PROGRESS_NANOS) {
      shownNanos = System.nanoTime();
      err.println("latido: " + Math.min(99, (int) (100 * share)) + "%");
    }
  }

  private static void summarize(ResultFiles results, Path folder, PrintWriter err) {
    err.printf(
        "latido: wrote %d beats, %d pulses and %d alert rows to %s; open report.html there%n",
        results.count(Topic.BEATS),
        results.count(Topic.PULSES),
        results.count(Topic.ALERTS),
        SafeText.forTerminal(folder.toString()));
  }
}
