package dev.latido.cli.dashboard.ward;

import dev.latido.cli.dashboard.feed.Subscription;
import dev.latido.connectors.kafka.TopicReader;
import dev.latido.pipeline.input.Profile;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.PatientProfile;
import dev.latido.schema.SingleObject;
import dev.latido.schema.Topic;
import java.time.Instant;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.apiguardian.api.API;

/** Tells the ward how long each patient is expected to send nothing. */
@API(status = API.Status.INTERNAL)
public record ProfileSubscription(Patients patients) implements Subscription {
  @Override
  public Map<Topic, Instant> starts(Instant now) {
    return Map.of(Topic.PATIENTS, Instant.EPOCH);
  }

  @Override
  public void accept(TopicReader.Item item, SpecificRecord record) throws BadRecordException {
    if (record instanceof PatientProfile profile && profile.getPatientId().equals(item.key())) {
      patients.expect(
          item.key(), Profile.decodeChecked(SingleObject.encode(profile)).silentAfter());
    }
  }

  @Override
  public void removed(String key) {
    patients.expect(key, null);
  }
}
