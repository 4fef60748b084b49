package io.credence.drools.spi.build;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.drools.internal.reflect.DroolsInternals;
import io.credence.drools.spi.fact.KnownTypes;
import io.credence.drools.spi.source.SourceMap;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.kie.api.KieBase;
import org.kie.api.KieBaseConfiguration;
import org.kie.api.KieServices;
import org.kie.api.builder.KieBuilder;
import org.kie.api.builder.KieFileSystem;
import org.kie.api.builder.Message;
import org.kie.api.builder.ReleaseId;
import org.kie.api.conf.EventProcessingOption;
import org.kie.api.conf.KieBaseOption;
import org.kie.api.runtime.KieContainer;

/** Has Drools build translated rules. */
public final class RuleBuild {
  static final String RESOURCES = "src/main/resources/";

  private static final List<String> EXECUTABLE_MODEL =
      List.of(
          "org.drools.model.codegen.ExecutableModelProject",
          "org.drools.modelcompiler.ExecutableModelProject");

  private RuleBuild() {}

  /**
   * The rules as a {@code KieBase}, in stream mode if they need it and the options name no mode.
   * Nothing is left behind in Drools' repository.
   *
   * @throws InputException with Drools' errors, at the user's own files and lines
   */
  public static KieBase kieBase(
      List<Translation> files,
      ClassLoader classes,
      boolean executableModel,
      List<KieBaseOption> options) {
    return kieBase(files, OtherResources.NONE, classes, executableModel, options);
  }

  /** The same, with files of other types. */
  @SuppressWarnings("deprecation") // No other way gives the configuration a class loader.
  public static KieBase kieBase(
      List<Translation> files,
      OtherResources others,
      ClassLoader classes,
      boolean executableModel,
      List<KieBaseOption> options) {
    for (Translation file : files) {
      Place unit = file.unitStatement().orElse(null);
      if (unit != null && !file.source().isPlain()) {
        throw new InputException(
            unit,
            "a KieSession cannot run the rules of a unit. Translate this file in your build, with"
                + " credence-maven-plugin or \"credence translate\", and run it with"
                + " RuleUnitProvider; or remove the unit statement.");
      }
    }
    KieServices services = KieServices.get();
    ReleaseId id = services.newReleaseId("io.credence", "rules-" + UUID.randomUUID(), "1");
    try {
      build(files, others, classes, executableModel, id);
      KieContainer container = services.newKieContainer(id, classes);
      KieBaseConfiguration configuration =
          services.newKieBaseConfiguration(null, container.getClassLoader());
      if (files.stream().anyMatch(Translation::needsStreamMode)) {
        set(configuration, EventProcessingOption.STREAM);
      }
      options.forEach(option -> set(configuration, option));
      return newKieBase(container, configuration, files, others);
    } finally {
      services.getRepository().removeKieModule(id);
    }
  }

  /**
   * Has Drools build the rules, to find their errors. The files of a rule unit are left to Drools'
   * own build of that unit, which needs generated code.
   */
  public static void check(List<Translation> files, ClassLoader classes, boolean executableModel) {
    List<Translation> plain = files.stream().filter(f -> f.unitStatement().isEmpty()).toList();
    if (!plain.isEmpty()) {
      kieBase(plain, classes, executableModel, List.of());
    }
  }

  /**
   * Adds the rules to a file system, each in the folder of its package. One that is there already
   * under the same name is replaced.
   *
   * @return the translations by their paths below {@code src/main/resources}
   */
  public static Map<String, Translation> write(List<Translation> files, KieFileSystem fileSystem) {
    Map<String, Translation> written = new LinkedHashMap<>();
    for (Translation file : files) {
      String path = file.resourcePath();
      for (int copy = 2; written.containsKey(path); copy++) {
        path = file.resourcePath().replaceFirst("(?i)\\.drl$", "-" + copy + ".drl");
      }
      written.put(path, file);
      // A plain file has no source map of its own, and would lose the name that its user gave it.
      String drl =
          file.drl()
              + (file.source().isPlain()
                  ? "\n" + SourceMap.of(SourceMap.in(file.drl()).orElse(file.source()))
                  : "");
      // Given bytes alone, Drools would decode them by the platform's charset.
      byte[] bytes = drl.getBytes(StandardCharsets.UTF_8);
      fileSystem.write(
          RESOURCES + path, KieServices.get().getResources().newByteArrayResource(bytes, "UTF-8"));
    }
    return written;
  }

  /** Builds all that the builder has, in either model, and gives Drools' errors. */
  public static List<Message> errorsOf(KieBuilder builder, boolean executableModel) {
    return (executableModel ? builder.buildAll(executableModelProject()) : builder.buildAll())
        .getResults()
        .getMessages(Message.Level.ERROR);
  }

  private static KieBase newKieBase(
      KieContainer container,
      KieBaseConfiguration configuration,
      List<Translation> files,
      OtherResources others) {
    try {
      KieBase rules = container.newKieBase(configuration);
      KnownTypes.addAll(rules);
      GenericGlobals.makeLoadable(rules);
      return rules;
    } catch (RuntimeException crash) {
      throw others.isEmpty() ? DroolsErrors.ofCrash(crash, files) : others.fault(crash.toString());
    }
  }

  /** The method's signature differs from one version of Drools to the next. */
  private static void set(KieBaseConfiguration configuration, KieBaseOption option) {
    DroolsInternals.call(
        DroolsInternals.method(
            configuration, "setOption", p -> p.length == 1 && p[0].isInstance(option)),
        configuration,
        option);
  }

  private static void build(
      List<Translation> files,
      OtherResources others,
      ClassLoader classes,
      boolean executableModel,
      ReleaseId id) {
    KieServices services = KieServices.get();
    KieFileSystem fileSystem = services.newKieFileSystem().generateAndWritePomXML(id);
    Map<String, Translation> written = write(files, fileSystem);
    others.write(fileSystem);
    KieBuilder builder = services.newKieBuilder(fileSystem, classes);
    List<Message> errors = List.of();
    Throwable crash = null;
    try {
      errors = errorsOf(builder, executableModel);
    } catch (RuntimeException | StackOverflowError thrown) {
      crash = thrown;
    }
    if (crash == null && errors.isEmpty()) {
      return;
    }
    InputException ofOther = others.faultAmong(errors).orElse(null);
    if (ofOther != null) {
      throw ofOther;
    } else if (!others.isEmpty()) {
      build(files, OtherResources.NONE, classes, executableModel, id);
      throw others.fault(crash != null ? crash.toString() : errors.get(0).getText());
    } else if (executableModel) {
      // The executable model reports lines of generated Java; the classic build knows the user's.
      build(files, others, classes, false, id);
    }
    throw crash != null ? DroolsErrors.ofCrash(crash, files) : DroolsErrors.of(errors, written);
  }

  private static Class<? extends KieBuilder.ProjectType> executableModelProject() {
    for (String name : EXECUTABLE_MODEL) {
      ClassLoader drools = KieServices.get().getClass().getClassLoader();
      if (drools.getResource(name.replace('.', '/') + ".class") != null) {
        try {
          return Class.forName(name, true, drools).asSubclass(KieBuilder.ProjectType.class);
        } catch (ClassNotFoundException e) {
          throw new LinkageError(name, e);
        }
      }
    }
    throw new LinkageError(
        "Drools' executable model is not on the class path. Add org.drools:drools-engine.");
  }
}
