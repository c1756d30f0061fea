package dev.latido.cli.local;

import java.nio.file.Path;
import java.util.List;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilder;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilderFactory;
import org.apache.logging.log4j.core.config.builder.impl.BuiltConfiguration;

/** Sends Flink's and Kafka's logs to a file of bounded size. */
public final class Logs {
  /** These write a page for each client, or several lines for each checkpoint or second. */
  private static final List<String> WORDY =
      List.of(
          "org.apache.kafka",
          "kafka",
          "state.change",
          "org.apache.flink.connector.kafka",
          "org.apache.flink.runtime.source.coordinator");

  private Logs() {}

  public static void sendTo(Path file) {
    // Log4j would read $ and % in a path as lookups and patterns.
    String name = file.toAbsolutePath().toString().replace("${", "$${");
    ConfigurationBuilder<BuiltConfiguration> config =
        ConfigurationBuilderFactory.newConfigurationBuilder();
    config.setStatusLevel(Level.OFF).setShutdownHook("disable");
    config.add(
        config
            .newAppender("file", "RollingFile")
            .addAttribute("fileName", name)
            .addAttribute("filePattern", name.replace("%", "%%") + ".%i")
            .add(config.newLayout("PatternLayout").addAttribute("pattern", "%d %-5p %c{1} %m%n"))
            .addComponent(
                config.newComponent("SizeBasedTriggeringPolicy").addAttribute("size", "20M"))
            .addComponent(config.newComponent("DefaultRolloverStrategy").addAttribute("max", 3)));
    WORDY.forEach(logger -> config.add(config.newLogger(logger, Level.WARN)));
    config.add(config.newRootLogger(Level.INFO).add(config.newAppenderRef("file")));
    Configurator.reconfigure(config.build());
  }
}
