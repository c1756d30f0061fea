package dev.latido.connectors.recording.wfdb;

import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.recording.source.Calibration;
import dev.latido.connectors.recording.source.Limits;
import dev.latido.connectors.recording.text.Lines;
import dev.latido.connectors.recording.text.TextFile;
import dev.latido.connectors.recording.wfdb.Header.SegmentLine;
import dev.latido.connectors.recording.wfdb.Header.SignalLine;
import dev.latido.connectors.result.SafeText;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a WFDB header, with the defaults that the format gives to absent fields. */
final class HeaderParser {
  private static final double DEFAULT_RATE_HZ = 250;
  private static final double DEFAULT_GAIN = 200;
  private static final int MAX_SKEW_FRAMES = 10_000_000;
  private static final Pattern FORMAT =
      Pattern.compile("(\\d+)(?:x(\\d+))?(?::(\\d+))?(?:\\+(\\d+))?");
  private static final Pattern GAIN = Pattern.compile("([^(/]+)(?:\\(([^)]+)\\))?(?:/(.*))?");
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\d+[.,]?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

  private final Path file;
  private final Lines lines;

  private HeaderParser(Path file, Lines lines) {
    this.file = file;
    this.lines = lines;
  }

  static Header parse(Path file) {
    try (Lines lines = TextFile.of(file).lines()) {
      return new HeaderParser(file, lines).header();
    }
  }

  private Header header() {
    String[] fields = fields("its record line", 7);
    if (fields.length < 2) {
      throw error("a WFDB header starts with the record's name and its number of signals");
    }
    String[] name = fields[0].split("/", 2);
    long signalCount = whole(fields[1], "number of signals", 0, Limits.MAX_CHANNELS);
    double rateHz =
        fields.length > 2 ? decimal(fields[2].split("/", 2)[0], "sampling rate") : DEFAULT_RATE_HZ;
    if (!(rateHz > 0)) {
      throw error("the sampling rate must be above zero");
    }
    long frames = fields.length > 3 ? whole(fields[3], "number of samples", 0, 1L << 48) : 0;
    Limits.checkDuration(file, frames / rateHz);
    String startedAt =
        String.join(
            " ",
            Arrays.copyOfRange(fields, Math.min(4, fields.length), Math.min(6, fields.length)));
    List<SignalLine> signals = new ArrayList<>();
    List<SegmentLine> segments = new ArrayList<>();
    if (name.length > 1) {
      long count = whole(name[1], "number of segments", 1, Limits.MAX_SEGMENTS);
      while (segments.size() < count) {
        segments.add(segment(fields("segment " + (segments.size() + 1) + " of " + count, 3)));
      }
    } else {
      while (signals.size() < signalCount) {
        int number = signals.size() + 1;
        signals.add(signal(fields("signal " + number + " of " + signalCount, 9), number));
      }
    }
    return new Header(file, rateHz, frames, startedAt, signals, segments);
  }

  private SegmentLine segment(String[] fields) {
    if (fields.length < 2) {
      throw error("a segment needs a name and a length");
    }
    return new SegmentLine(fileName(fields[0]), whole(fields[1], "segment length", 0, 1L << 48));
  }

  private SignalLine signal(String[] fields, int number) {
    Matcher format = FORMAT.matcher(fields.length > 1 ? fields[1] : "");
    if (!format.matches()) {
      throw error("a signal needs a file name and a format, such as 100.dat 212");
    }
    Matcher gainField = GAIN.matcher(fields.length > 2 ? fields[2] : "0");
    if (!gainField.matches()) {
      throw error(SafeText.quoted(fields[2]) + " is no gain, such as 200(0)/mV");
    }
    double stated = decimal(gainField.group(1), "gain");
    double gain = stated == 0 ? DEFAULT_GAIN : stated;
    if (Math.abs(gain) < 1e-9) {
      throw error("the gain " + gainField.group(1) + " is too small to be true");
    }
    int zero = fields.length > 4 ? integer(fields[4], "ADC zero") : 0;
    double baseline = gainField.group(2) != null ? decimal(gainField.group(2), "baseline") : zero;
    return new SignalLine(
        fileName(fields[0]),
        (int) whole(format.group(1), "format", 0, 999),
        (int) Math.max(1, optional(format.group(2), "samples a frame", Limits.MAX_FRAME_SAMPLES)),
        (int) optional(format.group(3), "skew", MAX_SKEW_FRAMES),
        optional(format.group(4), "byte offset", 1L << 48),
        new Calibration(1 / gain, -baseline / gain),
        Objects.requireNonNullElse(gainField.group(3), ""),
        fields.length > 5 ? integer(fields[5], "initial value") : zero,
        fields.length > 6 ? integer(fields[6], "checksum") : null,
        fields.length > 8 ? fields[8].replaceFirst(",$", "") : "signal " + number);
  }

  /** A header may not send the reader to a file outside its own folder. */
  private String fileName(String name) {
    if (name.matches("([/\\\\]|\\w:).*|(.*[/\\\\])?\\.\\.([/\\\\].*)?")) {
      throw error(SafeText.quoted(name) + " lies outside the header's folder");
    }
    try {
      return Path.of(name).toString();
    } catch (InvalidPathException invalid) {
      throw error(SafeText.quoted(name) + " is no file name");
    }
  }

  private String[] fields(String expected, int most) {
    for (String line = lines.next(); line != null; line = lines.next()) {
      String text = line.replace('\u00a0', ' ').trim();
      if (!text.isEmpty() && !text.startsWith("#")) {
        return text.split("\\s+", most);
      }
    }
    throw RecordingException.atLine(file, lines.number() + 1, "the header ends before " + expected);
  }

  private long optional(@Nullable String text, String what, long most) {
    return text == null ? 0 : whole(text, what, 0, most);
  }

  private int integer(String text, String what) {
    return (int) whole(text, what, Integer.MIN_VALUE, Integer.MAX_VALUE);
  }

  private long whole(String text, String what, long least, long most) {
    double value = decimal(text, what);
    if (value != Math.rint(value) || value < least || value > most) {
      throw error(
          "the %s is %s; it must be a whole number from %d to %d"
              .formatted(what, SafeText.quoted(text), least, most));
    }
    return (long) value;
  }

  private double decimal(String text, String what) {
    // A comma before three digits could be a decimal comma or a thousands separator.
    boolean number =
        text.length() < 64 && DECIMAL.matcher(text).matches() && !text.matches(".*,\\d{3}");
    double value = number ? Double.parseDouble(text.replace(',', '.')) : Double.NaN;
    if (!Double.isFinite(value)) {
      throw error("the " + what + " " + SafeText.quoted(text) + " is not a number");
    }
    return value;
  }

  private RecordingException error(String cause) {
    return RecordingException.atLine(file, lines.number(), cause);
  }
}
