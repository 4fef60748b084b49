package io.credence.cli.lsp;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.aproblog.Settings;
import io.credence.cli.session.Causes;
import io.credence.drools.spi.build.RuleBuild;
import io.credence.drools.spi.build.RuleSources;
import io.credence.drools.spi.build.Translation;
import io.credence.drools.spi.build.Translator;
import io.credence.drools.spi.editor.BuiltBefore;
import io.credence.drools.spi.source.RuleWarning;
import io.credence.drools.spi.source.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.lsp4j.Diagnostic;
import org.eclipse.lsp4j.DiagnosticSeverity;

/** Does what {@code credence check} does, on the files as the editor has them. */
final class Checker {
  /** An error or a warning. */
  record Remark(Place place, String message, boolean error) {}

  private final Map<List<Path>, BuiltBefore> built = new HashMap<>();
  private final Workspace workspace;
  private final ProjectClassPath classPath;

  Checker(Workspace workspace, ProjectClassPath classPath) {
    this.workspace = workspace;
    this.classPath = classPath;
  }

  /** What there is to say of a build. Nothing that a file holds makes this throw. */
  List<Remark> check(List<Path> files, Path edited) {
    List<Remark> remarks = new ArrayList<>();
    try {
      ClassLoader classes = classPath.loaderFor(edited);
      List<Source> sources = RuleSources.expand(files.stream().map(workspace::input).toList());
      List<Translation> translations = Translator.translate(sources, classes, Settings.defaults());
      for (Translation translation : translations) {
        for (RuleWarning warning : translation.warnings()) {
          remarks.add(new Remark(warning.place(), warning.reason(), false));
        }
      }
      built
          .computeIfAbsent(files, same -> new BuiltBefore())
          .buildTheRest(
              sources,
              classes,
              rest ->
                  RuleBuild.check(
                      Translator.translate(rest, classes, Settings.defaults()), classes, false));
    } catch (InputException fault) {
      remarks.addAll(errorsIn(fault, files));
    } catch (IOException | RuntimeException | LinkageError | StackOverflowError failure) {
      String message =
          "the check stopped, with "
              + Causes.summary(failure)
              + (failure instanceof LinkageError
                  ? ". Check the class path, and the Java version that built it."
                  : ".");
      remarks.add(new Remark(Place.of(edited.toString()), message, true));
    }
    return remarks;
  }

  /** After its first error, a reason has each further one on a line that begins with its place. */
  private static List<Remark> errorsIn(InputException fault, List<Path> files) {
    String names =
        String.join("|", files.stream().map(file -> Pattern.quote(file.toString())).toList());
    Matcher next =
        Pattern.compile("\\n(" + names + ")(?::(\\d+))?(?::(\\d+))?: ").matcher(fault.reason());
    List<Remark> errors = new ArrayList<>();
    Place place = fault.place();
    int start = 0;
    while (next.find()) {
      errors.add(new Remark(place, fault.reason().substring(start, next.start()), true));
      place = new Place(next.group(1), number(next, 2), number(next, 3));
      start = next.end();
    }
    errors.add(new Remark(place, fault.reason().substring(start), true));
    return errors;
  }

  private static int number(Matcher found, int group) {
    return found.group(group) == null ? 0 : Integer.parseInt(found.group(group));
  }

  /**
   * The remarks on one file. An error in another stops the check of this one too, so it is told.
   */
  static List<Diagnostic> diagnostics(List<Remark> remarks, Path file, String text) {
    Positions positions = new Positions(text);
    List<Diagnostic> found = new ArrayList<>();
    for (Remark remark : remarks) {
      // Where Drools does not say in which file an error is, its place names them all.
      if (List.of(remark.place.file().split(", ")).contains(file.toString())
          || remark.place.file().equals(file.toString())) {
        DiagnosticSeverity severity =
            remark.error ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
        found.add(
            new Diagnostic(positions.range(remark.place), remark.message, severity, "credence"));
      }
    }
    if (found.stream().noneMatch(each -> each.getSeverity() == DiagnosticSeverity.Error)) {
      remarks.stream()
          .filter(Remark::error)
          .limit(1)
          .map(
              other ->
                  "This file is not fully checked until another is corrected. "
                      + other.place
                      + ": "
                      + other.message)
          .forEach(
              message ->
                  found.add(
                      new Diagnostic(
                          positions.range(0, 0),
                          message,
                          DiagnosticSeverity.Information,
                          "credence")));
    }
    return found;
  }
}
