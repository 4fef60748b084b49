package io.credence.cli.session;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.cli.input.Inputs;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The classes on {@code --classpath}. */
public final class UserClasses {
  private UserClasses() {}

  /**
   * A loader for these class paths, each written as for {@code java -cp}.
   *
   * @throws InputException if an entry does not exist
   */
  public static ClassLoader loader(List<String> classPaths, Inputs inputs) {
    ClassLoader own = UserClasses.class.getClassLoader();
    List<URL> urls = new ArrayList<>();
    for (String entry : String.join(File.pathSeparator, classPaths).split(File.pathSeparator, -1)) {
      try {
        for (Path path : expand(entry)) {
          urls.add(path.toRealPath().toUri().toURL());
          inputs.addClasses(path);
        }
      } catch (IOException e) {
        throw new InputException(
            Place.of(entry),
            "this is on --classpath, but cannot be read. Name a jar, or a folder of compiled classes.");
      }
    }
    return urls.isEmpty() ? own : new URLClassLoader(urls.toArray(URL[]::new), own);
  }

  private static List<Path> expand(String entry) throws IOException {
    if (!entry.endsWith("*")) {
      return entry.isEmpty() ? List.of() : List.of(Path.of(entry));
    }
    try (Stream<Path> files = Files.list(Path.of(entry.substring(0, entry.length() - 1)))) {
      return files.filter(file -> file.toString().matches("(?i).*\\.jar")).sorted().toList();
    }
  }
}
