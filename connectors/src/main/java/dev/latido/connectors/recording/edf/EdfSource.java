package dev.latido.connectors.recording.edf;

import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.recording.channel.Role;
import dev.latido.connectors.recording.edf.EdfHeader.Track;
import dev.latido.connectors.recording.source.Block;
import dev.latido.connectors.recording.source.BlockReader;
import dev.latido.connectors.recording.source.ByteInput;
import dev.latido.connectors.recording.source.Calibration;
import dev.latido.connectors.recording.source.FileNames;
import dev.latido.connectors.recording.source.Limits;
import dev.latido.connectors.recording.source.Signal;
import dev.latido.connectors.recording.source.Source;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An EDF, EDF+ or BDF file. In a discontinuous one, each data record states its own start. */
public final class EdfSource implements Source {
  private static final int LONGEST_ONSET_CHARS = 32;
  private static final Pattern ONSET = Pattern.compile("([-+]\\d+(?:\\.\\d*)?)[\\x14\\x15]");

  private final Path file;
  private final EdfHeader header;
  private final long records;
  private final List<Track> tracks;
  private final List<Signal> signals = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  public EdfSource(Path file) {
    this.file = file;
    header = EdfHeader.read(file);
    long size = ByteInput.size(file);
    long held = Math.max(0, size - header.dataOffset()) / header.recordBytes();
    if (held == 0 && header.records() > 0) {
      throw RecordingException.atByte(
          file,
          size,
          "the file is truncated: it holds %d of the %d data records that its header states"
              .formatted(held, header.records()));
    }
    // A recorder that was cut off leaves the count at -1 or 0.
    records = header.records() <= 0 ? held : Math.min(held, header.records());
    if (header.records() <= 0 && held > 0) {
      warnings.add(
          "its header was never finished; the "
              + held
              + " whole data records that it holds are read");
    } else if (held < header.records()) {
      warnings.add(
          "the file is cut short; %d of the %d data records that its header states are read"
              .formatted(held, header.records()));
    }
    long extra = size - header.dataOffset() - records * header.recordBytes();
    if (extra > 0 && warnings.isEmpty()) {
      warnings.add("the " + extra + " bytes after the last data record are not read");
    }
    double endSeconds = endSeconds();
    Limits.checkDuration(file, endSeconds);
    tracks = header.tracks().stream().filter(track -> !track.isAnnotations()).toList();
    for (Track track : tracks) {
      Role role =
          track.calibration() == null
              ? new Role.Ignored("its physical or digital range is empty")
              : null;
      double rateHz =
          BigDecimal.valueOf(track.samples())
              .divide(BigDecimal.valueOf(header.recordSeconds()), MathContext.DECIMAL64)
              .doubleValue();
      signals.add(
          new Signal(
              signals.size() + 1,
              track.label(),
              track.unit(),
              role,
              rateHz,
              0,
              track.calibration() == null || track.samples() == 0 ? 0 : endSeconds));
    }
  }

  /** Whether a file is EDF or BDF by its extension or, failing that, by its first bytes. */
  public static boolean recognises(Path file) {
    if (Set.of("edf", "bdf").contains(FileNames.extension(file))) {
      return true;
    }
    if (ByteInput.size(file) < EdfHeader.BLOCK_BYTES) {
      return false;
    }
    try (ByteInput in = new ByteInput(file, 0)) {
      String start = new String(in.bytes(EdfHeader.BLOCK_BYTES), StandardCharsets.ISO_8859_1);
      return start.matches("(0 {7}|ÿBIOSEMI)[^\\n]{160}(\\d\\d\\.){2}[^\\n]*");
    }
  }

  @Override
  public String name() {
    return FileNames.stem(file);
  }

  @Override
  public String format() {
    return header.kind();
  }

  @Override
  public List<Signal> signals() {
    return Collections.unmodifiableList(signals);
  }

  @Override
  public Optional<String> startedAt() {
    return Optional.of(header.startedAt()).filter(text -> !text.isEmpty());
  }

  @Override
  public List<String> warnings() {
    return Collections.unmodifiableList(warnings);
  }

  @Override
  public BlockReader read(List<Integer> indexes) {
    List<Track> wanted = indexes.stream().map(tracks::get).toList();
    List<Calibration> calibrations =
        wanted.stream().map(track -> Objects.requireNonNull(track.calibration())).toList();
    double rateHz = signals.get(indexes.get(0)).rateHz();
    ByteInput in = new ByteInput(file, 0);
    return new BlockReader() {
      private long record;
      private double firstOnset;

      @Override
      public @Nullable Block next() {
        if (record == records) {
          return null;
        }
        firstOnset = record == 0 ? onset(in, 0) : firstOnset;
        // Onsets are often rounded; on the samples' own grid, neighbouring records still join.
        double startSeconds = Math.rint((onset(in, record) - firstOnset) * rateHz) / rateHz;
        double[][] raw =
            wanted.stream().map(track -> samples(in, record, track)).toArray(double[][]::new);
        record++;
        return new Block(startSeconds, rateHz, raw, calibrations);
      }

      @Override
      public void close() {
        in.close();
      }
    };
  }

  private double[] samples(ByteInput in, long record, Track track) {
    seek(in, record, track);
    double[] raw = new double[track.samples()];
    for (int i = 0; i < raw.length; i++) {
      raw[i] = header.sampleBytes() == 2 ? (short) in.u16() : in.s24();
    }
    return raw;
  }

  /** Also checks that the records of a discontinuous file follow one another. */
  private double endSeconds() {
    if (!header.kind().endsWith("+D") || records == 0) {
      return records * header.recordSeconds();
    }
    try (ByteInput in = new ByteInput(file, 0)) {
      double first = onset(in, 0);
      double end = first;
      for (long record = 0; record < records; record++) {
        double onset = onset(in, record);
        if (onset < end - header.recordSeconds() / 100) {
          throw RecordingException.atByte(
              file,
              in.position(),
              "data record " + (record + 1) + " starts before the one before it ends");
        }
        end = onset + header.recordSeconds();
      }
      return end - first;
    }
  }

  private double onset(ByteInput in, long record) {
    if (!header.kind().endsWith("+D")) {
      return record * header.recordSeconds();
    }
    Track annotations =
        header.tracks().stream()
            .filter(track -> track.isAnnotations() && track.samples() > 0)
            .findFirst()
            .orElseThrow(
                () ->
                    RecordingException.in(
                        file,
                        "is discontinuous, but has no annotation signal to say when each data record starts"));
    seek(in, record, annotations);
    long at = in.position();
    byte[] text =
        in.bytes(Math.min(LONGEST_ONSET_CHARS, annotations.samples() * header.sampleBytes()));
    Matcher onset = ONSET.matcher(new String(text, StandardCharsets.ISO_8859_1));
    if (!onset.lookingAt()) {
      throw RecordingException.atByte(
          file, at, "data record " + (record + 1) + " does not state its start");
    }
    return Double.parseDouble(onset.group(1));
  }

  private void seek(ByteInput in, long record, Track track) {
    in.seek(header.dataOffset() + record * header.recordBytes() + track.offset());
  }
}
