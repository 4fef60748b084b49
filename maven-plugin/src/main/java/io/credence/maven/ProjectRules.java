package io.credence.maven;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.aproblog.Settings;
import io.credence.drools.spi.build.RuleBuild;
import io.credence.drools.spi.build.RuleSources;
import io.credence.drools.spi.build.Translation;
import io.credence.drools.spi.build.Translator;
import io.credence.drools.spi.project.GeneratedDrl;
import io.credence.drools.spi.project.RuleFolder;
import io.credence.drools.spi.source.RuleFormat;
import io.credence.drools.spi.source.Source;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.maven.plugin.logging.Log;

/** The rule files of one project, on their way into its jar. */
final class ProjectRules {
  private static final String TOOL = "credence-maven-plugin";

  /**
   * A rule file that was found.
   *
   * @param content where to read it: Maven's copy, if that is filtered
   * @param inJar its path in the jar
   * @param isResource whether Maven copies it there, for Drools to find
   */
  private record RuleFile(Path path, Path content, Path inJar, boolean isResource) {}

  private final ProjectFolders layout;
  private final Log log;
  private final Map<String, RuleFile> files = new LinkedHashMap<>();
  private final Set<String> notIncluded = new LinkedHashSet<>();

  /** The name of each file, by the path that it is read from. */
  private final Map<String, String> names = new HashMap<>();

  private final List<Source> sources;

  /** Finds and reads the files. */
  ProjectRules(ProjectFolders layout, Log log) {
    this.layout = layout;
    this.log = log;
    layout.resources().forEach(this::findAmong);
    findSources();
    notIncluded.stream()
        .filter(name -> !files.containsKey(name))
        .forEach(
            name ->
                log.warn(
                    name
                        + " is left out, since no <include> of its <resource> matches it. Add one, or an <exclude> if this is meant."));
    files.forEach((name, file) -> names.put(file.content().toString(), name));
    List<Path> paths = files.values().stream().map(RuleFile::content).toList();
    boolean noRules = paths.stream().allMatch(RuleFormat.DSL::matches);
    sources = noRules ? List.of() : read(paths);
  }

  private List<Source> read(List<Path> paths) {
    try {
      return RuleSources.read(paths).stream().map(this::relative).toList();
    } catch (InputException fault) {
      Place at = fault.place();
      throw new InputException(
          new Place(names.getOrDefault(at.file(), at.file()), at.line(), at.column()),
          fault.reason());
    }
  }

  boolean needTranslation() {
    return sources.stream().anyMatch(this::isOurs);
  }

  /** Call this before the project's classes are compiled. */
  void removeLeftovers() {
    KjarLeftovers.remove(GeneratedDrl.writtenBy(TOOL, layout.kjarResources()), layout.classes());
  }

  /** Brings the generated files up to date. {@code check} has Drools build all the rules first. */
  void translate(ClassLoader classes, Settings settings, boolean check) {
    List<Translation> ours = needTranslation() ? build(classes, settings, check) : List.of();
    GeneratedDrl generated = new GeneratedDrl(TOOL, ours, this::folderOf);
    if (ours.isEmpty()) {
      log.warn("No rule files to translate in " + layout.sources() + " or among the resources.");
    } else {
      KieModuleFile.requireAllIncluded(layout.classes(), classes, generated, log);
    }
    ours.forEach(translation -> keepFromDrools(translation.source()));
    update(generated, layout.classes());
    update(
        layout.kjar() ? generated : new GeneratedDrl(TOOL, List.of(), each -> Path.of("")),
        layout.kjarResources());
    generated
        .files()
        .forEach(
            (path, each) -> log.info("Translated " + each.source().baseName() + " to " + path));
  }

  /** Drools looks for a unit's rules in the folder of its package, and nowhere else. */
  private Path folderOf(Translation translation) {
    Path file =
        translation.unitStatement().isPresent()
            ? Path.of(translation.resourcePath())
            : fileOf(translation.source()).inJar();
    return file.resolveSibling("");
  }

