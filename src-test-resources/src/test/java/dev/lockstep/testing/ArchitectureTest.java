package dev.lockstep.testing;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.lockstep.dialect.internal.Dialect;
import org.junit.jupiter.api.Test;

/** Holds the arrows between the modules. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .withImportOption(
              location -> !location.contains("/generated/") && !location.contains("/test/"))
          .importPackages("dev.lockstep");

  @Test
  void modulesDependOnlyOnThoseBelowThem() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("engine")
        .definedBy("dev.lockstep.engine..")
        .layer("algebra")
        .definedBy("dev.lockstep.rel..")
        .layer("dialect")
        .definedBy("dev.lockstep.dialect..")
        .layer("adapter")
        .definedBy("dev.lockstep.adapter..")
        .layer("rules")
        .definedBy("dev.lockstep.rules..")
        .layer("session")
        .definedBy("dev.lockstep.session..")
        .layer("jdbc")
        .definedBy("dev.lockstep.jdbc..")
        .layer("server")
        .definedBy("dev.lockstep.server..")
        .layer("postgres")
        .definedBy("dev.lockstep.postgres..")
        .layer("cli")
        .definedBy("dev.lockstep.cli..")
        .whereLayer("engine")
        .mayNotAccessAnyLayer()
        .whereLayer("algebra")
        .mayOnlyAccessLayers("engine")
        .whereLayer("dialect")
        .mayOnlyAccessLayers("engine", "algebra")
        .whereLayer("adapter")
        .mayOnlyAccessLayers("engine", "algebra")
        .whereLayer("rules")
        .mayOnlyAccessLayers("engine", "algebra", "adapter")
        .whereLayer("session")
        .mayOnlyBeAccessedByLayers("jdbc", "server", "postgres", "cli")
        .whereLayer("server")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("postgres")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .check(PRODUCT);
  }

  @Test
  void engineKnowsNeitherCalciteNorJdbc() {
    noClasses()
        .that()
        .resideInAPackage("dev.lockstep.engine..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.calcite..", "java.sql..")
        .check(PRODUCT);
  }

  @Test
  void storageSpiHasNoCalciteTypes() {
    noClasses()
        .that()
        .resideInAPackage("dev.lockstep.adapter")
        .and()
        .haveSimpleNameNotStartingWith("Lockstep")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.calcite..")
        .check(PRODUCT);
  }

  @Test
  void onlyTheDialectModuleTestsTheDialect() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.lockstep.dialect..")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Dialect.Switch.class)
        .check(PRODUCT);
  }

  @Test
  void nothingNeedsHadoop() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.hadoop..")
        .check(PRODUCT);
  }
}
