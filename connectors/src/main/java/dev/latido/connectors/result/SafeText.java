package dev.latido.connectors.result;

import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Locale;
import java.util.UUID;
import java.util.regex.Pattern;

/** Keeps text from a file or a device harmless where it is shown or used. */
public final class SafeText {
  private static final int MAX_FILE_NAME_CHARS = 60;
  private static final Pattern PLAIN_NAME = Pattern.compile("[A-Za-z0-9_][A-Za-z0-9_.-]*(?<!\\.)");
  private static final Pattern WINDOWS_DEVICE =
      Pattern.compile("(?i)(con|prn|aux|nul|com\\d|lpt\\d)(\\..*)?");
  private static final Pattern NUMBER = Pattern.compile("-\\d+(\\.\\d+)?([eE][-+]?\\d+)?");

  private SafeText() {}

  /** Returns one line, with what could steer a terminal or reorder its text written as escapes. */
  public static String forTerminal(String text) {
    StringBuilder shown = new StringBuilder(text.length());
    text.codePoints()
        .forEach(
            point -> {
              if (isInvisible(point)) {
                shown.append(String.format(Locale.ROOT, "\\u%04x", point));
              } else {
                shown.appendCodePoint(point);
              }
            });
    return shown.toString();
  }

  /** Returns a cell that a spreadsheet shows as text: an apostrophe goes before a formula. */
  public static String forCell(String text) {
    if (text.isEmpty()) {
      return text;
    }
    // Text that only looks guarded is guarded again, so that two ids never become one.
    String visible = (text.charAt(0) == '\'' ? text.replaceFirst("^'+", "") : text).stripLeading();
    boolean formula =
        "\t\r\n".indexOf(text.charAt(0)) >= 0
            || (!visible.isEmpty() && "=+-@＝＋－＠".indexOf(visible.charAt(0)) >= 0);
    return formula && !NUMBER.matcher(text).matches() ? "'" + text : text;
  }

  /**
   * Returns a name that stays inside its folder on any system. A plain name is kept; any other ends
   * in a digest of the text, so that different texts give different names.
   */
  public static String forFileName(String text) {
    if (text.length() <= MAX_FILE_NAME_CHARS
        && PLAIN_NAME.matcher(text).matches()
        && !WINDOWS_DEVICE.matcher(text).matches()) {
      return text;
    }
    String plain = text.replaceAll("[^A-Za-z0-9_]", "_");
    String digest = UUID.nameUUIDFromBytes(text.getBytes(StandardCharsets.UTF_8)).toString();
    return plain.substring(0, Math.min(plain.length(), MAX_FILE_NAME_CHARS))
        + "-"
        + digest.substring(0, 8);
  }

  /** Returns a value in quotes for a message, cut short if it is long. */
  public static String quoted(String text) {
    return '"' + (text.length() > 40 ? text.substring(0, 40) + "..." : text) + '"';
  }

  /** Returns the cause of a failed read or write in a few words. */
  public static String cause(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "no such file";
    }
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (failure instanceof EOFException) {
      return "the file ends too soon";
    }
    String reason = failure instanceof FileSystemException f ? f.getReason() : failure.getMessage();
    return reason != null ? reason : failure.getClass().getSimpleName();
  }

  private static boolean isInvisible(int point) {
    int type = Character.getType(point);
    return type == Character.CONTROL
        || type == Character.FORMAT
        || type == Character.SURROGATE
        || type == Character.LINE_SEPARATOR
        || type == Character.PARAGRAPH_SEPARATOR;
  }
}
