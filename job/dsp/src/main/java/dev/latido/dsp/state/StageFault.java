package dev.latido.dsp.state;

import org.apiguardian.api.API;

/** Decides what a failure boundary may swallow. */
@API(status = API.Status.INTERNAL)
public final class StageFault {
  private StageFault() {}

  /**
   * Returns what a stage threw as an exception that can be reported. That includes the errors of a
   * badly built extension. It throws on what concerns the whole process, such as a lack of memory.
   */
  public static RuntimeException of(Throwable thrown) {
    if (thrown instanceof VirtualMachineError fatal && !(fatal instanceof StackOverflowError)) {
      throw fatal;
    }
    return thrown instanceof RuntimeException usual ? usual : new IllegalStateException(thrown);
  }
}
