package dev.latido.connectors.recording.wfdb;

import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.recording.source.ByteInput;
import dev.latido.connectors.recording.source.FileNames;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a WFDB annotation file in the MIT format, such as {@code 100.atr}. */
public final class Annotations {
  private static final int MAX_ANNOTATIONS = 10_000_000;
  private static final int SKIP = 59;
  private static final int AUXILIARY = 63;

  /** The symbol of each code from 0. */
  private static final String SYMBOLS = " NLRaVFJASEj/Q~ | sT*D\"=pB^t+u?![]en@xf()r";

  private static final String BEAT_SYMBOLS = "NLRaVFJASEj/QB?enfr";
  private static final Pattern RESOLUTION = Pattern.compile("## time resolution: (\\d+(\\.\\d+)?)");

  /**
   * One label.
   *
   * @param symbol N for a normal beat, V for a ventricular one, + for a change of rhythm, and so on
   * @param note such as {@code (AFIB} on a change of rhythm; often empty
   */
  public record Annotation(double timeSeconds, char symbol, String note) {
    public boolean isBeat() {
      return BEAT_SYMBOLS.indexOf(symbol) >= 0;
    }
  }

  private Annotations() {}

  /** Takes the sampling rate from the file itself, or else from the header of the same name. */
  public static List<Annotation> read(Path file) {
    List<Annotation> found = new ArrayList<>();
    double rateHz = 0;
    long sample = 0;
    try (ByteInput in = new ByteInput(file, 0)) {
      for (int word = in.u16(); word != 0; word = in.u16()) {
        int code = word >> 10;
        int value = word & 0x3ff;
        if (code == SKIP) {
          sample += in.u16() << 16 | in.u16();
        } else if (code == AUXILIARY) {
          String note =
              new String(in.bytes(value + value % 2), 0, value, StandardCharsets.ISO_8859_1)
                  .replace("\0", "");
          if (found.isEmpty()) {
            throw RecordingException.atByte(
                file, in.position(), "a note comes before any annotation");
          }
          Annotation noted = found.remove(found.size() - 1);
          Matcher resolution = RESOLUTION.matcher(note);
          if (resolution.matches()) {
            rateHz = Double.parseDouble(resolution.group(1));
          } else {
            found.add(new Annotation(noted.timeSeconds, noted.symbol, note));
          }
        } else if (code < SKIP) {
          sample += value;
          found.add(
              new Annotation(
                  (double) sample, code < SYMBOLS.length() ? SYMBOLS.charAt(code) : ' ', ""));
        }
        if (found.size() > MAX_ANNOTATIONS) {
          throw RecordingException.in(
              file, "has more than the limit of " + MAX_ANNOTATIONS + " annotations");
        }
      }
    }
    double perSecond =
        rateHz > 0
            ? rateHz
            : HeaderParser.parse(file.resolveSibling(FileNames.stem(file) + ".hea")).frameRateHz();
    return found.stream()
        .filter(inSamples -> inSamples.symbol != ' ')
        .map(
            inSamples ->
                new Annotation(inSamples.timeSeconds / perSecond, inSamples.symbol, inSamples.note))
        .toList();
  }
}
