package dev.latido.cli.sheet;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;

/** For testing the commands that turn recordings into sheets. */
public final class SheetCommands {
  /** How a command ended, and what it printed. */
  public record Run(int exitCode, String out, String err) {}

  private SheetCommands() {}

  /** Runs a command, and lets what it throws through. */
  public static Run run(Callable<Integer> command, Object... arguments) throws Exception {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    new CommandLine(command)
        .setOut(new PrintWriter(out))
        .setErr(new PrintWriter(err))
        .parseArgs(Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
    int exitCode = command.call();
    return new Run(exitCode, out.toString(), err.toString());
  }

  /** Writes a WFDB record with 2,000 counts for each unit, and returns its header. */
  public static Path record(Path stem, int rateHz, List<String> labels, float[]... channels)
      throws IOException {
    ByteBuffer data = ByteBuffer.allocate(2 * channels.length * channels[0].length);
    for (int i = 0; i < channels[0].length; i++) {
      for (float[] channel : channels) {
        data.order(ByteOrder.LITTLE_ENDIAN).putShort((short) Math.round(2000 * channel[i]));
      }
    }
    String name = stem.getFileName().toString();
    List<String> header = new ArrayList<>();
    header.add(name + " " + channels.length + " " + rateHz + " " + channels[0].length);
    for (String label : labels) {
      header.add(
          name + ".dat 16 2000/" + (label.equals("PLETH") ? "NU" : "mV") + " 16 0 0 0 0 " + label);
    }
    Files.write(stem.resolveSibling(name + ".dat"), data.array());
    return Files.write(stem.resolveSibling(name + ".hea"), header);
  }

  /** The rows of a CSV file by column name. A comma within a cell must be followed by a space. */
  public static List<Map<String, String>> rows(Path file) throws IOException {
    List<String[]> lines =
        Files.readAllLines(file).stream().map(line -> line.split(",(?! )", -1)).toList();
    List<Map<String, String>> rows = new ArrayList<>();
    for (String[] cells : lines.subList(1, lines.size())) {
      Map<String, String> row = new HashMap<>();
      for (int i = 0; i < cells.length; i++) {
        row.put(lines.get(0)[i], cells[i]);
      }
      rows.add(row);
    }
    return rows;
  }

  public static double number(Map<String, String> row, String column) {
    return Double.parseDouble(row.get(column));
  }
}
