package dev.latido.connectors.recording.wfdb;

import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.recording.channel.Units;
import dev.latido.connectors.recording.source.Calibration;
import dev.latido.connectors.recording.wfdb.Header.SignalLine;
import dev.latido.schema.Modality;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A stretch of a record with one header. An ordinary record is one segment.
 *
 * @param stored where each signal is, by its index among the whole record's signals
 */
record RecordSegment(long firstFrame, long frames, Map<Integer, Stored> stored, long statedFrames) {

  /** A signal's file, and its place among the signals of that file. */
  record Stored(SignalFile file, int place, Calibration calibration) {
    SignalLine line() {
      return file.signals().get(place);
    }
  }

  /**
   * @param layout the whole record's signals
   * @param byName whether the segment has any of them in any order, rather than all in theirs
   */
  static RecordSegment of(Header header, long firstFrame, List<SignalLine> layout, boolean byName) {
    List<SignalLine> lines = header.signals();
    if (!byName && lines.size() != layout.size()) {
      throw RecordingException.in(
          header.file(),
          "has %d signals where its record has %d".formatted(lines.size(), layout.size()));
    }
    Map<String, List<Integer>> byFile = new LinkedHashMap<>();
    for (int at = 0; at < lines.size(); at++) {
      if (!lines.get(at).isNull()) {
        byFile.computeIfAbsent(lines.get(at).fileName(), unused -> new ArrayList<>()).add(at);
      }
    }
    Map<Integer, Stored> stored = new TreeMap<>();
    for (List<Integer> shared : byFile.values()) {
      SignalFile file = SignalFile.of(header, shared.stream().map(lines::get).toList());
      for (int place = 0; place < shared.size(); place++) {
        SignalLine line = file.signals().get(place);
        int index = byName ? indexIn(layout, line, stored.keySet()) : shared.get(place);
        if (index >= 0) {
          stored.put(index, new Stored(file, place, calibration(header, line, layout.get(index))));
        }
      }
    }
    long held = stored.values().stream().mapToLong(signal -> signal.file.frames()).min().orElse(0);
    return new RecordSegment(
        firstFrame,
        header.frames() > 0 && (stored.isEmpty() || held >= header.frames())
            ? header.frames()
            : held,
        stored,
        header.frames());
  }

  Stream<String> warnings() {
    if (frames < statedFrames) {
      return Stream.of(
          "a signal file is cut short; %d of the %d samples a signal that its header states are read"
              .formatted(frames, statedFrames));
    }
    return stored.values().stream()
        .filter(signal -> statedFrames > 0 && signal.place == 0)
        .flatMap(signal -> signal.file.wrongChecksums(frames).stream());
  }

  private static int indexIn(List<SignalLine> layout, SignalLine line, Set<Integer> taken) {
    return IntStream.range(0, layout.size())
        .filter(index -> layout.get(index).name().equals(line.name()) && !taken.contains(index))
        .findFirst()
        .orElse(-1);
  }

  /** Converts to the unit that the whole record states, which a segment may depart from. */
  private static Calibration calibration(Header header, SignalLine line, SignalLine inRecord) {
    if (line.samplesPerFrame() != inRecord.samplesPerFrame()) {
      throw RecordingException.in(
          header.file(), line.name() + " has another rate than in the rest of its record");
    }
    for (Modality modality : List.of(Modality.ECG, Modality.ACCELEROMETER)) {
      OptionalDouble own = Units.factor(modality, Wfdb.unit(line));
      OptionalDouble common = Units.factor(modality, Wfdb.unit(inRecord));
      if (own.isPresent() && common.isPresent()) {
        return line.calibration().times(own.getAsDouble() / common.getAsDouble());
      }
    }
    return line.calibration();
  }
}
