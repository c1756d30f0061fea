package dev.latido.dsp.systole;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.dsp.state.StateIo;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class TraceTest {
  private static final int KEPT = 30;

  @Property(seed = "1", tries = 20)
  void answersAsItsKeptSamplesDoThroughRestores(@ForAll long seed) {
    Random random = new Random(seed);
    double[] samples = new double[400];
    Arrays.setAll(samples, i -> random.nextInt(40) == 0 ? Double.NaN : random.nextFloat());
    Trace trace = new Trace(KEPT);

    for (int count = 0; count < samples.length - 8; ) {
      int more = random.nextInt(8);
      trace.add(samples, count, count + more);
      trace.add(samples[count + more]);
      count += more + 1;
      trace = StateIo.restore(StateIo.save(trace), new Trace(KEPT));

      int from = count - 1 - random.nextInt(KEPT + 5);
      int to = Math.max(from, count - KEPT) + random.nextInt(KEPT);
      int first = Math.max(0, Math.max(from, count - KEPT));
      double[] kept = Arrays.copyOfRange(samples, first, Math.min(count, Math.max(first, to) + 1));
      double mean = Arrays.stream(kept).average().orElseThrow();
      assertThat(trace.hasNaN(from, to)).isEqualTo(Double.isNaN(mean));
      assertThat(trace.mean(from, to)).isCloseTo(mean, within(1e-12));
      assertThat(trace.exceeds(from, to, 0.875f))
          .isEqualTo(Arrays.stream(kept).anyMatch(sample -> sample > 0.875));
    }
  }
}
