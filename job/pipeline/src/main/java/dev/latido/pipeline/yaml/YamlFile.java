package dev.latido.pipeline.yaml;

import dev.latido.connectors.result.SafeText;
import dev.latido.dsp.settings.SettingException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.nodes.Tag;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/**
 * A YAML file in UTF-8, UTF-16 or UTF-32. Values stay the text that was typed, so an id such as
 * 0009 is not a number. Errors give the line but never quote it, since it may hold a secret.
 */
public record YamlFile(Path path) {
  private static final int MOST_CHARACTERS = 256_000_000;

  /** Text that is copied from a web page or a chat often has one, and it looks like any space. */
  private static final Pattern NO_BREAK_SPACE = Pattern.compile("[\\u00a0\\u2007\\u202f]");

  private static final String NO_BREAK_ADVICE =
      "it has a no-break space, which YAML takes for a letter; type a plain space there";

  /** The document, or nothing for a file without one. */
  public Optional<Node> read() {
    LoadSettings settings =
        LoadSettings.builder()
            .setSchema(new CoreSchema())
            .setCodePointLimit(MOST_CHARACTERS)
            .build();
    try (InputStream in = Files.newInputStream(path)) {
      return new Compose(settings).composeInputStream(in).filter(node -> !isNull(node));
    } catch (IOException e) {
      throw new SettingException(path + ": " + SafeText.cause(e));
    } catch (MarkedYamlEngineException e) {
      String line = e.getProblemMark().map(mark -> " line " + (mark.getLine() + 1)).orElse("");
      boolean noBreak =
          Stream.of(e.getProblemMark(), e.getContextMark())
              .flatMap(Optional::stream)
              .anyMatch(mark -> NO_BREAK_SPACE.matcher(mark.createSnippet()).find());
      // A key that has one after its colon is taken for text, which fails only on the next line.
      Optional<Mark> after =
          e.getProblemMark().filter(mark -> NO_BREAK_SPACE.matcher(lineBefore(mark)).find());
      if (!noBreak && after.isPresent()) {
        line = " line " + after.get().getLine();
        noBreak = true;
      }
      throw new SettingException(
          path + line + ": this is not YAML: " + (noBreak ? NO_BREAK_ADVICE : e.getProblem()));
    } catch (YamlEngineException e) {
      if (e.getCause() instanceof CharacterCodingException) {
        throw new SettingException(path + ": this is not UTF-8 text; save it as UTF-8");
      }
      String why = e.getCause() instanceof IOException io ? SafeText.cause(io) : e.getMessage();
      throw new SettingException(path + ": cannot be read as YAML: " + why);
    } catch (StackOverflowError e) {
      throw new SettingException(path + ": it is nested too deeply");
    }
  }

  private static String lineBefore(Mark mark) {
    String[] lines = new String(mark.getBuffer(), 0, mark.getPointer()).split("\n", -1);
    return lines.length < 2 ? "" : lines[lines.length - 2];
  }

  public Map<String, Node> mapping(Node node) {
    if (!(node instanceof MappingNode mapping)) {
      throw error(
          node, hasNoBreakSpace(node) ? NO_BREAK_ADVICE : "expected lines of the form key: value");
    }
    Map<String, Node> entries = new LinkedHashMap<>();
    for (NodeTuple entry : mapping.getValue()) {
      String key = text(entry.getKeyNode());
      if (hasNoBreakSpace(entry.getKeyNode())) {
        throw error(entry.getKeyNode(), NO_BREAK_ADVICE);
      }
      if (entries.put(key, entry.getValueNode()) != null) {
        throw error(entry.getKeyNode(), key + " is given twice");
      }
    }
    return entries;
  }

  private static boolean hasNoBreakSpace(Node node) {
    return node instanceof ScalarNode scalar
        && scalar.isPlain()
        && NO_BREAK_SPACE.matcher(scalar.getValue()).find();
  }

  /** The items of a list. A single value counts as a list of one. */
  public List<Node> items(Node node) {
    if (isNull(node)) {
      return List.of();
    }
    return node instanceof SequenceNode sequence ? sequence.getValue() : List.of(node);
  }

  public String text(Node node) {
    if (!(node instanceof ScalarNode scalar)) {
      throw error(node, "expected a single value");
    }
    // "key: value" with such a space in it is one value, of the key above.
    if (hasNoBreakSpace(node) && scalar.getValue().matches("(?s)[\\w.-]+:\\h.*")) {
      throw error(node, NO_BREAK_ADVICE);
    }
    return isNull(node) ? "" : scalar.getValue();
  }

  public static boolean isNull(Node node) {
    return node.getTag().equals(Tag.NULL);
  }

  public SettingException error(Node node, String problem) {
    String line = node.getStartMark().map(mark -> " line " + (mark.getLine() + 1)).orElse("");
    return new SettingException(path + line + ": " + problem);
  }
}
