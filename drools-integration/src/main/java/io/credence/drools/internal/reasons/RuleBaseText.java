package io.credence.drools.internal.reasons;

import io.credence.aproblog.InputException;
import io.credence.drools.internal.encoding.GeneratedNames;
import io.credence.drools.internal.reflect.DroolsInternals;
import io.credence.drools.internal.translate.check.PackageScope;
import io.credence.drools.internal.translate.check.RuleType;
import io.credence.drools.internal.translate.parse.FileScanner;
import io.credence.drools.internal.translate.parse.RuleFile;
import io.credence.drools.internal.translate.write.SupportRules;
import io.credence.drools.spi.source.Source;
import io.credence.drools.spi.source.SourceMap;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.definition.KiePackage;
import org.kie.api.definition.rule.Rule;
import org.kie.api.io.Resource;
import org.kie.api.io.ResourceType;

/** The rule files that a {@code KieBase} was built from, as their authors wrote them. */
final class RuleBaseText {
  final KieBase rules;
  final ClassLoader classes;
  final List<RuleFile> files = new ArrayList<>();
  private final Map<String, PackageScope> scopes;

  /** The package and the shown name of each rule that the rule base has now. */
  private final Set<List<String>> present = new HashSet<>();

  RuleBaseText(KieBase rules) {
    this.rules = rules;
    classes = new Borrowed((ClassLoader) DroolsInternals.get(rules, "getRootClassLoader"));
    Set<String> names = new HashSet<>();
    for (Rule rule : allRules()) {
      names.add(rule.getPackageName() + "/" + rule.getName());
      present.add(List.of(rule.getPackageName(), GeneratedNames.shown(rule.getName())));
    }
    drlOf(rules)
        .forEach(
            (path, drl) -> {
              RuleFile file = scan(SourceMap.in(drl).orElse(new Source(path, drl)));
              String start = GeneratedNames.generated("Start", SupportRules.idOf(file.source));
              // A module may hold the files of other rule bases too.
              if (file.source.isPlain()
                  ? rules.getKiePackage(file.packageName) != null
                  : names.contains(file.packageName + "/" + start)) {
                files.add(file);
              }
            });
    files.sort(Comparator.comparing(file -> file.source.name()));
    scopes = PackageScope.of(files, classes);
  }

  private static RuleFile scan(Source source) {
    try {
      return FileScanner.scan(source);
    } catch (InputException ofAnotherRelease) {
      return FileScanner.scan(new Source(source.name(), ""));
    }
  }

  PackageScope scopeOf(RuleFile file) {
    return Objects.requireNonNull(scopes.get(file.packageName));
  }

  boolean has(RuleFile file, String rule) {
    return present.contains(List.of(file.packageName, rule));
  }

  /** The class that a name means in this file. */
  Optional<Class<?>> classOf(String name, RuleFile file) {
    RuleType type = scopeOf(file).type(name).orElse(null);
    if (type instanceof RuleType.Declared declared) {
      try {
        return Optional.of(Class.forName(declared.declaration().qualifiedName(), false, classes));
      } catch (ClassNotFoundException notBuilt) {
        return Optional.empty();
      }
    }
    return type instanceof RuleType.Loaded loaded ? Optional.of(loaded.type()) : Optional.empty();
  }

  /** The names of the rules whose text is not at hand. */
  Set<String> unread() {
    Set<List<String>> read = new HashSet<>();
    for (RuleFile file : files) {
      file.uncertainRules()
          .forEach(rule -> read.add(List.of(file.packageName, rule.name().unquoted())));
      file.ordinaryRules.forEach(
          rule -> read.add(List.of(file.packageName, rule.name().unquoted())));
    }
    Set<String> unread = new TreeSet<>();
    for (Rule rule : allRules()) {
      String name = rule.getName();
      String shown = GeneratedNames.shown(name);
      boolean translated =
          GeneratedNames.PRIVATE.equals(SessionFacts.follow(rule, "getAgendaGroup"));
      boolean mapped =
          files.stream()
              .anyMatch(
                  file -> !file.source.isPlain() && file.packageName.equals(rule.getPackageName()));
      if (shown.equals(name)
          && rule.getKnowledgeType() != Rule.KnowledgeType.QUERY
          && (!read.contains(List.of(rule.getPackageName(), name)) || (translated && !mapped))) {
        unread.add(name);
      }
    }
    return unread;
  }

  private List<Rule> allRules() {
    List<Rule> all = new ArrayList<>();
    for (KiePackage each : rules.getKiePackages()) {
      all.addAll(each.getRules());
    }
    return all;
  }

  /**
   * Each DRL file by its path. A container's module follows {@code updateToVersion} and serves the
   * executable model too; without one, the classic model's rules still know their resources.
   */
  private Map<String, String> drlOf(KieBase base) {
    Map<String, String> texts = new TreeMap<>();
    Object container = SessionFacts.follow(base, "getKieContainer");
    Object project = SessionFacts.follow(container, "getKieProject");
    if (project == null) {
      for (Rule rule : allRules()) {
        if (SessionFacts.follow(rule, "getResource") instanceof Resource resource
            && ResourceType.DRL.equals(resource.getResourceType())) {
          texts.computeIfAbsent(
              Objects.requireNonNullElse(resource.getSourcePath(), "rules" + resource.hashCode())
                      .replaceFirst("(?i)\\.drl$", "")
                  + ".drl",
              path -> text(SessionFacts.follow(resource, "getBytes")));
        }
      }
      return texts;
    }
    Object name = DroolsInternals.get(base, "getId");
    List<Object> names = new ArrayList<>(List.of(name));
    names.addAll((Collection<?>) byName(project, "getTransitiveIncludes", name));
    for (Object each : names) {
      Object module = byName(project, "getKieModuleForKBase", each);
      for (Object path : (Collection<?>) DroolsInternals.get(module, "getFileNames")) {
        if (path.toString().matches("(?i).*\\.r?drl")) {
          texts.put(
              path.toString().replaceFirst("(?i)\\.rdrl$", ".drl"),
              text(byName(module, "getBytes", path)));
        }
      }
    }
    return texts;
  }

  private static Object byName(Object target, String method, Object name) {
    return Objects.requireNonNull(
        DroolsInternals.call(
            DroolsInternals.method(target, method, p -> p.length == 1 && p[0] == String.class),
            target,
            name.toString()));
  }

  private static String text(@Nullable Object bytes) {
    return bytes instanceof byte[] content ? new String(content, StandardCharsets.UTF_8) : "";
  }

  /** The rule base's classes. Given its own loader, a second build would add classes to that. */
  private static final class Borrowed extends ClassLoader {
    /** MVEL tries each word as a class, and those misses were a third of a search's time. */
    private final Set<String> missing = ConcurrentHashMap.newKeySet();

    Borrowed(ClassLoader parent) {
      super(parent);
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
      if (missing.contains(name)) {
        throw new ClassNotFoundException(name);
      }
      try {
        return super.loadClass(name, resolve);
      } catch (ClassNotFoundException absent) {
        missing.add(name);
        throw absent;
      }
    }

    @Override
    public @Nullable InputStream getResourceAsStream(String name) {
      return getParent().getResourceAsStream(name);
    }
  }
}
