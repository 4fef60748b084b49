package io.credence.cli;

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
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The rule files of {@code check} and {@code translate}, and how they are built. */
final class RuleFileArguments {
  @Parameters(
      arity = "1..*",
      paramLabel = "RULES",
      description = "Rule files (" + RuleFormat.ENDINGS + "), or folders to search.")
  List<Path> paths = new ArrayList<>();

  @Mixin ClassPathOption classPath = new ClassPathOption();

  @Option(
      names = "--executable-model",
      description = "Check the rules with Drools' executable model, not its classic compiler.")
  boolean executableModel;

  /** Translates the files, and has Drools build the result to find its errors. */
  List<Translation> build(Settings settings, Terminal terminal) {
    List<Path> files = files();
    terminal.step("Building the rules");
    ClassLoader classes = classPath.loader(terminal);
    List<Translation> translations =
        Translator.translate(
            RuleSources.expand(files.stream().map(terminal.inputs()::rules).toList()),
            classes,
            settings);
    RuleBuild.check(translations, classes, executableModel);
    translations.forEach(file -> file.warnings().forEach(each -> terminal.say(each.toString())));
    return translations;
  }

  /** Each file once, however often it is named. */
  private List<Path> files() {
    Map<Path, Path> files = new LinkedHashMap<>();
    for (Path path : paths) {
      for (Path file : Files.isDirectory(path) ? search(path) : List.of(named(path))) {
        files.putIfAbsent(file.toAbsolutePath().normalize(), file);
      }
    }
    return List.copyOf(files.values());
  }

  private static Path named(Path file) {
    if (Files.exists(file) && RuleFormat.of(file).isEmpty()) {
      throw new Misuse(
          "%s is not a rule file. Name files that end in %s.".formatted(file, RuleFormat.ENDINGS));
    }
    return file;
  }

  private static List<Path> search(Path folder) {
    List<Path> found =
        RuleFolder.files(folder).stream()
            .filter(file -> RuleFormat.of(file).isPresent() && !GeneratedDrl.isGenerated(file))
            .toList();
    if (found.isEmpty()) {
      throw new InputException(
          Place.of(folder.toString()),
          "holds no rule files. Name a folder with files that end in " + RuleFormat.ENDINGS + ".");
    }
    return found;
  }
}
