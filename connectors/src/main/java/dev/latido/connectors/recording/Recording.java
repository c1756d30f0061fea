package dev.latido.connectors.recording;

import dev.latido.connectors.recording.channel.Selection;
import dev.latido.connectors.recording.source.Signal;
import dev.latido.connectors.recording.source.Source;
import dev.latido.connectors.result.SafeText;
import dev.latido.schema.ChunkLimits;
import dev.latido.schema.Modality;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** One patient's signals in a file or an export. It holds no open file and no samples. */
public final class Recording {
  /** The most values, over all channels, that {@link #load} holds: 400 MB of floats. */
  public static final long MAX_LOADED_VALUES = 100_000_000;

  private final Path path;
  private final ReadOptions options;
  private final Source source;
  private final Selection selection;

  Recording(Path path, ReadOptions options, Source source, Selection selection) {
    this.path = path;
    this.options = options;
    this.source = source;
    this.selection = selection;
  }

  /** With {@link #options}, what {@link Recordings#open} needs to give this recording again. */
  public Path path() {
    return path;
  }

  public ReadOptions options() {
    return options;
  }

  /** The file's name without its extension, unless another was given. */
  public String patientId() {
    String name = options.patientId() != null ? options.patientId() : source.name();
    boolean usable =
        !name.isBlank()
            && name.getBytes(StandardCharsets.UTF_8).length <= ChunkLimits.LONGEST_ID_BYTES;
    return usable ? name : SafeText.forFileName(name);
  }

  public Recording withPatientId(String id) {
    return new Recording(path, options.withPatientId(id), source, selection);
  }

  /** The kind of file, in words. */
  public String format() {
    return source.format();
  }

  /** The date and time of day at the start, as far as the file states them. */
  public Optional<String> startedAt() {
    return source.startedAt();
  }

  /** Every channel of the file, used or not. */
  public List<Signal> signals() {
    return source.signals();
  }

  /** At least one stream, and at most one for each modality. */
  public List<SignalStream> streams() {
    return selection.streams();
  }

  public Optional<SignalStream> stream(Modality modality) {
    return streams().stream().filter(stream -> stream.modality() == modality).findFirst();
  }

  /** The channels left out, each as {@code name (reason)}, safe to print. */
  public List<String> ignored() {
    return selection.ignored().stream().map(SafeText::forTerminal).toList();
  }

  /** What was assumed or looks wrong, safe to print. It may read the file for its checksums. */
  public List<String> warnings() {
    return Stream.concat(source.warnings().stream(), selection.warnings().stream())
        .map(SafeText::forTerminal)
        .toList();
  }

  /** From the recording's start to the end of its last stream, gaps included. */
  public double durationSeconds() {
    return streams().stream().mapToDouble(SignalStream::endSeconds).max().orElse(0);
  }

  /** Streams every modality in order of end time. The recording starts at the epoch. */
  public Chunks chunks() {
    return new Chunks(patientId(), source, streams());
  }

  /** Streams one modality, which the recording must have. */
  public Chunks chunks(Modality modality) {
    return new Chunks(patientId(), source, List.of(required(modality)));
  }

  /** Loads one modality whole, up to {@link #MAX_LOADED_VALUES}. */
  public Waveform load(Modality modality) {
    SignalStream stream = required(modality);
    if (stream.endSeconds() * stream.rateHz() * stream.channels().size() > MAX_LOADED_VALUES) {
      throw RecordingException.in(
          path,
          "its %s has more than the %d values that this command holds in memory; use an excerpt"
              .formatted(modality, MAX_LOADED_VALUES));
    }
    try (Chunks chunks = chunks(modality)) {
      return Waveform.collect(stream, chunks);
    }
  }

  private SignalStream required(Modality modality) {
    return stream(modality)
        .orElseThrow(
            () ->
                RecordingException.in(
                    path, "has no " + modality + " channel; `latido inspect` shows what it has"));
  }
}
