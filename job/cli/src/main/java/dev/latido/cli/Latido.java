package dev.latido.cli;

import dev.latido.connectors.kafka.BrokerException;
import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.result.OutputException;
import dev.latido.connectors.result.SafeText;
import dev.latido.dsp.settings.SettingException;
import dev.latido.dsp.settings.SettingValues;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;

/** The command line: it lists the commands, and turns each failure into one line and a code. */
@Command(
    name = "latido",
    description =
        "Beats, vital signs and alerts from raw wearable waveforms. Not a medical device.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Latido.Version.class)
public final class Latido {
  private Latido() {}

  public static void main(String[] args) {
    Stop.exit(() -> run(StandardStreams.out(), StandardStreams.err(), args));
  }

  /** Runs one command, and returns its exit code. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    try {
      return CommandGroups.addTo(new CommandLine(new Latido()), args)
          .registerConverter(Duration.class, Latido::duration)
          .setCaseInsensitiveEnumValuesAllowed(true)
          .setExpandAtFiles(false)
          .setOut(out)
          .setErr(err)
          .setParameterExceptionHandler((wrong, given) -> wrongUsage(wrong, given.length, err))
          .setExecutionExceptionHandler((failure, command, parsed) -> failed(failure, err))
          .execute(args);
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static Duration duration(String text) {
    try {
      return SettingValues.duration(text);
    } catch (SettingException e) {
      throw new TypeConversionException(String.valueOf(e.getMessage()));
    }
  }

  private static int wrongUsage(ParameterException wrong, int arguments, PrintWriter err) {
    if (arguments == 0) {
      wrong.getCommandLine().usage(err);
    } else {
      String command = wrong.getCommandLine().getCommandSpec().qualifiedName();
      say(wrong.getMessage() + "; see " + command + " --help", err);
    }
    return ExitCode.USAGE;
  }

  private static int failed(Exception failure, PrintWriter err) {
    boolean wrongInput =
        failure instanceof UsageException
            || failure instanceof SettingException
            || failure instanceof RecordingException
            || failure instanceof OutputException;
    boolean explained =
        failure instanceof CommandException
            || failure instanceof BrokerException
            || failure instanceof UncheckedIOException;
    if (System.getenv("LATIDO_TRACE") != null) {
      failure.printStackTrace(err);
    }
    say(
        wrongInput || explained
            ? String.valueOf(failure.getMessage())
            : "unexpected " + failure + "; LATIDO_TRACE=1 shows where",
        err);
    return wrongInput ? ExitCode.USAGE : ExitCode.SOFTWARE;
  }

  private static void say(String message, PrintWriter err) {
    err.println("latido: " + SafeText.forTerminal(message));
  }

  /** Reads the version from the jar. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Latido.class.getPackage().getImplementationVersion();
      return new String[] {"latido " + Objects.requireNonNullElse(version, "(not packaged)")};
    }
  }
}
