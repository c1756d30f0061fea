package dev.latido.cli.dashboard.ward;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latido.connectors.message.RecordJson;
import dev.latido.pipeline.input.Profile;
import dev.latido.schema.DeviceStatus;
import dev.latido.schema.RejectedRecord;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What the input topics say of a patient: their profile, their devices, and what was rejected. */
final class PatientFacts {
  private static final int MOST_DEVICES = 9;

  private final Map<String, ObjectNode> devices = new LinkedHashMap<>();
  private Profile profile = Profile.NONE;
  private @Nullable ObjectNode lastRejection;
  private long rejections;

  Profile profile() {
    return profile;
  }

  void adopt(Profile newProfile) {
    profile = newProfile;
  }

  void add(DeviceStatus status, long publishedMillis) {
    devices.remove(status.getDeviceId());
    devices.put(status.getDeviceId(), RecordJson.of(status).put("published_ms", publishedMillis));
    if (devices.size() > MOST_DEVICES) {
      devices.remove(devices.keySet().iterator().next());
    }
  }

  void add(RejectedRecord rejected) {
    lastRejection =
        JsonNodeFactory.instance
            .objectNode()
            .put("count", ++rejections)
            .put("reason", rejected.getReason())
            .put("detail", rejected.getDetail())
            .put("arrival_ms", rejected.getArrival().toEpochMilli());
  }

  void addTo(ObjectNode json, long nowMillis) {
    json.putArray("devices").addAll(devices.values());
    json.set("rejected", lastRejection);
    ArrayNode mutes = json.putArray("mutes");
    Map<String, Long> until = new TreeMap<>(profile.othersMutedUntilMillis());
    profile.mutedUntilMillis().forEach((type, millis) -> until.put(type.name(), millis));
    until.values().removeIf(millis -> millis <= nowMillis);
    until.forEach((type, millis) -> mutes.addObject().put("type", type).put("until_ms", millis));
  }
}
