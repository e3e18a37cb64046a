package dev.lockstep.testing;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.hasItem;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import dev.lockstep.dialect.internal.Dialect;
import dev.lockstep.testing.script.Script;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Holds the arrows between the modules and between their packages. */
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

  /**
   * The adapter's entry classes share their package with the SPI, as released, and so count as a
   * package of their own.
   */
  @Test
  void noPackagesFormACycle() {
    SliceAssignment packages =
        new SliceAssignment() {
          @Override
          public SliceIdentifier getIdentifierOf(JavaClass type) {
            if (!type.getName().startsWith("dev.lockstep.")) {
              return SliceIdentifier.ignore();
            }
            boolean isEntry = type.getName().startsWith("dev.lockstep.adapter.Lockstep");
            return SliceIdentifier.of(type.getPackageName() + (isEntry ? " entry" : ""));
          }

          @Override
          public String getDescription() {
            return "packages";
          }
        };
    slices().assignedFrom(packages).should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void modulesUseOnlyTheContractPackagesThatTheManualNames() throws IOException {
    Map<String, List<String>> users = new HashMap<>();
    for (String line : Files.readAllLines(Script.ROOT.resolve("docs/architecture.md"))) {
      String[] cells = line.split("\\|", -1);
      if (cells.length == 4 && cells[1].contains("internal")) {
        quoted(cells[1]).forEach(name -> users.put("dev.lockstep." + name, quoted(cells[2])));
      }
    }
    Set<String> trespasses = new TreeSet<>();
    for (JavaClass type : PRODUCT) {
      for (Dependency dependency : type.getDirectDependenciesFromSelf()) {
        String used = dependency.getTargetClass().getPackageName();
        String user = rootOf(type.getPackageName());
        if (used.startsWith("dev.lockstep.")
            && used.contains(".internal")
            && !rootOf(used).equals(user)
            && !users.getOrDefault(used, List.of()).contains(user)) {
          trespasses.add(user + " uses " + used);
        }
      }
    }
    assertThat(trespasses, empty());
  }

  private static List<String> quoted(String cell) {
    return Pattern.compile("`(.*?)`").matcher(cell).results().map(name -> name.group(1)).toList();
  }

  private static String rootOf(String packageName) {
    return packageName.split("\\.", -1)[2];
  }

  @Test
  void everyClassNameStandsAloneAndEveryPackageIsDescribed() throws IOException {
    Set<String> names = new HashSet<>();
    Set<String> faults = new TreeSet<>();
    for (Path file : Script.find(Script.ROOT, ".java")) {
      Path path = Script.ROOT.relativize(file);
      if (path.getNameCount() > 5 && path.subpath(1, 5).equals(Path.of("src/main/java/dev"))) {
        String name = path.getFileName().toString();
        if (!name.equals("package-info.java") && !names.add(name)) {
          faults.add(name + " exists twice");
        }
        if (!Files.exists(file.resolveSibling("package-info.java"))) {
          faults.add(path.getParent() + " has no package-info");
        }
      }
    }
    assertThat(faults, empty());
    assertThat(names, hasItem("LogicalTimeJoin.java"));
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
