package io.credence.maven;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The project's classes and dependencies. Its Drools may be of another version than the plugin's,
 * so the files through which Drools finds its own parts are hidden.
 */
final class ProjectClasses extends URLClassLoader {
  private static final Pattern DROOLS_PARTS =
      Pattern.compile(
          "META-INF/(services/org\\.(kie|drools)\\..*|kie(\\.default\\.properties)?\\.conf)");

  ProjectClasses(List<URL> entries) {
    super(entries.toArray(URL[]::new), ProjectClasses.class.getClassLoader());
  }

  @Override
  public Enumeration<URL> findResources(String name) throws IOException {
    return DROOLS_PARTS.matcher(name).matches()
        ? Collections.emptyEnumeration()
        : super.findResources(name);
  }
}
