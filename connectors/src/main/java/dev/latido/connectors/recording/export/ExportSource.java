package dev.latido.connectors.recording.export;

import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.recording.channel.Role;
import dev.latido.connectors.recording.source.Block;
import dev.latido.connectors.recording.source.BlockReader;
import dev.latido.connectors.recording.source.Signal;
import dev.latido.connectors.recording.source.Source;
import dev.latido.connectors.recording.text.TextSource;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The files of one export as one recording, aligned by their start times. */
final class ExportSource implements Source {
  /** Above any part of a single file. */
  private static final int PARTS_A_FILE = 16;

  private final String name;
  private final List<Member> members;
  private final @Nullable String startedAt;
  private final List<Signal> signals = new ArrayList<>();
  private final List<Member> owners = new ArrayList<>();
  private final double originSeconds;

  /** A file, and its first sample's time by the clock that the files share. */
  record Member(TextSource source, double startSeconds) {}

  /** Takes at least one member, and the names of the export's files that hold no waveform. */
  ExportSource(
      String name, List<Member> members, List<String> otherFiles, @Nullable String startedAt) {
    this.name = name;
    this.members = members;
    this.startedAt = startedAt;
    originSeconds = members.stream().mapToDouble(Member::startSeconds).min().orElseThrow();
    for (Member member : members) {
      for (Signal own : member.source.signals()) {
        int part = members.indexOf(member) * PARTS_A_FILE + own.part();
        double endSeconds =
            own.endSeconds() > 0 ? member.startSeconds - originSeconds + own.endSeconds() : 0;
        if (member.startSeconds - originSeconds > Duration.ofDays(1).toSeconds()) {
          throw RecordingException.in(
              name, "its files start more than a day apart, so they are not one export");
        }
        signals.add(
            new Signal(
                own.number(), own.name(), own.unit(), own.role(), own.rateHz(), part, endSeconds));
        owners.add(member);
      }
    }
    for (String file : otherFiles) {
      signals.add(
          new Signal(
              0, file, "", new Role.Ignored("not ECG, PPG or acceleration"), Double.NaN, -1, 0));
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String format() {
    return members.get(0).source.format();
  }

  @Override
  public List<Signal> signals() {
    return Collections.unmodifiableList(signals);
  }

  @Override
  public BlockReader read(List<Integer> indexes) {
    Member member = owners.get(indexes.get(0));
    int first = owners.indexOf(member);
    BlockReader own = member.source.read(indexes.stream().map(index -> index - first).toList());
    return own.map(
        block ->
            new Block(
                block.startSeconds() + (member.startSeconds - originSeconds),
                block.rateHz(),
                block.raw(),
                block.calibrations()));
  }

  @Override
  public Optional<String> startedAt() {
    return Optional.ofNullable(startedAt).or(members.get(0).source::startedAt);
  }

  @Override
  public List<String> warnings() {
    return members.stream().flatMap(member -> member.source.warnings().stream()).toList();
  }
}
