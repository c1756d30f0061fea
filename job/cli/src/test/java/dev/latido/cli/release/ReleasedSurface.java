package dev.latido.cli.release;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.latido.cli.CommandGroups;
import dev.latido.cli.Latido;
import dev.latido.cli.Run;
import dev.latido.dsp.settings.Setting;
import dev.latido.dsp.settings.SettingValues;
import dev.latido.dsp.settings.Settings;
import dev.latido.pipeline.settings.LatidoSettings;
import dev.latido.schema.PackedChunk;
import dev.latido.schema.TopicSpec;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** What programs may rely on, as lines of text. A line that a release had must never go. */
final class ReleasedSurface {
  private ReleasedSurface() {}

  static List<Class<?>> publicClasses() {
    return new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.latido")
            .stream()
            .<Class<?>>map(JavaClass::reflect)
            .filter(ReleasedSurface::isVisible)
            .toList();
  }

  /** Each class with its supertypes, and the members that it has or inherits from the project. */
  static SortedSet<String> classes() {
    SortedSet<String> lines = new TreeSet<>();
    for (Class<?> type : publicClasses()) {
      Consumer<String> add =
          fact ->
              lines.add(
                  (type.getName() + " " + fact).replaceAll("\\b(dev\\.latido|java\\.lang)\\.", ""));
      add.accept(
          type.isInterface()
              ? "interface"
              : Modifier.isAbstract(type.getModifiers()) ? "abstract" : "class");
      List<Class<?>> family = family(type).distinct().toList();
      family.stream()
          .filter(above -> above != type && isVisible(above) && above != Object.class)
          .forEach(above -> add.accept("is " + above.getName()));
      if (!Modifier.isFinal(type.getModifiers()) && !type.isSealed() && !type.isEnum()) {
        // A new abstract method would break those who extend it.
        add.accept(
            "is open, and asks for "
                + family.stream()
                    .flatMap(one -> Stream.of(one.getDeclaredMethods()))
                    .filter(
                        method ->
                            Modifier.isAbstract(method.getModifiers())
                                && isOwn(method.getDeclaringClass()))
                    .map(Method::getName)
                    .distinct()
                    .sorted()
                    .toList());
      }
      members(type, family).forEach(add);
    }
    return lines;
  }

  private static Stream<String> members(Class<?> type, List<Class<?>> family) {
    List<Member> members = new ArrayList<>(List.of(type.getDeclaredConstructors()));
    for (Class<?> owner : family) {
      if (isOwn(owner)) {
        members.addAll(List.of(owner.getDeclaredMethods()));
        members.addAll(List.of(owner.getDeclaredFields()));
      }
    }
    Stream<String> positions =
        type.isEnum()
            ? Stream.of(type.getEnumConstants())
                .map(one -> "has " + ((Enum<?>) one).name() + " at " + ((Enum<?>) one).ordinal())
            : Stream.empty();
    return Stream.concat(
        positions,
        members.stream()
            .filter(member -> !member.isSynthetic() && isShown(member.getModifiers()))
            .filter(member -> !Set.of("equals", "hashCode", "toString").contains(member.getName()))
            .map(ReleasedSurface::signature));
  }

  private static String signature(Member member) {
    String marks =
        Modifier.toString(member.getModifiers() & (Modifier.STATIC | Modifier.PROTECTED));
    if (member instanceof Field field) {
      return (marks + " " + field.getGenericType().getTypeName() + " " + field.getName()).strip();
    }
    Executable code = (Executable) member;
    String name =
        code instanceof Method method
            ? method.getGenericReturnType().getTypeName() + " " + method.getName()
            : "new";
    String thrown =
        code.getExceptionTypes().length == 0
            ? ""
            : " throws " + names(code.getGenericExceptionTypes());
    return (marks + " " + name + "(" + names(code.getGenericParameterTypes()) + ")" + thrown)
        .strip();
  }

  private static String names(Type[] types) {
    return Stream.of(types).map(Type::getTypeName).collect(Collectors.joining(", "));
  }

