package dev.latido.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.junit.jupiter.api.Test;

/** Imports point one way. */
class ArchitectureTest {
  private static final JavaClasses ALL =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.latido");

  @Test
  void eachModuleIsUsedOnlyFromAbove() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("schemas")
        .definedBy("dev.latido.schema..")
        .layer("simulator")
        .definedBy("dev.latido.simulator..")
        .layer("dsp")
        .definedBy("dev.latido.dsp..")
        .layer("connectors")
        .definedBy("dev.latido.connectors..")
        .layer("pipeline")
        .definedBy("dev.latido.pipeline..")
        .layer("cli")
        .definedBy("dev.latido.cli..")
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("simulator")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("pipeline")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("connectors")
        .mayOnlyBeAccessedByLayers("pipeline", "cli")
        .whereLayer("dsp")
        .mayOnlyBeAccessedByLayers("pipeline", "cli")
        .check(ALL);
  }

  @Test
  void signalProcessingKnowsNothingOfFlinkKafkaOrAvro() {
    noClasses()
        .that()
        .resideInAPackage("dev.latido.dsp..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache..", "kafka..", "dev.latido.schema..")
        .check(ALL);
  }

  @Test
  void theActivityExtensionUsesOnlyWhatAnOutsiderMay() {
    assertThat(
            ALL.stream()
                .filter(type -> type.getPackageName().equals("dev.latido.activity"))
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .<Class<?>>map(
                    use -> use.getTargetClass().getBaseComponentType().reflect().getNestHost())
                .filter(type -> type.getName().matches("dev\\.latido\\.(?!activity).*"))
                .distinct())
        .isNotEmpty()
        .allMatch(
            type ->
                type.isAnnotationPresent(API.class)
                    && type.getAnnotation(API.class).status() == API.Status.STABLE);
  }

  @Test
  void theSubjectsOfAModuleFormNoCycle() {
    slices().matching("dev.latido.(*).(*)..").should().beFreeOfCycles().check(ALL);
  }

  @Test
  void packagesAreNamedForTheirSubject() {
    classes().should().resideOutsideOfPackages("..util..", "..impl..").check(ALL);
  }

  @Test
  void whatHappensToAPatientKnowsNothingOfFlink() {
    noClasses()
        .that()
        .resideInAnyPackage("..pipeline.engine..", "..pipeline.order..", "..pipeline.output..")
        .or()
        .haveSimpleName("PatientSession")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.flink..")
        .check(ALL);
  }

  @Test
  void eachPackageSaysWhatBelongsInIt() throws IOException {
    try (Stream<Path> files = Files.walk(Run.ROOT)) {
      assertThat(
              files
                  .filter(file -> file.toString().matches(".*/src/main/java/dev/latido/.*\\.java"))
                  .map(file -> file.resolveSibling("package-info.java"))
                  .distinct())
          .isNotEmpty()
          .allMatch(Files::exists);
    }
  }

  @Test
  void aNameMeansOneThingUnlessBothWereReleasedAsPublic() {
    Map<String, List<String>> byName = new TreeMap<>();
    ALL.stream()
        .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"))
        .forEach(
            type ->
                byName
                    .computeIfAbsent(type.getSimpleName(), name -> new ArrayList<>())
                    .add(type.getName()));
    byName.values().removeIf(types -> types.size() == 1);

    assertThat(byName).containsOnlyKeys("Source", "Waveform");
  }
}
