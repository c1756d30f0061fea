package dev.latido.cli.plot;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** One plot. Each series takes the next colour; NaN leaves a point out and breaks a line. */
public final class Plot {
  /** About four for each pixel of a wide plot. */
  private static final int MAX_POINTS = 4000;

  /** Values are kept to this many digits of their range, which is finer than any zoom shows. */
  private static final int Y_DIGITS = 4;

  private static final int X_DIGITS = 6;

  private final String title;
  private final ObjectNode json = JsonNodeFactory.instance.objectNode();
  private final ArrayNode series = json.putArray("series");
  private final ArrayNode rules = json.putArray("rules");
  private final ArrayNode spans = json.putArray("spans");
  private final Axis xAxis;
  private final Axis yAxis;

  public Plot(String title, Axis x, Axis y) {
    this.title = title;
    this.xAxis = x;
    this.yAxis = y;
    json.put("title", title).put("height", 260);
    x.describe(json.putObject("x"));
    y.describe(json.putObject("y"));
  }

  /** Takes the axes' titles, with their units. */
  public Plot(String title, String x, String y) {
    this(title, Axis.of(x), Axis.of(y));
  }

  /** Draws it on an ECG's grid of 25 mm/s and 10 mm/mV. Its axes must be in those units. */
  public Plot onEcgPaper() {
    json.put("paper", true);
    return this;
  }

  /** Labels the x axis, which counts from {@code zero} in a unit, with times of day. */
  public Plot clockFrom(LocalDateTime zero, double unitSeconds) {
    json.withObjectProperty("x")
        .put("title", "Time of day")
        .putObject("clock")
        .put("zero", zero.toInstant(ZoneOffset.UTC).toEpochMilli())
        .put("unit", 1000 * unitSeconds)
        .put("zone", "UTC");
    return this;
  }

  public Plot height(int pixels) {
    json.put("height", pixels);
    return this;
  }

  /** Adds a line; a long one is thinned to its extremes. An empty name stays out of the legend. */
  public Plot line(String name, double[] x, double[] y) {
    return points("line", name, x, y);
  }

  /** Adds a line through evenly spaced samples. */
  public Plot line(String name, double start, double step, double[] y) {
    return even(name, start, step, y.length, i -> y[i]);
  }

  public Plot line(String name, double start, double step, float[] y) {
    return even(name, start, step, y.length, i -> y[i]);
  }

  /** Adds a cloud of points. Of a very large one, an even share is drawn. */
  public Plot scatter(String name, double[] x, double[] y) {
    return points("scatter", name, x, y);
  }

  /** Adds symbols that point out places on a line, such as its peaks. */
  public Plot marks(String name, double[] x, double[] y) {
    return points("marks", name, x, y);
  }

  /** Adds bars. Those of several series stand side by side. */
  public Plot bars(String name, double[] x, double[] y) {
    return points("bars", name, x, y);
  }

  /** Adds a bar for each of the x axis's categories. */
  public Plot bars(String name, double[] y) {
    return bars(name, IntStream.range(0, y.length).asDoubleStream().toArray(), y);
  }

  public Plot horizontalRule(double y, String label) {
    return rule("y", y, label);
  }

  public Plot verticalRule(double x, String label) {
    return rule("x", x, label);
  }

  /** Shades a range of x. */
  public Plot span(double from, double to, String label) {
    if (Double.isFinite(from) && Double.isFinite(to)) {
      spans.addObject().put("from", from).put("to", to).put("label", label);
    }
    return this;
  }

  /** Returns what {@code LatidoPlots.render} draws. It is safe inside a script element. */
  public String json() {
    return json.toString().replace("<", "\\u003c");
  }

  String title() {
    return title;
  }

  int heightPixels() {
    return json.path("height").asInt();
  }

  private Plot rule(String axis, double at, String label) {
    if (Double.isFinite(at)) {
      rules.addObject().put("axis", axis).put("at", at).put("label", label);
    }
    return this;
  }

  private Plot points(String kind, String name, double[] x, double[] y) {
    if (x.length != y.length) {
      throw new IllegalArgumentException(name + " has " + x.length + " x and " + y.length + " y");
    }
    int stride = (x.length - 1) / MAX_POINTS + 1;
    int[] kept =
        kind.equals("line")
            ? Thinning.byExtremes(y.length, i -> y[i], MAX_POINTS)
            : IntStream.iterate(0, i -> i < x.length, i -> i + stride).toArray();
    ObjectNode added = add(kind, name, kept, i -> Double.isFinite(x[i]) ? y[i] : Double.NaN);
    numbers(added.putArray("x"), kept, i -> x[i], xAxis, X_DIGITS);
    return this;
  }

  private Plot even(String name, double start, double step, int count, IntToDoubleFunction y) {
    int[] kept = Thinning.byExtremes(count, y, MAX_POINTS);
    ObjectNode added = add("line", name, kept, y);
    if (kept.length == count) {
      added.put("start", start).put("step", step);
    } else {
      numbers(added.putArray("x"), kept, i -> start + i * step, xAxis, X_DIGITS);
    }
    return this;
  }

  private ObjectNode add(String kind, String name, int[] kept, IntToDoubleFunction y) {
    ObjectNode added = series.addObject().put("kind", kind).put("name", name);
    numbers(added.putArray("y"), kept, y, yAxis, Y_DIGITS);
    return added;
  }

  private static void numbers(
      ArrayNode into, int[] kept, IntToDoubleFunction value, Axis axis, int digits) {
    double[] values = Arrays.stream(kept).mapToDouble(value).toArray();
    var finite = Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
    // An outlier beyond the ends of the axis must not coarsen the points that are seen.
    double range =
        Math.min(
            finite.getMax() - finite.getMin(),
            axis.max() > axis.min() ? axis.max() - axis.min() : Double.MAX_VALUE);
    for (double number : values) {
      if (!Double.isFinite(number)) {
        into.addNull();
      } else if (axis.log() || !(range > 0)) {
        into.add((float) number);
      } else {
        int decimals = Math.max(0, digits - (int) Math.ceil(Math.log10(range)));
        BigDecimal rounded =
            BigDecimal.valueOf(number)
                .setScale(decimals, RoundingMode.HALF_EVEN)
                .stripTrailingZeros();
        into.add(rounded.scale() < 0 ? rounded.setScale(0, RoundingMode.UNNECESSARY) : rounded);
      }
    }
  }
}
