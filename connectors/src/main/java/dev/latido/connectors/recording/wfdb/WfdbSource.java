package dev.latido.connectors.recording.wfdb;

import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.recording.source.BlockReader;
import dev.latido.connectors.recording.source.FileNames;
import dev.latido.connectors.recording.source.Limits;
import dev.latido.connectors.recording.source.Signal;
import dev.latido.connectors.recording.source.Source;
import dev.latido.connectors.recording.wfdb.Header.SegmentLine;
import dev.latido.connectors.recording.wfdb.Header.SignalLine;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A WFDB record of one segment or many. Its files are read as far as all of them are whole. */
public final class WfdbSource implements Source {
  private final Header header;
  private final List<RecordSegment> segments = new ArrayList<>();
  private final List<Signal> signals = new ArrayList<>();
  private List<SignalLine> layout;
  private @Nullable List<String> warnings;

  public WfdbSource(Path headerFile) {
    header = HeaderParser.parse(headerFile);
    layout = header.signals();
    if (header.segments().isEmpty()) {
      segments.add(RecordSegment.of(header, 0, layout, false));
    } else {
      readSegments();
    }
    long[] endFrames = new long[layout.size()];
    for (RecordSegment segment : segments) {
      segment
          .stored()
          .keySet()
          .forEach(i -> endFrames[i] = segment.firstFrame() + segment.frames());
    }
    for (int index = 0; index < layout.size(); index++) {
      SignalLine line = layout.get(index);
      double rateHz = header.frameRateHz() * line.samplesPerFrame();
      double endSeconds = endFrames[index] / header.frameRateHz();
      Limits.checkDuration(headerFile, endSeconds);
      signals.add(new Signal(index + 1, line.name(), Wfdb.unit(line), null, rateHz, 0, endSeconds));
    }
  }

  private void readSegments() {
    // A first segment of no length is the layout of a record whose signals come and go.
    boolean variable = header.segments().get(0).frames() == 0;
    long frame = 0;
    for (SegmentLine line : header.segments()) {
      if (!line.name().equals("~")) {
        Header part = HeaderParser.parse(Wfdb.sibling(header.file(), line.name() + ".hea"));
        check(part, line);
        layout = layout.isEmpty() ? part.signals() : layout;
        if (line.frames() > 0) {
          segments.add(RecordSegment.of(part, frame, layout, variable));
        }
      }
      frame += line.frames();
      Limits.checkDuration(header.file(), frame / header.frameRateHz());
    }
  }

  private void check(Header part, SegmentLine line) {
    if (!part.segments().isEmpty()) {
      throw RecordingException.in(part.file(), "a segment cannot have segments of its own");
    }
    if (part.frameRateHz() != header.frameRateHz()) {
      throw RecordingException.in(part.file(), "has another sampling rate than " + header.file());
    }
    if (line.frames() > 0 && part.frames() != line.frames()) {
      throw RecordingException.in(
          part.file(),
          "states %d samples where %s states %d"
              .formatted(part.frames(), header.file(), line.frames()));
    }
  }

  @Override
  public String name() {
    return FileNames.stem(header.file());
  }

  @Override
  public String format() {
    return header.segments().isEmpty() ? "WFDB" : "WFDB, " + segments.size() + " segments";
  }

  @Override
  public List<Signal> signals() {
    return Collections.unmodifiableList(signals);
  }

  @Override
  public BlockReader read(List<Integer> indexes) {
    int samplesPerFrame = layout.get(indexes.get(0)).samplesPerFrame();
    return new SegmentReader(segments, indexes, header.frameRateHz(), samplesPerFrame);
  }

  @Override
  public Optional<String> startedAt() {
    // WFDB writes the time, and then the date with the day first.
    String dated = header.startedAt().replaceFirst("(\\S+) (\\d+)/(\\d+)/(\\d{4})", "$4-$3-$2 $1");
    return Optional.of(dated).filter(text -> !text.isEmpty());
  }

  @Override
  public List<String> warnings() {
    if (warnings == null) {
      warnings = segments.stream().flatMap(RecordSegment::warnings).toList();
    }
    return warnings;
  }
}
