package io.credence.drools;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Settings;
import io.credence.drools.spi.build.FileSystemRules;
import io.credence.drools.spi.build.OtherResources;
import io.credence.drools.spi.build.RuleBuild;
import io.credence.drools.spi.build.RuleResources;
import io.credence.drools.spi.build.RuleSources;
import io.credence.drools.spi.build.Translation;
import io.credence.drools.spi.build.Translator;
import io.credence.drools.spi.build.UntranslatedRules;
import io.credence.drools.spi.source.RuleInput;
import io.credence.drools.spi.source.RuleWarning;
import io.credence.drools.spi.source.Source;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.builder.KieFileSystem;
import org.kie.api.conf.KieBaseOption;
import org.kie.api.io.Resource;
import org.slf4j.LoggerFactory;

/** Options for loading rule files. Immutable: start from {@link Credence#loader()}. */
public final class RuleLoader {
  static final RuleLoader DEFAULTS = new RuleLoader(Settings.defaults(), null, false, List.of());

  private final Settings settings;
  private final @Nullable ClassLoader classLoader;
  private final boolean executableModel;
  private final List<KieBaseOption> options;

  private RuleLoader(
      Settings settings,
      @Nullable ClassLoader classLoader,
      boolean executableModel,
      List<KieBaseOption> options) {
    this.settings = settings;
    this.classLoader = classLoader;
    this.executableModel = executableModel;
    this.options = options;
  }

  /** With this method, sample count, seed and budget for every session of the {@code KieBase}. */
  public RuleLoader withSettings(Settings settings) {
    Objects.requireNonNull(settings, "settings");
    return new RuleLoader(settings, classLoader, executableModel, options);
  }

  /** With the loader of the classes that rules name. The default is the thread's context loader. */
  public RuleLoader withClassLoader(ClassLoader classLoader) {
    Objects.requireNonNull(classLoader, "classLoader");
    return new RuleLoader(settings, classLoader, executableModel, options);
  }

  /** With Drools' executable model, or without it (the default). Only {@link #load} uses this. */
  public RuleLoader withExecutableModel(boolean executableModel) {
    return new RuleLoader(settings, classLoader, executableModel, options);
  }

  /** With these options, such as {@code EventProcessingOption.STREAM}, for {@link #load}. */
  public RuleLoader withOptions(KieBaseOption... options) {
    return new RuleLoader(settings, classLoader, executableModel, List.of(options));
  }

  /**
   * Builds a {@code KieBase} from {@code .udrl}, {@code .drl}, DSL and decision-table files. Drools
   * gets files of its other types, such as {@code .dmn}, as they are.
   *
   * @throws InputException if a file cannot be read or has an error
   */
  public KieBase load(Path... files) {
    return build(onDisk(files));
  }

  /**
   * The same, from KIE resources. The ending of a resource's source path gives its format, or else
   * its resource type does; with neither, it is read as a {@code .udrl} file.
   *
   * @throws InputException if a resource cannot be read or has an error
   */
  public KieBase load(Resource first, Resource... others) {
    return build(inResources(first, others));
  }

  /**
   * The same, from files on the class path, such as {@code acme/fraud.udrl}. They may be in a jar.
   *
   * @throws InputException if a file is not there or has an error
   */
  public KieBase loadFromClassPath(String... files) {
    return build(
        Stream.of(files).map(name -> RuleResources.onClassPath(name, classLoader())).toList());
  }

  /**
   * The same, from the text of one {@code .udrl} file.
   *
   * @param name what messages and explanations call the file
   * @throws InputException if the text has an error
   */
  public KieBase loadText(String name, String text) {
    return build(List.of(RuleResources.inText(name, Objects.requireNonNull(text, "text"))));
  }

  /**
   * Translates rule files and writes them into a file system of your own. They may use the types of
   * the DRL that it holds already. A file of the same name and package is replaced.
   *
   * @return {@code fileSystem}
   * @throws InputException if a file cannot be read or translated
   */
  public KieFileSystem addTo(KieFileSystem fileSystem, Path... files) {
    return add(onDisk(files), fileSystem);
  }

  /**
   * The same, from KIE resources, which are read as {@link #load(Resource, Resource...)} reads
   * them.
   *
   * @return {@code fileSystem}
   * @throws InputException if a resource cannot be read or translated
   */
  public KieFileSystem addTo(KieFileSystem fileSystem, Resource first, Resource... others) {
    return add(inResources(first, others), fileSystem);
  }

  private static List<RuleInput> onDisk(Path[] files) {
    return Stream.of(files).map(RuleInput::of).toList();
  }

  private static List<RuleInput> inResources(Resource first, Resource[] others) {
    return RuleResources.of(Stream.concat(Stream.of(first), Stream.of(others)).toList());
  }

  private KieBase build(List<RuleInput> files) {
    return RuleBuild.kieBase(
        translate(files, List.of()),
        new OtherResources(files),
        classLoader(),
        executableModel,
        options);
  }

  private KieFileSystem add(List<RuleInput> files, KieFileSystem fileSystem) {
    RuleBuild.write(translate(files, FileSystemRules.in(fileSystem)), fileSystem);
    new OtherResources(files).write(fileSystem);
    UntranslatedRules.warnIn(fileSystem);
    return fileSystem;
  }

  private List<Translation> translate(List<RuleInput> files, List<Source> present) {
    if (files.isEmpty()) {
      throw new IllegalArgumentException("no rule files were given. Pass at least one.");
    }
    List<RuleInput> rules =
        files.stream().filter(file -> !OtherResources.includes(file.toString())).toList();
    List<Translation> translations =
        Translator.translate(RuleSources.ofRuleBase(rules), present, classLoader(), settings);
    for (Translation translation : translations) {
      for (RuleWarning warning : translation.warnings()) {
        LoggerFactory.getLogger(RuleLoader.class.getPackageName())
            .warn("{}: {}", warning.place(), warning.reason());
      }
    }
    return translations;
  }

  private ClassLoader classLoader() {
    if (classLoader != null) {
      return classLoader;
    }
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    return context != null ? context : RuleLoader.class.getClassLoader();
  }
}
