package dev.latido.cli.plot;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** The styles and scripts that every page shares, whether it holds them or a server sends them. */
public final class Assets {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";

  private Assets() {}

  public static String styles() {
    return resource(UPLOT + "uPlot.min.css") + "\n" + resource("latido.css");
  }

  /** Defines {@code uPlot} and {@code LatidoPlots}. */
  public static String scripts() {
    return resource(UPLOT + "uPlot.iife.min.js") + "\n" + resource("plots.js");
  }

  private static String resource(String name) {
    try (InputStream bytes = Objects.requireNonNull(Assets.class.getResourceAsStream(name), name)) {
      // A browser hashes a script after it has made its line ends plain.
      return new String(bytes.readAllBytes(), StandardCharsets.UTF_8).replace("\r", "");
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
