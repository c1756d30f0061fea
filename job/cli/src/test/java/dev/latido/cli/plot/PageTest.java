package dev.latido.cli.plot;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PageTest {
  private static JsonNode firstSeries(Plot plot) throws IOException {
    return new ObjectMapper().readTree(plot.json()).path("series").path(0);
  }

  @Test
  void showsEveryTextAsText() throws IOException {
    String evil = "</script><img src=x>";
    Plot plot = new Plot(evil, evil, evil).line(evil, 0, 1, new double[] {1, 2}).span(0, 1, evil);
    String html =
        new Page(evil)
            .heading(evil)
            .facts(evil, evil)
            .table(List.of(evil), List.of(List.of(evil), List.of(new Badge(Badge.Tone.HIGH, evil))))
            .section(evil, true, page -> page.plot(plot))
            .html();
    assertThat(html).doesNotContain("<img").contains("&lt;/script&gt;&lt;img src=x&gt;");
    assertThat(firstSeries(plot).path("name").asText()).isEqualTo(evil);
  }

  @Test
  void needsNothingFromTheNetwork() {
    assertThat(new Page("t").html())
        .contains("var uPlot=", "default-src 'none'")
        .doesNotContainPattern("<(script|link|img)[^>]*(src|href)=|@import");
  }

  @Test
  void aLongLineKeepsItsSpikeAndItsGap() throws IOException {
    float[] values = new float[1_000_000];
    values[123_456] = 7;
    Arrays.fill(values, 500_000, 510_000, Float.NaN);
    JsonNode series = firstSeries(new Plot("", "", "").line("", 0, 0.5, values));
    List<String> points =
        IntStream.range(0, series.path("y").size())
            .mapToObj(i -> series.path("x").path(i) + " " + series.path("y").path(i))
            .toList();
    assertThat(points).hasSizeLessThan(4100).contains("61728 7", "250000 null");
  }
}
