package dev.latido.cli.recording;

import dev.latido.connectors.recording.Recording;
import dev.latido.connectors.recording.source.FileNames;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Gives recordings that share a name different ids, so that their results are never merged. */
final class DistinctIds {
  private DistinctIds() {}

  static List<Recording> assign(List<Recording> recordings, Consumer<String> notices) {
    Map<String, List<Recording>> byId =
        recordings.stream().collect(Collectors.groupingBy(Recording::patientId));
    Set<String> taken = new HashSet<>(byId.keySet());
    List<Recording> distinct = new ArrayList<>();
    for (Recording recording : recordings) {
      List<Recording> namesakes = byId.getOrDefault(recording.patientId(), List.of());
      Recording named = recording;
      if (namesakes.size() > 1) {
        boolean foldersDiffer = namesakes.stream().map(DistinctIds::folder).distinct().count() > 1;
        String id =
            foldersDiffer
                ? folder(recording) + "-" + recording.patientId()
                : FileNames.name(recording.path());
        named = recording.withPatientId(id);
        for (int count = 2; !taken.add(named.patientId()); count++) {
          named = recording.withPatientId(id + "-" + count);
        }
        notices.accept(
            "%s: another input is called %s too, so this one is patient %s"
                .formatted(recording.path(), recording.patientId(), named.patientId()));
      }
      distinct.add(named);
    }
    return distinct;
  }

  private static String folder(Recording recording) {
    return FileNames.name(FileNames.folder(recording.path()));
  }
}
