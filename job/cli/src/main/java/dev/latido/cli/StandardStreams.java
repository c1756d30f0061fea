package dev.latido.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.lang.reflect.Constructor;

/** The process's output in UTF-8, whatever the locale. */
final class StandardStreams {
  private StandardStreams() {}

  /** Reports a closed pipe through {@code checkError}, which {@code System.out} would hide. */
  static PrintWriter out() {
    return new PrintWriter(new FileOutputStream(FileDescriptor.out), true, UTF_8);
  }

  /** The launcher filters descriptor 2, and names the one that is the true standard error. */
  static PrintWriter err() {
    try {
      Constructor<FileDescriptor> numbered = FileDescriptor.class.getDeclaredConstructor(int.class);
      Integer descriptor = Integer.getInteger("latido.stderr");
      if (descriptor != null && numbered.trySetAccessible()) {
        System.setErr(
            new PrintStream(new FileOutputStream(numbered.newInstance(descriptor)), true, UTF_8));
      }
    } catch (ReflectiveOperationException e) {
      // Descriptor 2 reaches the user as well, a line at a time.
    }
    return new PrintWriter(System.err, true, UTF_8);
  }
}
