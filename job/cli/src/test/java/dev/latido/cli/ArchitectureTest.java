package dev.latido.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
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
  void theSubjectsOfAModuleFormNoCycle() {
    slices().matching("dev.latido.(*).(*)..").should().beFreeOfCycles().check(ALL);
  }

  @Test
  void packagesAreNamedForTheirSubject() {
    classes().should().resideOutsideOfPackages("..util..", "..impl..").check(ALL);
  }
}
