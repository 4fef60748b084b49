package io.credence.benchmarks;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> MODULES =
      List.of(
          "beta-semiring",
          "aproblog",
          "drools-integration",
          "maven-plugin",
          "cli",
          "examples",
          "benchmarks");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .importPaths(MODULES.stream().map(ArchitectureTest::classesOf).toList());

  /**
   * The libraries' packages, each of which may use only those before it. A public package cannot be
   * divided, so it stands here twice: its values, which all may use, and its entry points.
   */
  private static final List<String> LAYERS =
      """
      beta.spi
      beta
      aproblog
      aproblog.internal.collect
      aproblog.spi.text
      aproblog.spi.ground
      aproblog.internal.engine.split
      aproblog.internal.engine.plan
      aproblog.internal.engine.circuit
      aproblog.internal.engine.factor
      aproblog.internal.engine.cases
      aproblog.internal.engine.compile.encode
      aproblog.internal.engine.compile.elimination
      aproblog.internal.engine.compile.search
      aproblog.internal.engine.compile.diagram
      aproblog.internal.engine.compile
      aproblog.internal.engine.evaluate.value
      aproblog.internal.evaluate
      aproblog.internal.engine.evaluate.derivative
      aproblog.internal.engine.evaluate.sampling
      aproblog.internal.engine.evaluate
      aproblog.internal.engine.approximate
      aproblog.internal.engine.message
      aproblog.internal.engine.tree
      aproblog.internal.engine.infer
      aproblog.internal.engine.learn
      aproblog.internal.engine.validate
      aproblog.internal.engine.joint
      aproblog.internal.engine.total
      aproblog.internal.engine.influence
      aproblog.spi.inference
      aproblog.spi.query
      aproblog.internal.engine.explain
      aproblog.spi.explain
      aproblog.spi.replay
      aproblog.spi.learn
      aproblog.internal.prolog.syntax
      aproblog.internal.prolog.unify
      aproblog.internal.prolog.builtin
      aproblog.internal.prolog.database
      aproblog.internal.prolog.tabling
      aproblog.internal.prolog.grounding
      aproblog.internal.prolog.learn
      aproblog.spi.export
      aproblog entry points
      drools annotations
      drools.spi.fact
      drools.internal.json
      drools
      drools.internal.reflect
      drools.internal.encoding
      drools.internal.program
      drools.internal.publish
      drools.internal.session
      drools.internal.agenda
      drools.internal.runtime
      drools.spi.source
      drools.internal.authoring
      drools.internal.translate.parse
      drools.internal.translate.check
      drools.internal.translate.write
      drools.spi.build
      drools.spi.project
      drools.spi.editor
      drools.spi.session
      drools.internal.reasons
      drools entry points
      """
          .lines()
          .toList();

  private static final Set<String> ENTRY_POINTS =
      Set.of(
          "Program",
          "CompiledProgram",
          "Results",
          "ProgramChanges",
          "ProgramLearning",
          "ProgramSubjects",
          "Credence",
          "RuleLoader",
          "RuleLearner",
          "RuleValidator",
          "WhatIf",
          "Verifier");

  private static Path classesOf(String module) {
    return Path.of("..", module, "target", "classes");
  }

  private static String layerOf(JavaClass type) {
    String layer = type.getPackageName().substring("io.credence.".length());
    if (layer.equals("aproblog") || layer.equals("drools")) {
      String outermost =
          type.getName().substring(type.getPackageName().length() + 1).replaceAll("\\$.*", "");
      if (ENTRY_POINTS.contains(outermost)) {
        return layer + " entry points";
      }
      if (Set.of("UncertainFact", "WireProperties").contains(outermost)) {
        // They and the classes that read their fields make one layer.
        return "drools.spi.fact";
      }
      return type.isAnnotation() ? layer + " annotations" : layer;
    }
    return layer;
  }

  private static boolean isInLibrary(JavaClass type) {
    return type.getPackageName().matches("io\\.credence\\.(beta|aproblog|drools)\\b.*")
        && !type.getSimpleName().equals("package-info");
  }

  @Test
  void everyModuleIsLookedAt() {
    assertThat(MODULES).allSatisfy(module -> assertThat(classesOf(module)).isNotEmptyDirectory());
  }

  @Test
  void eachLayerUsesOnlyEarlierOnes() {
    Set<String> layers = new TreeSet<>();
    Set<String> upwards = new TreeSet<>();
    for (JavaClass type : CLASSES.stream().filter(ArchitectureTest::isInLibrary).toList()) {
      layers.add(layerOf(type));
      type.getDirectDependenciesFromSelf().stream()
          .map(dependency -> dependency.getTargetClass().getBaseComponentType())
          .filter(ArchitectureTest::isInLibrary)
          .filter(used -> LAYERS.indexOf(layerOf(used)) > LAYERS.indexOf(layerOf(type)))
          .forEach(used -> upwards.add(type.getName() + " uses " + used.getName()));
    }
    assertThat(layers).containsExactlyInAnyOrderElementsOf(LAYERS);
    assertThat(upwards).isEmpty();
  }

  @Test
  void packagesFormNoCycle() {
    slices()
        .assignedFrom(
            new SliceAssignment() {
              @Override
              public SliceIdentifier getIdentifierOf(JavaClass type) {
                return CLASSES.contain(type.getName())
                    ? SliceIdentifier.of(layerOf(type))
                    : SliceIdentifier.ignore();
              }

              @Override
              public String getDescription() {
                return "packages";
              }
            })
        .should()
        .beFreeOfCycles()
        .check(CLASSES);
  }

  @Test
  void noModuleUsesAnothersInternals() {
    for (String module : List.of("io.credence.aproblog", "io.credence.drools")) {
      noClasses()
          .that()
          .resideOutsideOfPackage(module + "..")
          .should()
          .dependOnClassesThat()
          .resideInAPackage(module + ".internal..")
          .check(CLASSES);
    }
  }

  @Test
  void onlyTheDroolsModulesKnowDrools() {
    noClasses()
        .that()
        .resideInAnyPackage("io.credence.beta..", "io.credence.aproblog..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.drools..", "org.kie..")
        .check(CLASSES);
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(
            CLASSES.stream()
                .filter(JavaClass::isTopLevelClass)
                .filter(
                    type -> !type.getPackageName().matches(".*\\.(examples|jmh_generated)\\b.*"))
                // Stored streams fix these names.
                .filter(type -> !type.getPackageName().endsWith("aproblog.internal.evaluate"))
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .doesNotHaveDuplicates();
  }
}
