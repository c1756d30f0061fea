package dev.latido.cli.demo;

import dev.latido.connectors.kafka.TopicReader;
import dev.latido.schema.AlertRecord;
import dev.latido.schema.BadRecordException;
import dev.latido.schema.VitalsRecord;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Queue;
import org.apache.avro.specific.SpecificRecord;

/** Shows the ward: redrawn in place on a terminal, and as a running log anywhere else. */
final class WardScreen {
  private static final String HOME_AND_CLEAR = "\033[H\033[J";
  private static final int ALERTS_SHOWN = 6;

  private final WardTable table;
  private final String heading;
  private final PrintWriter out;

  @SuppressWarnings("SystemConsoleNull") // Only Java 22 to 24 give a console without a terminal.
  private final boolean terminal =
      System.console() != null && !"dumb".equals(System.getenv("TERM"));

  private final Queue<String> latestAlerts = new ArrayDeque<>();
  private Instant drawn = Instant.now();

  WardScreen(WardTable table, String heading, PrintWriter out) {
    this.table = table;
    this.heading = heading;
    this.out = out;
    out.println(heading);
  }

  /** Takes in what the topics have, and draws when it is time. */
  void update(TopicReader reader) {
    for (TopicReader.Item item : reader.poll(Duration.ofMillis(200))) {
      try {
        add(reader.decode(item, SpecificRecord.class));
      } catch (BadRecordException e) {
        note("skipped a record: " + e.detail());
      }
    }
    if (Duration.between(drawn, Instant.now()).toSeconds() >= (terminal ? 1 : 10)) {
      draw();
    }
  }

  void draw() {
    drawn = Instant.now();
    if (terminal) {
      out.print(HOME_AND_CLEAR + heading + "\n");
    }
    out.println(table.render(drawn));
    latestAlerts.forEach(out::println);
  }

  private void add(SpecificRecord record) {
    if (record instanceof VitalsRecord vitals) {
      table.add(vitals);
    } else if (record instanceof AlertRecord alert) {
      table.add(alert);
      note(WardTable.describe(alert));
    }
  }

  private void note(String line) {
    if (!terminal) {
      out.println(line);
    } else if (latestAlerts.add(line) && latestAlerts.size() > ALERTS_SHOWN) {
      latestAlerts.remove();
    }
  }
}
