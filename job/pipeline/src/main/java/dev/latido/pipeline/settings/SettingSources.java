package dev.latido.pipeline.settings;

import dev.latido.dsp.settings.SettingException;
import dev.latido.pipeline.yaml.YamlFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;

/** Gathers flat keys from a YAML file, whose keys may be nested or dotted, and from KEY=VALUE. */
public final class SettingSources {
  private static final int DEEPEST = 12;

  private SettingSources() {}

  /** An assignment overrides the file, and a later one an earlier. */
  public static Map<String, String> gather(@Nullable Path file, List<String> assignments) {
    Map<String, String> values = new TreeMap<>();
    if (file != null) {
      YamlFile yaml = new YamlFile(file);
      yaml.read().ifPresent(root -> flatten(yaml, root, "", 0, values));
    }
    for (String assignment : assignments) {
      int equals = assignment.indexOf('=');
      if (equals < 1) {
        throw new SettingException("--set takes KEY=VALUE, as in --set ecg.detector=wavelet");
      }
      values.put(assignment.substring(0, equals).strip(), assignment.substring(equals + 1));
    }
    return values;
  }

  private static void flatten(
      YamlFile yaml, Node node, String prefix, int depth, Map<String, String> values) {
    if (depth > DEEPEST) {
      throw yaml.error(node, "it is nested too deeply");
    }
    yaml.mapping(node)
        .forEach(
            (key, value) -> {
              if (value instanceof MappingNode) {
                flatten(yaml, value, prefix + key + ".", depth + 1, values);
              } else if (!YamlFile.isNull(value)) {
                String text =
                    yaml.items(value).stream().map(yaml::text).collect(Collectors.joining(","));
                if (values.put(prefix + key, text) != null) {
                  throw yaml.error(value, prefix + key + " is given twice");
                }
              }
            });
  }
}
