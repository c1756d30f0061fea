package dev.latido.connectors.recording.source;

import java.util.List;
import java.util.Optional;

/** What the reader of a format provides: a file's channels as the file describes them. */
public interface Source {
  /** The name that becomes the patient's id. */
  String name();

  String format();

  List<Signal> signals();

  /** Starts reading these of the {@link #signals}, which have one rate and one part. */
  BlockReader read(List<Integer> indexes);

  Optional<String> startedAt();

  List<String> warnings();
}
