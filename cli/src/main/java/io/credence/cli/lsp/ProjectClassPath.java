package io.credence.cli.lsp;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.MalformedURLException;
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

  /** Jars are slow to open, so their loader is kept until one of them changes. */
  private record Jars(List<String> state, URLClassLoader loader) {}

  private final List<String> given = new ArrayList<>();
  private final Map<Optional<Path>, Jars> jars = new HashMap<>();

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

  /** A new loader, which sees the classes as they were last compiled. The caller closes it. */
  synchronized URLClassLoader loaderFor(Path file) throws IOException {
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
    List<Path> archives = entries.stream().filter(Files::isRegularFile).toList();
    List<String> state =
        archives.stream().map(jar -> jar + " " + jar.toFile().lastModified()).toList();
    Jars known = jars.get(project);
    if (known == null || !known.state.equals(state)) {
      if (known != null) {
        known.loader.close();
      }
      known = new Jars(state, loader(archives, ProjectClassPath.class.getClassLoader()));
      jars.put(project, known);
    }
    return loader(entries.stream().filter(Files::isDirectory).toList(), known.loader);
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

  private static URLClassLoader loader(List<Path> entries, ClassLoader parent) {
    List<URL> urls = new ArrayList<>();
    for (Path entry : entries) {
      try {
        urls.add(entry.toUri().toURL());
      } catch (MalformedURLException e) {
        throw new UncheckedIOException(e);
      }
    }
    return new URLClassLoader(urls.toArray(URL[]::new), parent);
  }
}
