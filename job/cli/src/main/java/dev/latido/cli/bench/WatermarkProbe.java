package dev.latido.cli.bench;

import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.Metric;
import org.apache.flink.metrics.MetricConfig;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.reporter.MetricReporter;
import org.apache.flink.metrics.reporter.MetricReporterFactory;

/** A metric reporter that shows how far the keyed operator of a job in this process has got. */
public final class WatermarkProbe implements MetricReporterFactory, MetricReporter {
  static final String OPERATOR = "patients";
  static final Map<String, String> FLINK_OPTIONS =
      Map.of("metrics.reporter.probe.factory.class", WatermarkProbe.class.getName());

  private static final Set<Gauge<?>> GAUGES = ConcurrentHashMap.newKeySet();

  /** Every record up to this arrival time has been dealt with. */
  static long watermarkMillis() {
    return GAUGES.stream().mapToLong(gauge -> (Long) gauge.getValue()).min().orElse(Long.MIN_VALUE);
  }

  @Override
  public MetricReporter createMetricReporter(Properties properties) {
    return this;
  }

  @Override
  public void notifyOfAddedMetric(Metric metric, String name, MetricGroup group) {
    if (name.equals("currentOutputWatermark")
        && OPERATOR.equals(group.getAllVariables().get("<operator_name>"))) {
      GAUGES.add((Gauge<?>) metric);
    }
  }

  @Override
  public void notifyOfRemovedMetric(Metric metric, String name, MetricGroup group) {
    GAUGES.removeIf(metric::equals);
  }

  @Override
  public void open(MetricConfig config) {}

  @Override
  public void close() {
    GAUGES.clear();
  }
}
