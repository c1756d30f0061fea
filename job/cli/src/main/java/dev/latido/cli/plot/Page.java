package dev.latido.cli.plot;

import dev.latido.connectors.result.SafeText;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An HTML page that opens from disk with no network. Whatever it is given is shown as text. */
public final class Page {
  private static final String ABSENT = "–";
  private static final Pattern NUMERIC = Pattern.compile("[-+]?\\d[\\d.,:]*( ?%)?|" + ABSENT + "|");

  private final String title;
  private final StringBuilder body = new StringBuilder();

  public Page(String title) {
    this.title = title;
  }

  /** Returns a number with so many decimals, or a dash for NaN. */
  public static String number(double value, int decimals) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP).toPlainString()
        : ABSENT;
  }

  public Page heading(String text) {
    return element("<h2>", text, "</h2>\n");
  }

  public Page subheading(String text) {
    return element("<h3>", text, "</h3>\n");
  }

  public Page paragraph(String text) {
    return element("<p>", text, "</p>\n");
  }

  /** Adds small print. */
  public Page note(String text) {
    return element("<p class=\"note\">", text, "</p>\n");
  }

  /** Adds a row of headline figures, given as name, value, name, value. */
  public Page facts(String... namesAndValues) {
    body.append("<dl class=\"facts\">");
    for (int i = 0; i < namesAndValues.length; i += 2) {
      element("<div><dt>", namesAndValues[i], "</dt>");
      element("<dd>", namesAndValues[i + 1], "</dd></div>");
    }
    body.append("</dl>\n");
    return this;
  }

  /** Adds a table. A cell is a {@link Badge}, a number, of which four digits are shown, or text. */
  public Page table(List<String> columns, List<? extends List<?>> rows) {
    List<String> classes = new ArrayList<>();
    body.append("<div class=\"table\" tabindex=\"0\"><table><thead><tr>");
    for (String column : columns) {
      int index = classes.size();
      boolean numeric =
          rows.stream().allMatch(row -> NUMERIC.matcher(text(row.get(index))).matches());
      classes.add(numeric && index > 0 ? " class=\"number\"" : "");
      element("<th scope=\"col\"" + classes.get(index) + ">", column, "</th>");
    }
    body.append("</tr></thead><tbody>\n");
    for (List<?> row : rows) {
      body.append("<tr>");
      for (int index = 0; index < columns.size(); index++) {
        if (row.get(index) instanceof Badge badge) {
          String tone = badge.tone().name().toLowerCase(Locale.ROOT);
          element("<td><span class=\"badge " + tone + "\">", badge.text(), "</span></td>");
        } else {
          element("<td" + classes.get(index) + ">", text(row.get(index)), "</td>");
        }
      }
      body.append("</tr>\n");
    }
    body.append("</tbody></table></div>\n");
    return this;
  }

  public Page plot(Plot plot) {
    element("<figure><figcaption>", plot.title(), "</figcaption>");
    body.append("<div class=\"plot\" style=\"min-height:")
        .append(plot.heightPixels())
        .append("px\">");
    body.append("<script type=\"application/json\">")
        .append(plot.json())
        .append("</script></div></figure>\n");
    return this;
  }

  /** Adds plots side by side, as many in a row as fit. */
  public Page plots(List<Plot> plots) {
    body.append("<div class=\"row\">\n");
    plots.forEach(this::plot);
    body.append("</div>\n");
    return this;
  }

  /** Adds a section that folds. The plots of a closed one cost nothing until it is opened. */
  public Page section(String summary, boolean open, Consumer<Page> content) {
    element(open ? "<details open><summary>" : "<details><summary>", summary, "</summary>\n");
    content.accept(this);
    body.append("</details>\n");
    return this;
  }

  public String html() {
    String scripts = Assets.scripts();
    return """
        <!doctype html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" \
        content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-%s'">
        <title>%s</title>
        <style>%s</style>
        </head>
        <body>
        <main>
        <p class="brand">Latido</p>
        <h1>%s</h1>
        <noscript><p>The plots need JavaScript.</p></noscript>
        %s</main>
        <footer>Drag across a plot to zoom, and double-click to go back. \
        Latido is not a certified medical device.</footer>
        <script>%s</script>
        </body>
        </html>
        """
        .formatted(sha256(scripts), escaped(title), Assets.styles(), escaped(title), body, scripts);
  }

  private Page element(String start, String text, String end) {
    body.append(start).append(escaped(text)).append(end);
    return this;
  }

  private static String text(@Nullable Object cell) {
    if (cell instanceof Double || cell instanceof Float) {
      double value = ((Number) cell).doubleValue();
      return Double.isFinite(value) && Math.abs(value) < 1000
          ? new BigDecimal(value, new MathContext(4)).stripTrailingZeros().toPlainString()
          : number(value, 0);
    }
    return cell == null ? ABSENT : cell.toString();
  }

  private static String escaped(String text) {
    return SafeText.forTerminal(text.replace('\n', ' '))
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  private static String sha256(String text) {
    try {
      byte[] digest =
          MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8));
      return Base64.getEncoder().encodeToString(digest);
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException(impossible);
    }
  }
}
