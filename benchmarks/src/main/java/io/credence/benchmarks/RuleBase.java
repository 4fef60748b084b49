package io.credence.benchmarks;

import io.credence.drools.Credence;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.kie.api.KieBase;
import org.kie.api.definition.type.FactType;
import org.kie.api.runtime.ClassObjectFilter;
import org.kie.api.runtime.KieSession;

/** Some of the benchmarks' rule files, with the means to make the facts that they declare. */
final class RuleBase {
  private final KieBase base;
  private final String packageName;

  RuleBase(String resource, String packageName) throws IOException {
    this(List.of(resource), packageName);
  }

  RuleBase(List<String> resources, String packageName) throws IOException {
    this.packageName = packageName;
    Path folder = Files.createTempDirectory("credence-benchmark");
    List<Path> files =
        resources.stream().map(name -> folder.resolve(Path.of(name).getFileName())).toList();
    try {
      for (int i = 0; i < files.size(); i++) {
        try (InputStream in = RuleBase.class.getResourceAsStream(resources.get(i))) {
          Files.copy(Objects.requireNonNull(in, resources.get(i)), files.get(i));
        }
      }
      base = Credence.load(files.toArray(Path[]::new));
    } finally {
      for (Path file : files) {
        Files.deleteIfExists(file);
      }
      Files.delete(folder);
    }
  }

  KieSession newSession() {
    return base.newKieSession();
  }

  /** A fact of the named type, with its fields in the order of their declaration. */
  Object fact(String name, Object... values) {
    FactType type = type(name);
    try {
      Object fact = type.newInstance();
      for (int i = 0; i < values.length; i++) {
        type.getFields().get(i).set(fact, values[i]);
      }
      return fact;
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot make a " + name, e);
    }
  }

  /** A new session that has taken the facts and fired its rules. */
  KieSession run(List<Object> facts) {
    KieSession session = base.newKieSession();
    facts.forEach(session::insert);
    session.fireAllRules();
    return session;
  }

  /** The session's facts of the named type. */
  Collection<?> all(KieSession session, String name) {
    return session.getObjects(new ClassObjectFilter(type(name).getFactClass()));
  }

  FactType type(String name) {
    return base.getFactType(packageName, name);
  }
}
