package dev.latido.cli.recording;

import dev.latido.connectors.recording.ReadOptions;
import dev.latido.connectors.recording.Recording;
import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.recording.Recordings;
import dev.latido.connectors.recording.source.Signal;
import dev.latido.connectors.result.SafeText;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that reads recordings, and the opening of its inputs. */
public final class RecordingOptions {
  @Option(
      names = "--channel",
      paramLabel = "NAME=ROLE",
      description =
          "What a channel is, by its name or number: ecg[:LEAD], ppg[:LABEL], acc[:AXIS], time or ignore.")
  private List<String> channels = new ArrayList<>();

  @Option(
      names = "--rate",
      paramLabel = "HZ",
      description = "The sampling rate of a text or MAT file.")
  private @Nullable Double rateHz;

  @Option(
      names = "--unit",
      paramLabel = "[NAME=]UNIT",
      description = "The unit of a channel, or of ecg, acc or time: uV, m/s2, 1/64g, ms and so on.")
  private List<String> units = new ArrayList<>();

  /**
   * Opens every recording among these files and folders. It prints what was ignored, what was
   * assumed, and why an input cannot be read, and goes on with the rest.
   *
   * @throws RecordingException if none can be read
   */
  public Opened openAll(List<Path> inputs, PrintWriter err) {
    return openAll(inputs, err, true);
  }

  /** Opens an input that must be exactly one recording, and prints what was ignored or assumed. */
  public Recording open(Path input, PrintWriter err) {
    int found = Recordings.find(List.of(input)).size();
    if (found > 1) {
      throw RecordingException.in(input, "holds " + found + " recordings; name one of them");
    }
    return openAll(List.of(input), err).recordings().get(0);
  }

  Opened openAll(List<Path> inputs, PrintWriter err, boolean withNotes) {
    ReadOptions options = ReadOptions.parse(channels, rateHz, units);
    Consumer<String> notices =
        line -> {
          err.println("latido: " + SafeText.forTerminal(line));
          err.flush();
        };
    List<Path> paths = Recordings.find(inputs);
    List<Recording> recordings = new ArrayList<>();
    List<String> failures = new ArrayList<>();
    for (Path path : paths) {
      try {
        Recording recording = Recordings.open(path, options);
        if (withNotes) {
          recording.ignored().forEach(note -> notices.accept(path + ": ignored " + note));
          recording.warnings().forEach(note -> notices.accept(path + ": " + note));
        }
        recordings.add(recording);
      } catch (RecordingException failure) {
        if (paths.size() == 1) {
          throw failure;
        }
        failures.add(String.valueOf(failure.getMessage()));
        notices.accept(String.valueOf(failure.getMessage()));
      }
    }
    if (recordings.isEmpty()) {
      throw new RecordingException("none of the " + paths.size() + " inputs can be read");
    }
    List<String> unknown =
        options.unknownNames(recordings.stream().flatMap(r -> r.signals().stream()).toList());
    if (!unknown.isEmpty() && failures.isEmpty()) {
      throw new RecordingException(
          "no channel is called "
              + SafeText.quoted(unknown.get(0))
              + "; "
              + recordings.get(0).path()
              + " has "
              + recordings.get(0).signals().stream().limit(20).map(Signal::name).toList());
    }
    return new Opened(DistinctIds.assign(recordings, notices), failures);
  }
}
