package dev.latido.cli.bench;

import dev.latido.connectors.kafka.Publisher;
import java.lang.management.ManagementFactory;
import java.time.Duration;

/** CPU time of this process, garbage collection and compilation included. */
final class Cpu {
  /** The threads that play the devices and the alert's reader begin with this. */
  static final String OUTSIDE = "outside-";

  private Cpu() {}

  /** In seconds, without the threads that are not the job's. */
  static double ofTheJob() {
    long nanos = ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO).toNanos();
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      if (thread.getName().startsWith(OUTSIDE) || thread.getName().endsWith(Publisher.CLIENT_ID)) {
        nanos -= Math.max(0, ManagementFactory.getThreadMXBean().getThreadCpuTime(thread.getId()));
      }
    }
    return nanos / 1e9;
  }
}
