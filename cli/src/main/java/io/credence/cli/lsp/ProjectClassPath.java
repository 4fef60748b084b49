package io.credence.cli.lsp;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The classes that a rule file may name: those that were given, and those of its project. */
final class ProjectClassPath {
  private static final List<String> BUILD_FILES =
      List.of("pom.xml", "build.gradle", "build.gradle.kts");
  private static final List<String> OUTPUTS =
      List.of("target/classes", "build/classes/java/main", "build/classes/kotlin/main");

  /** A build lists the project's dependencies in one of these. */
  private static final List<String> LISTS =
      List.of("target/credence.classpath", "build/credence.classpath");

  /** A loader, which is kept until one of its jars or classes changes. */
  private record Loaded(List<String> state, URLClassLoader loader) {}

  private final List<String> given = new ArrayList<>();
  private final Map<Optional<Path>, Loaded> loaders = new HashMap<>();

  /** Adds class paths, each written as for {@code java -cp}. */
  synchronized void add(List<String> classPaths) {
    given.addAll(classPaths);
  }

  /** The nearest folder above the file that has a Maven or Gradle build. */
  static Optional<Path> projectOf(Path file) {
    return Stream.iterate(file.getParent(), folder -> folder != null, Path::getParent)
        .filter(folder -> BUILD_FILES.stream().map(folder::resolve).anyMatch(Files::isRegularFile))
        .findFirst();
  }

  /** A loader of the classes as they were last compiled. */
  synchronized ClassLoader loaderFor(Path file) throws IOException {
    Optional<Path> project = projectOf(file);
    List<Path> entries = new ArrayList<>();
    for (String classPath : given) {
      addEntries(classPath, entries);
    }
    for (Path folder : project.stream().toList()) {
      OUTPUTS.forEach(output -> entries.add(folder.resolve(output)));
      for (Path list : LISTS.stream().map(folder::resolve).filter(Files::isRegularFile).toList()) {
        addEntries(Files.readString(list).strip(), entries);
      }
    }
    List<String> state = entries.stream().map(each -> each + " " + stamp(each.toFile())).toList();
    Loaded known = loaders.get(project);
    if (known == null || !known.state.equals(state)) {
      // The old one may still be in use by a check. Its jars are closed when it is collected.
      List<URL> urls = new ArrayList<>();
      for (Path entry : entries) {
        urls.add(entry.toUri().toURL());
      }
      ClassLoader own = ProjectClassPath.class.getClassLoader();
      known = new Loaded(state, new URLClassLoader(urls.toArray(URL[]::new), own));
      loaders.put(project, known);
    }
    return known.loader;
  }

  /** A number that changes with the file, or with any file in the folder. */
  private static long stamp(File entry) {
    File[] inside = entry.listFiles();
    return entry.lastModified()
        + (inside == null ? 0 : Stream.of(inside).mapToLong(ProjectClassPath::stamp).sum());
  }

  /** An entry that is not there yet may come with the next build, so it is no error. */
  private static void addEntries(String classPath, List<Path> entries) throws IOException {
    for (String entry : classPath.split(File.pathSeparator, -1)) {
      Path folder = Path.of(entry.replaceFirst("\\*$", ""));
      if (entry.endsWith("*") && Files.isDirectory(folder)) {
        try (Stream<Path> files = Files.list(folder)) {
          files
              .filter(each -> each.toString().matches("(?i).*\\.jar"))
              .sorted()
              .forEach(entries::add);
        }
      } else if (!entry.isEmpty()) {
        entries.add(folder);
      }
    }
  }
}
