package io.credence.cli.lsp;

import io.credence.aproblog.InputException;
import io.credence.drools.spi.editor.EditedFile;
import io.credence.drools.spi.project.GeneratedDrl;
import io.credence.drools.spi.project.RuleFolder;
import io.credence.drools.spi.source.RuleFormat;
import io.credence.drools.spi.source.RuleInput;
import io.credence.drools.spi.source.Source;
import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** The rule files: as the editor has them if they are open, and otherwise as they are on disk. */
final class Workspace {
  /** An open file, at one of its versions. */
  record Document(String uri, int version, String text) {}

  /** Where a document that was never saved is taken to be. Nothing is written there. */
  private static final Path UNSAVED = Path.of("unsaved documents").toAbsolutePath();

  private final Map<Path, Document> open = new ConcurrentHashMap<>();

  static Path pathOf(String uri) {
    try {
      return Path.of(URI.create(uri.replace(" ", "%20"))).normalize();
    } catch (IllegalArgumentException | FileSystemNotFoundException noFile) {
      return UNSAVED.resolve(uri.replaceAll("\\W", "-")).resolve("untitled.udrl");
    }
  }

  void put(Document document) {
    open.put(pathOf(document.uri), document);
  }

  void close(String uri) {
    open.remove(pathOf(uri));
  }

  /** The open files, as they are now. */
  Map<Path, Document> documents() {
    return Map.copyOf(open);
  }

  /** The editor's own spelling for an open file, since it may not recognise another. */
  String uriOf(Path file) {
    Document document = open.get(file);
    return document == null ? file.toUri().toString() : document.uri;
  }

  RuleInput input(Path file) {
    Document document = open.get(file);
    return document == null ? RuleInput.of(file) : RuleInput.of(file.toString(), document.text);
  }

  /** The text of a DRL file; empty for one that is of another kind, or cannot be read. */
  String text(Path file) {
    Document document = open.get(file);
    try {
      return document != null ? document.text : isDrl(file) ? input(file).text() : "";
    } catch (InputException unreadable) {
      return "";
    }
  }

  EditedFile edited(Path file) {
    return new EditedFile(new Source(file.toString(), text(file)));
  }

  private static boolean isDrl(Path file) {
    return RuleFormat.UDRL.matches(file) || RuleFormat.DRL.matches(file);
  }

  /**
   * The files that are built with this one, itself among them. In a project's sources they are all
   * of its rule files. Elsewhere they are those of its folder that belong with it.
   */
  List<Path> buildOf(Path file) {
    List<Path> sources = sourceFoldersOf(file);
    Set<Path> found = new TreeSet<>(Set.of(file));
    found.addAll(sources.isEmpty() ? belongingWith(file, neighbours(file)) : neighbours(file));
    return new ArrayList<>(found);
  }

  /** The other files whose names are worth proposing: those of the build, or that could join it. */
  List<Path> visibleFrom(Path file) {
    return sourceFoldersOf(file).isEmpty()
        ? withoutCopies(file, neighbours(file))
        : neighbours(file);
  }

  private static List<Path> sourceFoldersOf(Path file) {
    List<Path> sources =
        ProjectClassPath.projectOf(file).stream()
            .flatMap(
                project ->
                    Stream.of("resources", "credence").map(project.resolve("src/main")::resolve))
            .toList();
    return sources.stream().anyMatch(file::startsWith) ? sources : List.of();
  }

  /** The other rule files of its project, or else of its folder. */
  private static List<Path> neighbours(Path file) {
    List<Path> sources = sourceFoldersOf(file);
    try {
      return (sources.isEmpty()
              ? beside(file).stream()
              : sources.stream().flatMap(folder -> RuleFolder.files(folder).stream()))
          .filter(
              each ->
                  !each.equals(file)
                      && RuleFormat.of(each).isPresent()
                      && !GeneratedDrl.isGenerated(each))
          .sorted()
          .toList();
    } catch (InputException changedMeanwhile) {
      return List.of();
    }
  }

  /** Leaves out other versions of the same rules, which would declare a name again. */
  private List<Path> withoutCopies(Path file, List<Path> others) {
    Set<String> names = others.isEmpty() ? Set.of() : new HashSet<>(edited(file).names());
    List<Path> kept = new ArrayList<>();
    for (Path other : others) {
      Set<String> more = edited(other).names();
      if (Collections.disjoint(more, names)) {
        names.addAll(more);
        kept.add(other);
      }
    }
    return kept;
  }

  /** Those that a chain of uses ties to the file. What a table or a sentence uses is not known. */
  private List<Path> belongingWith(Path file, List<Path> others) {
    Map<Path, EditedFile> left = new HashMap<>();
    withoutCopies(file, others).forEach(other -> left.put(other, edited(other)));
    List<Path> found = new ArrayList<>();
    Deque<EditedFile> reached =
        new ArrayDeque<>(left.isEmpty() ? List.of() : List.of(edited(file)));
    while (!reached.isEmpty()) {
      EditedFile one = reached.remove();
      left.forEach(
          (path, other) -> {
            if (!isDrl(path) || one.uses(other) || other.uses(one)) {
              found.add(path);
              reached.add(other);
            }
          });
      found.forEach(left::remove);
    }
    return found;
  }

  private static List<Path> beside(Path file) {
    try (Stream<Path> files = Files.list(file.resolveSibling("."))) {
      return files
          .map(Path::normalize)
          .filter(
              each -> Files.isRegularFile(each) && !each.toFile().getName().matches("(\\.|~\\$).*"))
          .toList();
    } catch (IOException noFolder) {
      return List.of();
    }
  }
}
