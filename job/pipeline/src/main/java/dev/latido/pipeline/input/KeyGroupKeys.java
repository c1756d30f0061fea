package dev.latido.pipeline.input;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apiguardian.api.API;

/**
 * A key for each key group. News that is sent under all of them reaches every subtask, whatever the
 * parallelism, and stays ahead of the watermarks that follow it.
 */
@API(status = API.Status.INTERNAL)
public final class KeyGroupKeys {
  /** See {@code FlinkOptions.KEY_GROUPS}. */
  public static final int KEY_GROUPS = 720;

  static final List<String> ALL = find();

  private KeyGroupKeys() {}

  private static List<String> find() {
    Map<Integer, String> byGroup = new TreeMap<>();
    for (int i = 0; byGroup.size() < KEY_GROUPS; i++) {
      String key = Integer.toString(i);
      byGroup.putIfAbsent(KeyGroupRangeAssignment.assignToKeyGroup(key, KEY_GROUPS), key);
    }
    return List.copyOf(byGroup.values());
  }
}
