package dev.latido.cli.motion;

import dev.latido.cli.CommonOptions;
import dev.latido.cli.UsageException;
import dev.latido.cli.recording.Opened;
import dev.latido.cli.recording.OutputOptions;
import dev.latido.cli.recording.RecordingOptions;
import dev.latido.connectors.recording.ReadOptions;
import dev.latido.connectors.recording.Recording;
import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.recording.Recordings;
import dev.latido.connectors.result.OutputFolder;
import dev.latido.connectors.result.SafeText;
import dev.latido.dsp.motion.MotionSettings;
import dev.latido.dsp.spectral.MotionBands;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Ranks the adaptive filters on recordings of a moving PPG. */
@Command(
    name = "compare-filters",
    description = "Ranks the motion filters on recordings with a PPG and an accelerometer.")
public final class CompareFiltersCommand implements Callable<Integer> {
  private static final String NAME = "{name}";
  private static final Pattern BAND = Pattern.compile("(\\d+(?:\\.\\d+)?)-(\\d+(?:\\.\\d+)?)");

  @Parameters(
      arity = "1..*",
      paramLabel = "RECORD",
      description = "Recordings, or folders of them.")
  private List<Path> inputs = new ArrayList<>();

  @Option(
      names = "--reference",
      paramLabel = "FILE",
      description =
          "The resting hand's PPG, recorded at the same time. Give one for each record, in order,"
              + " or one in which {name} stands for the record's name.")
  private List<String> references = new ArrayList<>();

  @Option(
      names = "--band",
      paramLabel = "LOW-HIGH",
      split = ",",
      description =
          "The motion's band in Hz, for all records or for each. Default: found from the data.")
  private List<String> bands = new ArrayList<>();

  @Mixin private CommonOptions common;
  @Mixin private RecordingOptions recordingOptions;
  @Mixin private OutputOptions output;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() {
    MotionSettings settings = common.settings().analysis().motion();
    List<MotionBands> given = bands.stream().map(CompareFiltersCommand::band).toList();
    Opened opened = recordingOptions.openAll(inputs, spec.commandLine().getErr());
    List<Recording> recordings = opened.recordings();
    checkCounts(recordings.size());
    int exitCode = opened.exitCode();
    ComparisonReport report = new ComparisonReport();
    try (OutputFolder folder = output.open(ComparisonReport.FILES)) {
      for (int i = 0; i < recordings.size(); i++) {
        try {
          Trial trial = load(recordings.get(i), pick(references, i));
          report.add(FilterComparison.of(trial, pick(given, i), settings));
        } catch (RecordingException failure) {
          if (recordings.size() == 1) {
            throw failure;
          }
          tell(String.valueOf(failure.getMessage()));
          exitCode = ExitCode.USAGE;
        }
      }
      if (report.isEmpty()) {
        throw new UsageException("none of the " + recordings.size() + " records can be compared");
      }
      report.write(folder);
      folder.commit();
      tell("wrote " + String.join(", ", ComparisonReport.FILES) + " in " + folder.path());
    }
    report.printRanking(spec.commandLine().getOut());
    return exitCode;
  }

  private Trial load(Recording recording, @Nullable String reference) {
    Recording resting = null;
    if (reference != null) {
      String file = String.valueOf(recording.path().getFileName());
      String stem = file.replaceFirst("\\.[^.]*$", "");
      resting = Recordings.open(Path.of(reference.replace(NAME, stem)), ReadOptions.NONE);
    }
    Trial trial = Trial.load(recording, resting);
    tell(
        "%s: comparing %.0f s of %.0f s"
            .formatted(
                trial.name(), trial.moving().length / Trial.RATE_HZ, recording.durationSeconds()));
    return trial;
  }

  private void checkCounts(int records) {
    boolean pattern = references.size() == 1 && references.get(0).contains(NAME);
    if (!references.isEmpty() && references.size() != records && !pattern) {
      throw new UsageException(
          "there are %d records but %d of --reference; give one for each, or one with %s in it"
              .formatted(records, references.size(), NAME));
    }
    if (bands.size() > 1 && bands.size() != records) {
      throw new UsageException(
          "there are %d records but %d bands; give one for all, or one for each"
              .formatted(records, bands.size()));
    }
  }

  private static <T> @Nullable T pick(List<T> noneOneOrEach, int index) {
    return noneOneOrEach.isEmpty()
        ? null
        : noneOneOrEach.get(noneOneOrEach.size() == 1 ? 0 : index);
  }

  private static MotionBands band(String text) {
    Matcher match = BAND.matcher(text);
    if (match.matches()) {
      double lowHz = Double.parseDouble(match.group(1));
      double highHz = Double.parseDouble(match.group(2));
      if (0 < lowHz && lowHz < highHz && highHz <= Trial.RATE_HZ / 2) {
        return new MotionBands(lowHz, highHz);
      }
    }
    throw new UsageException(
        "--band " + SafeText.quoted(text) + " is not a rising range within 50 Hz, such as 3.5-7");
  }

  private void tell(String line) {
    PrintWriter err = spec.commandLine().getErr();
    err.println("latido: " + SafeText.forTerminal(line));
    err.flush();
  }
}
