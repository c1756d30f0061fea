package dev.latido.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One run of the command line in this process. */
public record Run(int code, String out, String err) {
  public static final Path ROOT = Path.of(System.getProperty("latido.root"));

  public static Run of(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Arrays.stream(arguments).map(Object::toString).toArray(String[]::new);
    int code = Latido.run(new PrintWriter(out), new PrintWriter(err), words);
    return new Run(code, out.toString(), err.toString());
  }

  public static Run ok(Object... arguments) {
    Run run = of(arguments);
    assertThat(run.code).as(run.err).isZero();
    return run;
  }

  public List<JsonNode> json() throws IOException {
    List<JsonNode> lines = new ArrayList<>();
    ObjectMapper mapper = new ObjectMapper();
    for (String line : out.lines().toList()) {
      lines.add(mapper.readTree(line));
    }
    return lines;
  }
}
