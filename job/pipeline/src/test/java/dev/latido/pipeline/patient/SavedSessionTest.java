package dev.latido.pipeline.patient;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.dsp.state.StateIo;
import dev.latido.pipeline.input.Delivery;
import dev.latido.simulator.Episode;
import dev.latido.simulator.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;

class SavedSessionTest {

  /** The task's thread goes on at a random moment while two checkpoints' threads write. */
  @Test
  void checkpointsOnOtherThreadsWriteTheSessionAsItWas() throws Exception {
    Random random = new Random(1);
    Bench bench = new Bench(Map.of());
    ExecutorService writers = Executors.newFixedThreadPool(2);
    List<Delivery> all =
        Sender.of(Scenario.seeded(1).with(Episode.running(0, 400, 160)), 400).deliveries();
    try {
      for (Delivery delivery : all) {
        byte[] before = StateIo.save(bench.session);
        SavedSession saved = new SavedSession(bench.session);
        CountDownLatch running = new CountDownLatch(1);
        List<Future<byte[]>> written = new ArrayList<>();
        for (int checkpoint = 0; checkpoint < 2; checkpoint++) {
          saved.awaitWrite();
          written.add(
              writers.submit(
                  () -> {
                    DataOutputSerializer out = new DataOutputSerializer(1 << 16);
                    running.countDown();
                    saved.writeTo(out);
                    return Arrays.copyOfRange(out.getSharedBuffer(), Integer.BYTES, out.length());
                  }));
        }
        // A parked thread would wake only after the writing is over.
        while (running.getCount() > 0) {
          Thread.onSpinWait();
        }
        for (int spins = random.nextInt(500); spins > 0; spins--) {
          Thread.onSpinWait();
        }

        saved.release();
        bench.read(List.of(delivery), -1);

        for (Future<byte[]> bytes : written) {
          assertThat(Arrays.mismatch(bytes.get(), before)).isEqualTo(-1);
        }
      }
    } finally {
      writers.shutdownNow();
    }
  }
}
