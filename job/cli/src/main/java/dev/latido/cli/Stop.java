package dev.latido.cli;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;

/**
 * Lets a command that runs until Ctrl-C or SIGTERM end in good order, and with its own exit code.
 * Any other command is simply ended.
 */
public final class Stop {
  private static final long LONGEST_STOP_SECONDS = 60;
  private static final CountDownLatch REQUESTED = new CountDownLatch(1);
  private static final CompletableFuture<Integer> EXIT_CODE = new CompletableFuture<>();
  private static volatile boolean watched;

  private Stop() {}

  /** Waits for a request to stop, but no longer than {@code timeout}. Returns whether one came. */
  public static boolean await(Duration timeout) {
    watched = true;
    try {
      return REQUESTED.await(timeout.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      // An interrupt is how a command is stopped inside another program.
      return true;
    }
  }

  public static boolean isRequested() {
    return await(Duration.ZERO);
  }

  /** Runs the process's command, and ends the process with its code. */
  static void exit(IntSupplier command) {
    Runtime.getRuntime().addShutdownHook(new Thread(Stop::onShutdown, "latido-stop"));
    int code = 1;
    try {
      code = command.getAsInt();
    } catch (Error e) {
      String advice = e instanceof OutOfMemoryError ? "; try LATIDO_JAVA_OPTS=-Xmx4g" : "";
      System.err.println("latido: " + e + advice);
    }
    EXIT_CODE.complete(code);
    System.exit(code);
  }

  private static void onShutdown() {
    REQUESTED.countDown();
    if (watched && !EXIT_CODE.isDone()) {
      int code = EXIT_CODE.completeOnTimeout(1, LONGEST_STOP_SECONDS, TimeUnit.SECONDS).join();
      Runtime.getRuntime().halt(code);
    }
  }
}
