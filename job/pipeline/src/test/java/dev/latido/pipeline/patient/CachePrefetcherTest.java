package dev.latido.pipeline.patient;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.ArrayDeque;
import java.util.Queue;
import org.junit.jupiter.api.Test;

class CachePrefetcherTest {
  private record Value(byte[] bytes) {}

  private static class Stage implements Stateful {
    final float[] samples = new float[3];

    @Override
    public void transfer(StateIo io) {}
  }

  private static final class Chain extends Stage {
    final Stage[] stages = {new Stage(), null, this};
    final Queue<Object> waiting = new ArrayDeque<>();
  }

  @Test
  void listsStagesAndArraysOnceAndHoldsOnToNoValue() {
    Chain chain = new Chain();
    Stage first = chain.stages[0];
    Stage queued = new Stage();
    chain.waiting.add(new Value(new byte[1000]));
    chain.waiting.add(queued);
    chain.waiting.add(first);

    assertThat(CachePrefetcher.partsOf(chain))
        .usingElementComparator((a, b) -> a == b ? 0 : 1)
        .containsExactlyInAnyOrder(
            chain,
            chain.samples,
            chain.stages,
            first,
            first.samples,
            chain.waiting,
            queued,
            queued.samples);
  }
}
