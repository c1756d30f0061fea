package dev.latido.connectors.recording.text;

import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.recording.source.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the rows of a table. Comments and rows with nothing in them are passed over. */
final class Rows implements AutoCloseable {
  private static final int MAX_LINES_IN_A_CELL = 50;
  private static final Pattern OPEN_QUOTE = Pattern.compile("(^|[,;|\\t ])\"[^\"]*+$");
  private static final Pattern COMMENT = Pattern.compile("#(?![A-Z/0]+[!?]|N/A|,|;)|%|//|```");

  private final TextFile file;
  private final Lines lines;
  private long line;
  private int blankRows;

  /** A row before it is split, and the line where it starts. */
  record Raw(long line, String text) {
    boolean isComment() {
      return Rows.isComment(text);
    }
  }

  Rows(TextFile file, long firstLine) {
    this.file = file;
    this.lines = file.lines();
    try {
      for (boolean more = true; more && lines.number() < firstLine - 1; ) {
        more = lines.next() != null;
      }
    } catch (RecordingException failure) {
      lines.close();
      throw failure;
    }
  }

  /** Returns the first rows that hold anything, comments included. */
  static List<Raw> head(TextFile file, int count) {
    List<Raw> head = new ArrayList<>();
    long chars = 0;
    try (Rows rows = new Rows(file, 1)) {
      for (String text;
          head.size() < count
              && chars < 2L * Limits.MAX_LINE_CHARS
              && (text = rows.nextText()) != null; ) {
        if (!isBlank(text)) {
          head.add(new Raw(rows.line, text));
          chars += text.length();
        }
      }
    }
    if (head.isEmpty()) {
      throw RecordingException.in(file.name(), "is empty");
    }
    return head;
  }

  /** Returns the next row's cells, trimmed, or null after the last. */
  String @Nullable [] next(Separator separator) {
    int blanks = 0;
    for (String text = nextText(); text != null; text = nextText()) {
      if (isBlank(text) && !text.equals("\"\"")) {
        blanks++;
      } else if (!isComment(text)) {
        blankRows += blanks;
        return separator.split(text);
      }
    }
    return null;
  }

  /** Whether the last row that was read ends the file, and has no line end. */
  boolean isUnfinished() {
    return lines.isUnfinished();
  }

  boolean brokeOff() {
    return lines.brokeOff();
  }

  long line() {
    return line;
  }

  /** How many blank rows lay between the rows returned so far. */
  int blankRows() {
    return blankRows;
  }

  RecordingException error(String cause) {
    return RecordingException.atLine(file.name(), line, cause);
  }

  @Override
  public void close() {
    lines.close();
  }

  private @Nullable String nextText() {
    String text = lines.next();
    line = lines.number();
    while (text != null && endsInsideQuotes(text)) {
      String more = lines.next();
      if (more == null
          || lines.number() - line > MAX_LINES_IN_A_CELL
          || text.length() > Limits.MAX_LINE_CHARS) {
        throw error("a quotation mark is never closed");
      }
      text += " " + more;
    }
    return text;
  }

  private static boolean endsInsideQuotes(String text) {
    return text.indexOf('"') >= 0
        && !isComment(text)
        && text.chars().filter(c -> c == '"').count() % 2 == 1
        && OPEN_QUOTE.matcher(text.replace("\"\"", "")).find();
  }

  /** A spreadsheet's error value, such as #N/A, starts a row of data rather than a comment. */
  static boolean isComment(String text) {
    String start = text.stripLeading();
    return !start.isEmpty()
        && "#%/`".indexOf(start.charAt(0)) >= 0
        && COMMENT.matcher(start).lookingAt();
  }

  private static boolean isBlank(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > ' ' && ",;|\"\u00a0".indexOf(text.charAt(i)) < 0) {
        return false;
      }
    }
    return true;
  }
}
