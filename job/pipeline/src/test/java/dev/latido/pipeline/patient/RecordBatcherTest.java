package dev.latido.pipeline.patient;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.pipeline.input.Delivery;
import dev.latido.pipeline.patient.RecordBatcher.Waiting;
import dev.latido.schema.Topic;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class RecordBatcherTest {
  @Property(seed = "1", tries = 10)
  void givesEachPatientAllTheirRecordsInOrderWithTheirWatermarks(@ForAll long seed) {
    Random random = new Random(seed);
    RecordBatcher batcher = new RecordBatcher(true, () -> 0);
    List<Delivery> waiting = new ArrayList<>();

    for (int offset = 0; offset < 2000 || !waiting.isEmpty(); ) {
      // A record's arrival time stands for the watermark that it came under.
      for (int more = random.nextInt(150); more > 0 && offset < 2000; more--, offset++) {
        String patientId = "p" + random.nextInt(40);
        waiting.add(new Delivery(patientId, Topic.ECG, 0, offset, offset / 100, new byte[0]));
        batcher.add(waiting.get(waiting.size() - 1), offset / 100);
      }
      for (int visits = random.nextInt(30); visits > 0 && !waiting.isEmpty(); visits--) {
        assertThat(batcher.isEmpty()).isFalse();
        assertThat(batcher.oldestWatermark()).isEqualTo(waiting.get(0).arrivalMillis());
        for (List<Waiting> records : batcher.next()) {
          String patientId = records.get(0).patientId();
          assertThat(records)
              .allMatch(record -> record.watermarkMillis() == record.delivery().arrivalMillis())
              .map(Waiting::delivery)
              .isEqualTo(waiting.stream().filter(d -> d.patientId().equals(patientId)).toList());
          waiting.removeIf(delivery -> delivery.patientId().equals(patientId));
        }
      }
    }

    assertThat(batcher.isEmpty()).isTrue();
  }
}
