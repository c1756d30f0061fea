package dev.latido.connectors.recording.edf;

import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.recording.source.ByteInput;
import dev.latido.connectors.recording.source.Calibration;
import dev.latido.connectors.recording.source.Limits;
import dev.latido.connectors.result.SafeText;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The header of an EDF, EDF+ or BDF file.
 *
 * @param sampleBytes 2 for EDF, 3 for BDF
 * @param kind EDF, EDF+C, EDF+D, or the same for BDF
 */
record EdfHeader(
    int sampleBytes,
    String kind,
    String startedAt,
    long records,
    double recordSeconds,
    List<Track> tracks) {
  static final int BLOCK_BYTES = 256;

  /** The widths of a signal's fields. The file holds each field for all signals before the next. */
  private static final int[] FIELD_BYTES = {16, 80, 8, 8, 8, 8, 8, 80, 8};

  private static final int LABEL = 0;
  private static final int UNIT = 2;
  private static final int PHYSICAL_MIN = 3;
  private static final int PHYSICAL_MAX = 4;
  private static final int DIGITAL_MIN = 5;
  private static final int DIGITAL_MAX = 6;
  private static final int SAMPLES = 8;

  /**
   * One signal.
   *
   * @param calibration null if its ranges are empty
   * @param offset the byte within a data record where its samples start
   */
  record Track(
      String label, String unit, @Nullable Calibration calibration, int samples, int offset) {
    boolean isAnnotations() {
      return label.endsWith("DF Annotations");
    }
  }

  private record Field(Path file, long offset, String text) {
    double number(String what) {
      if (!text.matches("[-+]?(\\d+[.,]?\\d*|\\.\\d+)([eE][-+]?\\d\\d?)?")) {
        throw RecordingException.atByte(
            file, offset, "the " + what + " " + SafeText.quoted(text) + " is not a number");
      }
      return Double.parseDouble(text.replace(',', '.'));
    }

    int whole(String what, int least, int most) {
      double value = number(what);
      if (value % 1 != 0 || value < least || value > most) {
        throw RecordingException.atByte(
            file,
            offset,
            "the %s is %s; it must be a whole number from %d to %d"
                .formatted(what, text, least, most));
      }
      return (int) value;
    }
  }

  static EdfHeader read(Path file) {
    try (ByteInput in = new ByteInput(file, 0)) {
      int first = in.u8();
      if (first != '0' && first != 0xff) {
        throw RecordingException.atByte(file, 0, "does not start as an EDF or a BDF file does");
      }
      int sampleBytes = first == 0xff ? 3 : 2;
      String startedAt = startedAt(field(file, in, 168, 8).text, field(file, in, 176, 8).text);
      String reserved = field(file, in, 192, 44).text;
      String kind =
          (sampleBytes == 3 ? "BDF" : "EDF")
              + (reserved.matches("(?s)[EB]DF\\+[CD].*") ? reserved.substring(3, 5) : "");
      Field stated = field(file, in, 236, 8);
      int records =
          stated.text.isEmpty()
              ? -1
              : stated.whole("number of data records", -1, Integer.MAX_VALUE);
      double seconds = field(file, in, 244, 8).number("length of a data record");
      if (!(seconds >= 1e-6)) {
        throw RecordingException.atByte(
            file, 244, "its data records have no length, so it holds no waveform");
      }
      Limits.checkDuration(file, records * seconds);
      int count = field(file, in, 252, 4).whole("number of signals", 1, Limits.MAX_CHANNELS);
      int headerBytes = BLOCK_BYTES * (count + 1);
      field(file, in, 184, 8).whole("length of the header", headerBytes, headerBytes);
      return new EdfHeader(
          sampleBytes, kind, startedAt, records, seconds, tracks(file, in, count, sampleBytes));
    }
  }

  long dataOffset() {
    return BLOCK_BYTES * (tracks.size() + 1L);
  }

  long recordBytes() {
    Track last = tracks.get(tracks.size() - 1);
    return last.offset + (long) last.samples * sampleBytes;
  }

  private static List<Track> tracks(Path file, ByteInput in, int count, int sampleBytes) {
    Field[][] fields = new Field[count][FIELD_BYTES.length];
    for (int kind = 0; kind < FIELD_BYTES.length; kind++) {
      for (Field[] signal : fields) {
        signal[kind] =
            field(
                file,
                in,
                in.position() < BLOCK_BYTES ? BLOCK_BYTES : in.position(),
                FIELD_BYTES[kind]);
      }
    }
    List<Track> tracks = new ArrayList<>();
    int total = 0;
    for (Field[] signal : fields) {
      int samples =
          signal[SAMPLES].whole(
              "number of samples in a data record", 0, Limits.MAX_FRAME_SAMPLES - total);
      String label =
          signal[LABEL].text.isEmpty() ? "signal " + (tracks.size() + 1) : signal[LABEL].text;
      tracks.add(
          new Track(label, signal[UNIT].text, calibration(signal), samples, total * sampleBytes));
      total += samples;
    }
    if (total == 0) {
      throw RecordingException.in(file, "its data records hold no samples");
    }
    return tracks;
  }

  private static @Nullable Calibration calibration(Field[] signal) {
    double physicalMin = signal[PHYSICAL_MIN].number("physical minimum");
    double digitalMin = signal[DIGITAL_MIN].number("digital minimum");
    double scale =
        (signal[PHYSICAL_MAX].number("physical maximum") - physicalMin)
            / (signal[DIGITAL_MAX].number("digital maximum") - digitalMin);
    return scale != 0 && Double.isFinite(scale)
        ? new Calibration(scale, physicalMin - digitalMin * scale)
        : null;
  }

  /** The year has two digits, which stand for 1985 to 2084. */
  private static String startedAt(String date, String time) {
    Matcher parts = Pattern.compile("(\\d\\d).(\\d\\d).(\\d\\d)").matcher(date);
    String day =
        !parts.matches()
            ? date
            : (Integer.parseInt(parts.group(3)) < 85 ? "20" : "19")
                + parts.replaceFirst("$3-$2-$1");
    return (day + " " + time.replace('.', ':')).strip();
  }

  private static Field field(Path file, ByteInput in, long offset, int width) {
    in.seek(offset);
    return new Field(file, offset, new String(in.bytes(width), StandardCharsets.ISO_8859_1).trim());
  }
}