  private List<Translation> build(ClassLoader classes, Settings settings, boolean check) {
    List<Translation> all = Translator.translate(sources, classes, settings);
    if (check) {
      RuleBuild.check(all, classes, false);
    }
    for (Translation translation : all) {
      translation.warnings().forEach(each -> log.warn(each.place() + ": " + each.reason()));
    }
    return all.stream().filter(translation -> isOurs(translation.source())).toList();
  }

  private static void update(GeneratedDrl generated, Path root) {
    generated.write(root);
    generated.stale(root).forEach(GeneratedDrl::delete);
  }

  /** Drools would fail on uncertain sentences, and read a LABEL column as lock-on-active. */
  private void keepFromDrools(Source source) {
    RuleFile file = fileOf(source);
    if (!file.isResource() || RuleFormat.UDRL.matches(file.path())) {
      return;
    }
    if (layout.kjar() && file.path().startsWith(layout.kjarResources())) {
      throw new InputException(
          Place.of(source.name()),
          "has uncertain rules, but kie-maven-plugin reads this folder without Credence. Move the file to %s."
              .formatted(nameOf(layout.sources())));
    }
    GeneratedDrl.delete(layout.classes().resolve(file.inJar()));
  }

  /** False for a resource that Drools builds as it is. */
  private boolean isOurs(Source source) {
    RuleFile file = fileOf(source);
    return !file.isResource()
        || RuleFormat.UDRL.matches(file.path())
        || (!source.isPlain() && RuleSources.isUncertain(source));
  }

  /** The DRL holds its source's name, which must not depend on where the project is built. */
  private Source relative(Source source) {
    String name = Objects.requireNonNull(names.get(source.name()));
    return new Source(
        name,
        source.text(),
        source.origins().stream().map(at -> new Place(name, at.line(), at.column())).toList());
  }

  private String nameOf(Path file) {
    Path name = file.startsWith(layout.base()) ? layout.base().relativize(file) : file;
    return name.toString().replace(File.separatorChar, '/');
  }

  private RuleFile fileOf(Source source) {
    return Objects.requireNonNull(files.get(source.name()));
  }

  private void findAmong(ProjectFolders.Resources resources) {
    List<Path> generated = GeneratedDrl.writtenBy(TOOL, resources.folder());
    // A project may name its own folder as resources, to pick out a licence. Tests lie there too.
    boolean wholeProject = layout.base().startsWith(resources.folder());
    for (Path path : RuleFolder.files(resources.folder())) {
      if (RuleFormat.of(path).isEmpty() || generated.contains(path) || resources.excludes(path)) {
        continue;
      }
      if (!resources.includes(path)) {
        if (RuleFormat.UDRL.matches(path) && !wholeProject) {
          notIncluded.add(nameOf(path));
        }
        continue;
      }
      Path inJar = resources.targetPath().resolve(resources.folder().relativize(path));
      Path copy = layout.classes().resolve(inJar);
      boolean copied = Files.exists(copy);
      // A .properties file tells Drools to read a table in some other way.
      boolean configured = Files.exists(Path.of(path + ".properties"));
      if (RuleFormat.UDRL.matches(path) ? copied || !wholeProject : copied && !configured) {
        Path content = resources.filtering() ? copy : path;
        // A filtered copy replaces a plain one, whichever <resource> comes first.
        files.merge(
            nameOf(path),
            new RuleFile(path, content, inJar, true),
            (first, next) -> resources.filtering() ? next : first);
      }
    }
  }

  private void findSources() {
    for (Path path : RuleFolder.files(layout.sources())) {
      if (RuleFormat.of(path).isEmpty()) {
        log.warn(path + " is left out, since its name does not end in " + RuleFormat.ENDINGS + ".");
      } else if (!GeneratedDrl.isGenerated(path)) {
        Path inJar = layout.sources().relativize(path);
        files.putIfAbsent(nameOf(path), new RuleFile(path, path, inJar, false));
      }
    }
  }
}
