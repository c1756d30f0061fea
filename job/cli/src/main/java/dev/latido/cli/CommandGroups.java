package dev.latido.cli;

import dev.latido.cli.analyze.AnalyzeCommand;
import dev.latido.cli.archive.ArchiveCommand;
import dev.latido.cli.archive.QueryCommand;
import dev.latido.cli.bench.BenchCommand;
import dev.latido.cli.dashboard.DashboardCommand;
import dev.latido.cli.demo.DemoCommand;
import dev.latido.cli.detectors.EvaluateCommand;
import dev.latido.cli.detectors.FilterBankCommand;
import dev.latido.cli.drill.FaultDrillCommand;
import dev.latido.cli.latepotential.LatePotentialsCommand;
import dev.latido.cli.motion.CompareFiltersCommand;
import dev.latido.cli.notify.NotifyCommand;
import dev.latido.cli.oximetry.CalibrateSpo2Command;
import dev.latido.cli.recording.InspectCommand;
import dev.latido.cli.stream.AckCommand;
import dev.latido.cli.stream.BrokerCommand;
import dev.latido.cli.stream.PatientsCommand;
import dev.latido.cli.stream.ReplayCommand;
import dev.latido.cli.stream.RunCommand;
import dev.latido.cli.stream.SchemaCommand;
import dev.latido.cli.stream.SimulateCommand;
import dev.latido.cli.stream.TailCommand;
import dev.latido.cli.stream.TopicsCommand;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.UsageMessageSpec;

/** The commands, which {@code --help} lists by what they are for. */
@API(status = API.Status.INTERNAL)
public final class CommandGroups {
  private record Group(String heading, List<Class<?>> commands) {}

  private static final List<Group> GROUPS =
      List.of(
          new Group(
              "Monitor",
              List.of(
                  DemoCommand.class,
                  RunCommand.class,
                  DashboardCommand.class,
                  NotifyCommand.class,
                  AckCommand.class,
                  PatientsCommand.class,
                  ArchiveCommand.class)),
          new Group(
              "Send and read records",
              List.of(
                  ReplayCommand.class,
                  SimulateCommand.class,
                  TailCommand.class,
                  SchemaCommand.class)),
          new Group(
              "Study results and recordings",
              List.of(
                  AnalyzeCommand.class,
                  InspectCommand.class,
                  QueryCommand.class,
                  LatePotentialsCommand.class)),
          new Group(
              "Judge the methods",
              List.of(
                  EvaluateCommand.class,
                  FilterBankCommand.class,
                  CompareFiltersCommand.class,
                  CalibrateSpo2Command.class)),
          new Group(
              "Set up and measure",
              List.of(
                  TopicsCommand.class,
                  BrokerCommand.class,
                  BenchCommand.class,
                  FaultDrillCommand.class)));

  private CommandGroups() {}

  /**
   * Adds the command that the arguments begin with, or else all, which takes a tenth of a second.
   */
  public static CommandLine addTo(CommandLine root, String... args) {
    List<Class<?>> all = GROUPS.stream().flatMap(group -> group.commands.stream()).toList();
    List<Class<?>> named =
        all.stream().filter(one -> args.length > 0 && nameOf(one).equals(args[0])).toList();
    (named.isEmpty() ? all : named).forEach(root::addSubcommand);
    root.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_COMMAND_LIST_HEADING, help -> "");
    root.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_COMMAND_LIST, CommandGroups::list);
    return root;
  }

  private static String nameOf(Class<?> command) {
    return command.getAnnotation(Command.class).name();
  }

  private static String list(Help help) {
    StringBuilder text = new StringBuilder();
    for (Group group : GROUPS) {
      Map<String, Help> commands = new LinkedHashMap<>(help.subcommands());
      commands.keySet().retainAll(group.commands.stream().map(CommandGroups::nameOf).toList());
      text.append("%n%s:%n%s".formatted(group.heading, help.commandList(commands)));
    }
    return text.toString();
  }
}
