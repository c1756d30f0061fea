package dev.latido.cli.dashboard.web;

import dev.latido.cli.plot.Assets;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The page and its assets, all from the jar. They hold no data, so they need no token. */
final class Site {
  private static final Pattern FILE = Pattern.compile("[a-z-]+\\.(html|css|js|svg)");
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

  private Site() {}

  static void send(String name, Context context) throws IOException {
    Matcher file = FILE.matcher(name);
    if (!file.matches()) {
      throw new NotFoundResponse();
    }
    byte[] content =
        switch (name) {
          case "latido.css" -> Assets.styles().getBytes(StandardCharsets.UTF_8);
          case "plots.js" -> Assets.scripts().getBytes(StandardCharsets.UTF_8);
          default -> resource(name);
        };
    context.contentType(TYPES.get(file.group(1)) + "; charset=utf-8").result(content);
  }

  private static byte[] resource(String name) throws IOException {
    try (InputStream bytes = Site.class.getResourceAsStream(name)) {
      if (bytes == null) {
        throw new NotFoundResponse();
      }
      return bytes.readAllBytes();
    }
  }
}