  private static Stream<Class<?>> family(Class<?> type) {
    Stream<Class<?>> above =
        Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()));
    return Stream.concat(Stream.of(type), above.flatMap(ReleasedSurface::family));
  }

  private static boolean isOwn(Class<?> type) {
    return type.getName().startsWith("dev.latido.");
  }

  private static boolean isVisible(Class<?> type) {
    return isShown(type.getModifiers())
        && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
  }

  private static boolean isShown(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  /** Each command with its flags and parameters, and those that must be given. */
  static SortedSet<String> commands() throws ReflectiveOperationException {
    Constructor<Latido> root = Latido.class.getDeclaredConstructor();
    root.setAccessible(true);
    SortedSet<String> lines = new TreeSet<>();
    addCommand(CommandGroups.addTo(new CommandLine(root.newInstance())).getCommandSpec(), lines);
    return lines;
  }

  private static void addCommand(CommandSpec command, Set<String> lines) {
    String name = command.qualifiedName();
    lines.add(
        name
            + " needs "
            + command.args().stream()
                .filter(CommandLine.Model.ArgSpec::required)
                .map(CommandLine.Model.ArgSpec::paramLabel)
                .sorted()
                .toList());
    for (CommandLine.Model.ArgSpec arg : command.args()) {
      List<String> spellings =
          arg instanceof CommandLine.Model.OptionSpec option
              ? List.of(option.names())
              : List.of("at " + ((CommandLine.Model.PositionalParamSpec) arg).index());
      Class<?> type = arg.auxiliaryTypes()[0];
      for (String spelling : spellings) {
        values(type)
            .forEach(
                value -> lines.add(name + " " + spelling + " takes " + arg.arity() + " " + value));
      }
    }
    command.subcommands().values().forEach(sub -> addCommand(sub.getCommandSpec(), lines));
  }

  private static Stream<String> values(Class<?> type) {
    return type.isEnum()
        ? Stream.of(type.getEnumConstants()).map(SettingValues::spelling)
        : Stream.of(type.getSimpleName());
  }

  /** Each setting with its default and the values that it takes. */
  static SortedSet<String> settings() {
    SortedSet<String> lines = new TreeSet<>();
    for (Settings.Entry entry : Settings.describe(LatidoSettings.class)) {
      Setting setting = entry.setting();
      lines.add(
          entry.key()
              + " is \""
              + setting.value()
              + "\", from "
              + setting.min()
              + " to "
              + setting.max());
      values(entry.type()).forEach(value -> lines.add(entry.key() + " takes " + value));
    }
    return lines;
  }

  /** Each topic, and for an output the fingerprint that its consumers know it by. */
  static SortedSet<String> topics() {
    SortedSet<String> lines = new TreeSet<>();
    for (TopicSpec topic :
        LatidoSettings.of(Map.of("fhir.enabled", "true", "ppg.publish-cleaned", "true")).topics()) {
      lines.add(
          topic.name()
              + (topic.isInput() ? " is read" : " is written as " + fingerprint(topic.schema())));
    }
    lines.add("a packed chunk is read as " + fingerprint(PackedChunk.schema()));
    return lines;
  }

  private static String fingerprint(Schema schema) {
    return schema == null
        ? "JSON"
        : Long.toHexString(SchemaNormalization.parsingFingerprint64(schema));
  }

  /** Each column of each file that a command writes, with its place. */
  static SortedSet<String> columns(Path folder) throws IOException {
    Path recordings = Run.ROOT.resolve("testdata/recordings");
    for (String file : List.of("pause.hea", "pause.dat")) {
      Files.copy(recordings.resolve(file), folder.resolve(file));
    }
    Files.writeString(folder.resolve("pause.beats.csv"), "time_s\n1.0\n2.0\n3.0\n");
    Path pause = folder.resolve("pause.hea");
    Path out = folder.resolve("out");
    Run.ok("analyze", pause, "--waveforms", "--out", out.resolve("analyze"));
    Run.ok("evaluate", pause, "--out", out.resolve("evaluate"));
    Run.ok("filter-bank", pause, "--out", out.resolve("filter-bank"));
    Run.ok(
        "compare-filters",
        recordings.resolve("runner.hea"),
        "--out",
        out.resolve("compare-filters"));
    Run.ok(
        "late-potentials",
        recordings.resolve("frank.hea"),
        "--out",
        out.resolve("late-potentials"));
    Run.ok(
        "late-potentials",
        "--simulate",
        "--group-size",
        "1",
        "--out",
        out.resolve("late-potentials-simulated"));
    SortedSet<String> lines = new TreeSet<>();
    try (Stream<Path> files = Files.walk(out)) {
      for (Path file : files.filter(path -> path.toString().endsWith(".csv")).toList()) {
        String[] header = Files.readAllLines(file).get(0).split(",");
        for (int i = 0; i < header.length; i++) {
          lines.add("%s column %02d is %s".formatted(out.relativize(file), i + 1, header[i]));
        }
      }
    }
    return lines;
  }
}
