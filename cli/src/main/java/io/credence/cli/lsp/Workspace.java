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
import java.util.ArrayList;
import java.util.Collections;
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
   * of its rule files. Elsewhere they are those of its folder, but for other versions of the same
   * rules, which would declare its types again.
   */
  List<Path> buildOf(Path file) {
    List<Path> sources =
        ProjectClassPath.projectOf(file).stream()
            .flatMap(
                project ->
                    Stream.of("resources", "credence").map(project.resolve("src/main")::resolve))
            .toList();
    boolean inProject = sources.stream().anyMatch(file::startsWith);
    Set<Path> found = new TreeSet<>(Set.of(file));
    (inProject
            ? sources.stream().flatMap(folder -> RuleFolder.files(folder).stream())
            : beside(file).stream())
        .filter(each -> RuleFormat.of(each).isPresent() && !GeneratedDrl.isGenerated(each))
        .forEach(found::add);
    if (!inProject && found.size() > 1) {
      Set<String> names = new HashSet<>(edited(file).names());
      found.removeIf(other -> !other.equals(file) && !addAllIfNew(edited(other).names(), names));
    }
    return new ArrayList<>(found);
  }

  private static boolean addAllIfNew(Set<String> more, Set<String> names) {
    boolean fresh = Collections.disjoint(more, names);
    names.addAll(fresh ? more : Set.of());
    return fresh;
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
