package dev.latido.connectors.recording;

import dev.latido.connectors.recording.channel.ChannelSelector;
import dev.latido.connectors.recording.source.Source;
import dev.latido.connectors.recording.wfdb.Wfdb;
import dev.latido.connectors.recording.wfdb.WfdbSource;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The one way to open a recording, whatever its format. */
public final class Recordings {
  private Recordings() {}

  /**
   * Opens a file, or the record or export that it is part of.
   *
   * @throws RecordingException if it cannot be read, is ambiguous, or has no usable channel
   */
  public static Recording open(Path path, ReadOptions options) {
    Path main = Wfdb.headerOf(path).orElse(path);
    if (!Files.exists(main)) {
      throw RecordingException.in(path, "no such file");
    }
    Source source = new WfdbSource(main);
    return new Recording(main, options, source, ChannelSelector.select(main, source, options));
  }

  /** Returns one path for each recording among these files and folders, in their order. */
  public static List<Path> find(List<Path> inputs) {
    return inputs.stream().map(path -> Wfdb.headerOf(path).orElse(path)).distinct().toList();
  }
}
