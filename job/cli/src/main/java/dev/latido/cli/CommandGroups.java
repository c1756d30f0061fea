package dev.latido.cli;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.UsageMessageSpec;

/** Lists the commands in {@code --help} by what they are for. */
final class CommandGroups {
  /** By the first command of each, in the order of {@link Latido}'s list. */
  private static final Map<String, String> HEADINGS =
      Map.of(
          "demo",
          "Monitor",
          "replay",
          "Send and read records",
          "analyze",
          "Study results and recordings",
          "evaluate",
          "Judge the methods",
          "topics",
          "Set up and measure");

  private CommandGroups() {}

  static CommandLine addTo(CommandLine command) {
    command.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_COMMAND_LIST_HEADING, help -> "");
    command.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_COMMAND_LIST, CommandGroups::list);
    return command;
  }

  private static String list(Help help) {
    Map<String, Map<String, Help>> groups = new LinkedHashMap<>();
    String heading = "Commands";
    for (Map.Entry<String, Help> command : help.subcommands().entrySet()) {
      heading = HEADINGS.getOrDefault(command.getKey(), heading);
      groups
          .computeIfAbsent(heading, any -> new LinkedHashMap<>())
          .put(command.getKey(), command.getValue());
    }
    return groups.entrySet().stream()
        .map(group -> "%n%s:%n%s".formatted(group.getKey(), help.commandList(group.getValue())))
        .collect(Collectors.joining());
  }
}
