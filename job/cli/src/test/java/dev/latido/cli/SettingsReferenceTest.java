package dev.latido.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latido.dsp.settings.Setting;
import dev.latido.dsp.settings.SettingValues;
import dev.latido.dsp.settings.Settings;
import dev.latido.pipeline.settings.LatidoSettings;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** The tables of docs/settings.md are written from the settings: give -Dlatido.rewrite=true. */
class SettingsReferenceTest {
  private static final Path PAGE = Run.ROOT.resolve("docs/settings.md");
  private static final String MARK = "<!-- SettingsReferenceTest writes what follows. -->\n";

  @Test
  void thePageListsEverySettingAsItIs() throws IOException {
    String page = Files.readString(PAGE);
    String wanted = page.substring(0, page.indexOf(MARK)) + MARK + tables();
    if (Boolean.getBoolean("latido.rewrite")) {
      Files.writeString(PAGE, wanted);
    }
    assertThat(Files.readString(PAGE))
        .as("run this test with -Dlatido.rewrite=true")
        .isEqualTo(wanted);
  }

  private static String tables() {
    StringBuilder text = new StringBuilder();
    String group = "";
    for (Settings.Entry entry : Settings.describe(LatidoSettings.class)) {
      if (!entry.key().split("\\.")[0].equals(group)) {
        group = entry.key().split("\\.")[0];
        text.append(
            "\n## " + group + "\n\n| Key | Default | Values | Meaning |\n|---|---|---|---|\n");
      }
      Setting setting = entry.setting();
      text.append(
          "| `%s` | %s | %s | %s |\n"
              .formatted(
                  entry.key() + (entry.type() == Map.class ? ".*" : ""),
                  setting.value().isEmpty() ? "" : "`" + setting.value() + "`",
                  values(entry.type(), setting),
                  setting.doc().replace("|", "\\|")));
    }
    return text.toString();
  }

  private static String values(Class<?> type, Setting setting) {
    if (type.isEnum()) {
      return Arrays.stream(type.getEnumConstants())
          .map(SettingValues::spelling)
          .collect(Collectors.joining(", "));
    }
    String unit = type == Duration.class ? " s" : "";
    if (Double.isFinite(setting.max())) {
      String from = Double.isFinite(setting.min()) ? plain(setting.min()) + " to " : "up to ";
      return from + plain(setting.max()) + unit;
    }
    return Double.isFinite(setting.min()) ? "from " + plain(setting.min()) + unit : "";
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
