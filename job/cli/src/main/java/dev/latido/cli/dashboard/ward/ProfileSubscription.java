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

/** Tells the ward each patient's cohorts, mutes and expected silence. */
@API(status = API.Status.INTERNAL)
public record ProfileSubscription(Patients patients) implements Subscription {
  @Override
  public Map<Topic, Instant> starts(Instant now) {
    return Map.of(Topic.PATIENTS, Instant.EPOCH);
  }

  @Override
  public void accept(TopicReader.Item item, SpecificRecord record) throws BadRecordException {
    if (record instanceof PatientProfile profile && profile.getPatientId().equals(item.key())) {
      patients.adopt(item.key(), Profile.decodeChecked(SingleObject.encode(profile)));
    }
  }

  @Override
  public void removed(String key) {
    patients.adopt(key, Profile.NONE);
  }
}
