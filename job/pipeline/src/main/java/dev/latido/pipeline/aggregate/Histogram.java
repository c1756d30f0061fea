package dev.latido.pipeline.aggregate;

import static dev.latido.pipeline.output.Fields.rounded;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.schema.Spread;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Counts of one vital in bins of 0.5. It is all integers, so merging in any order is exact. */
final class Histogram implements Stateful {
  private static final double BIN = 0.5;

  private final NavigableMap<Integer, Long> bins = new TreeMap<>();
  private long sumThousandths;

  /** Adds a value, or with a weight of -1 takes it back. */
  void add(double value, int weight) {
    addToBin((int) Math.round(value / BIN), weight);
    sumThousandths += weight * Math.round(value * 1e3);
  }

  void merge(Histogram other) {
    other.bins.forEach(this::addToBin);
    sumThousandths += other.sumThousandths;
  }

  @Nullable Spread spread() {
    long count = bins.values().stream().mapToLong(Long::longValue).sum();
    if (count <= 0) {
      return null;
    }
    return new Spread(
        percentile(0, count),
        rounded(sumThousandths / 1e3 / count),
        percentile(100, count),
        percentile(5, count),
        percentile(25, count),
        percentile(50, count),
        percentile(75, count),
        percentile(95, count));
  }

  /** By nearest rank: the lowest value that this share of the values does not exceed. */
  private double percentile(int percent, long count) {
    long seen = 0;
    for (Map.Entry<Integer, Long> bin : bins.entrySet()) {
      seen += bin.getValue();
      if (100 * seen >= percent * count) {
        return bin.getKey() * BIN;
      }
    }
    return bins.lastKey() * BIN;
  }

  private void addToBin(int bin, long weight) {
    bins.merge(bin, weight, (a, b) -> a + b == 0 ? null : a + b);
  }

  @Override
  public void transfer(StateIo io) {
    sumThousandths = io.i64(sumThousandths);
    int size = io.i32(bins.size());
    if (io.isRestoring()) {
      for (int i = 0; i < size; i++) {
        bins.put(io.i32(0), io.i64(0));
      }
    } else {
      bins.forEach(
          (bin, count) -> {
            io.i32(bin);
            io.i64(count);
          });
    }
  }
}
