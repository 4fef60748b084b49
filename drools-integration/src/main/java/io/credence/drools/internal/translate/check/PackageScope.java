package io.credence.drools.internal.translate.check;

import io.credence.aproblog.spi.text.Spelling;
import io.credence.drools.InferenceProblem;
import io.credence.drools.Total;
import io.credence.drools.UncertainFact;
import io.credence.drools.internal.runtime.DeclaredFact;
import io.credence.drools.internal.runtime.Fuse;
import io.credence.drools.internal.translate.parse.Attribute;
import io.credence.drools.internal.translate.parse.RuleFile;
import io.credence.drools.internal.translate.parse.Token;
import io.credence.drools.spi.source.RuleWarning;
import io.credence.drools.spi.source.Source;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What names mean in one package. As in Drools, its files share their imports and globals. */
public final class PackageScope {
  /**
   * What every translated file imports. The executable model needs the first two by their simple
   * names.
   */
  private static final List<String> IMPLICIT_IMPORTS =
      List.of(
          UncertainFact.class.getName(),
          DeclaredFact.class.getName(),
          InferenceProblem.class.getName());

  private final String name;
  private final Map<String, PackageScope> packages;
  private final ClassLoader classes;
  private final List<RuleFile> files = new ArrayList<>();
  private final Map<String, Optional<RuleType>> resolved = new HashMap<>();
  private final Map<Source, Set<RuleWarning>> warnings = new HashMap<>();

  private PackageScope(String name, Map<String, PackageScope> packages, ClassLoader classes) {
    this.name = name;
    this.packages = packages;
    this.classes = classes;
  }

  /** The scope of each package that these files have, by its name. */
  public static Map<String, PackageScope> of(List<RuleFile> files, ClassLoader classes) {
    Map<String, PackageScope> packages = new LinkedHashMap<>();
    for (RuleFile file : files) {
      packages
          .computeIfAbsent(file.packageName, name -> new PackageScope(name, packages, classes))
          .files
          .add(file);
    }
    return packages;
  }

  /** Where the build has a total, they include {@code Total}, unless the package has its own. */
  public List<String> implicitImports() {
    boolean ours = type("Total").filter(new RuleType.Loaded(Total.class)::equals).isPresent();
    return Stream.of(
            IMPLICIT_IMPORTS.stream(),
            Stream.of(Total.class.getName()).filter(name -> ours),
            withTakenNames().map(RuleFile.Declared::qualifiedName).distinct())
        .flatMap(names -> names)
        .toList();
  }

  /** The new types here that have {@link TakenNames}. One that an import finds is not new. */
  public Stream<RuleFile.Declared> withTakenNames() {
    return files.stream()
        .flatMap(file -> file.types.stream())
        .filter(type -> type.parent() != null || !type.fields().isEmpty())
        .filter(
            type -> {
              String simple = type.name().text();
              return TakenNames.owner(simple).isPresent()
                  && type.qualifiedName().equals(name + "." + simple)
                  && candidates(simple)
                      .takeWhile(each -> !each.startsWith("java.lang."))
                      .allMatch(
                          each -> each.equals(type.qualifiedName()) || qualified(each).isEmpty());
            });
  }

  private boolean hasTotals() {
    return packages.values().stream()
        .flatMap(scope -> scope.files.stream())
        .flatMap(file -> file.uncertainRules().stream())
        .anyMatch(rule -> rule.sum() != null);
  }

  public List<RuleFile> files() {
    return files;
  }

  /** Whether {@code fuse} is Credence's accumulate function here, and not one of the user's. */
  public boolean hasOurFuse() {
    String ours = Fuse.class.getName();
    return files.stream()
        .allMatch(file -> file.accumulateFunctions.getOrDefault("fuse", ours).equals(ours));
  }

  public List<Attribute> attributes() {
    return files.stream().flatMap(file -> file.attributes.stream()).toList();
  }

  /** The type with this name, which may have type arguments; empty if none can be found. */
  public Optional<RuleType> type(String written) {
    String typeName = written.replaceFirst("<.*>", "");
    if (!resolved.containsKey(typeName)) {
      // Standing as unknown meanwhile ends a cycle of types that extend each other.
      resolved.put(typeName, Optional.empty());
      resolved.put(
          typeName,
          candidates(typeName).map(this::qualified).flatMap(Optional::stream).findFirst());
    }
    return resolved.getOrDefault(typeName, Optional.empty());
  }

  public boolean isUncertain(String typeName) {
    return type(typeName).map(RuleType::isUncertain).orElse(false);
  }

  /** Whether ordinary and uncertain facts alike could be of this type: an interface, or Object. */
  public boolean isShared(String typeName) {
    return type(typeName).orElse(null) instanceof RuleType.Loaded loaded
        && (loaded.type().isInterface() || loaded.type() == Object.class);
  }

  /** An uncertain type that some file names, and whose facts a pattern on this type matches. */
  public Optional<String> uncertainKindOf(String typeName) {
    if (!isShared(typeName)) {
      return Optional.of(typeName).filter(this::isUncertain);
    }
    Class<?> shared = ((RuleType.Loaded) type(typeName).orElseThrow()).type();
    for (PackageScope scope : packages.values()) {
      for (String named : scope.files.stream().flatMap(RuleFile::typeNames).toList()) {
        if (scope.type(named).filter(type -> type.isUncertain() && type.isA(shared)).isPresent()) {
          return Optional.of(named.substring(named.lastIndexOf('.') + 1));
        }
      }
    }
    return Optional.empty();
  }

  /** Notes something that builds, but is probably not what its author meant. */
  void warn(Token at, String reason) {
    warn(at, new RuleWarning(at.place(), reason, null));
  }

  /** The same, for the file that has this token. */
  void warn(Token at, RuleWarning warning) {
    warnings.computeIfAbsent(at.source(), source -> new LinkedHashSet<>()).add(warning);
  }

  /** The warnings about one of this package's files, in the order of its text. */
  public List<RuleWarning> warningsIn(RuleFile file) {
    return warnings.getOrDefault(file.source, Set.of()).stream()
        .sorted(
            Comparator.comparingInt((RuleWarning each) -> each.place().line())
                .thenComparingInt(each -> each.place().column()))
        .toList();
  }

  Optional<RuleType> globalType(String global) {
    return files.stream()
        .flatMap(file -> Stream.ofNullable(file.globals.get(global)))
        .findFirst()
        .flatMap(this::type);
  }

  /** Whether a pattern with this name calls a query, going by its initial if it is unknown. */
  public boolean isQuery(String pattern) {
    String simple = pattern.substring(pattern.lastIndexOf('.') + 1);
    return type(pattern).isEmpty()
        && (owner(simple) != null || !Character.isUpperCase(simple.charAt(0)));
  }

  /** An uncertain type that the query matches, by itself or through the queries that it calls. */
  Optional<String> uncertainTypeIn(String query) {
    return inQuery(query, PackageScope::uncertainKindOf).stream().findFirst();
  }

  /** The qualified names of the interfaces that it matches, and Object if it matches that. */
  public Set<String> sharedTypesIn(String query) {
    return inQuery(
        query,
        (scope, name) ->
            scope
                .type(name)
                .filter(type -> scope.isShared(name))
                .map(type -> ((RuleType.Loaded) type).type().getCanonicalName()));
  }

  /**
   * What {@code find} makes of each name that the query, or one that it calls, has as a pattern.
   */
  private Set<String> inQuery(
      String query, BiFunction<PackageScope, String, Optional<String>> find) {
    Set<String> found = new LinkedHashSet<>();
    List<String> pending = new ArrayList<>(List.of(query.substring(query.lastIndexOf('.') + 1)));
    Set<String> seen = new HashSet<>(pending);
    while (!pending.isEmpty()) {
      String next = pending.remove(pending.size() - 1);
      RuleFile file = owner(next);
      PackageScope scope = file == null ? null : packages.get(file.packageName);
      if (file == null || scope == null) {
        continue;
      }
      for (String called : calledIn(file.queries.getOrDefault(next, List.of()))) {
        find.apply(scope, called).ifPresent(found::add);
        if (seen.add(called)) {
          pending.add(called);
        }
      }
    }
    return found;
  }

  /** What to do about a type that cannot be found. */
  public String remedyFor(String typeName) {
    for (PackageScope other : packages.values()) {
      if (other.declared(other.name + "." + typeName) != null) {
        return "Add: import %s.%s;".formatted(other.name, typeName);
      }
    }
    List<String> known = new ArrayList<>();
    for (RuleFile file : files) {
      file.types.forEach(type -> known.add(type.name().text()));
      file.imports.forEach(line -> known.add(line.substring(line.lastIndexOf('.') + 1)));
    }
    if (known.contains(typeName)) {
      return "Correct its import, or put its class on the class path.";
    }
    return Spelling.nearest(typeName, known)
        .map(near -> "Did you mean " + near + "?")
        .orElse("Declare it, or import it.");
  }

  /** The qualified names that a name could stand for, in Java's order of precedence. */
  private Stream<String> candidates(String typeName) {
    int dot = typeName.indexOf('.');
    String outer = dot < 0 ? typeName : typeName.substring(0, dot);
    List<String> imports = new ArrayList<>(IMPLICIT_IMPORTS);
    files.forEach(file -> imports.addAll(file.imports));
    return Stream.of(
            imports.stream()
                .filter(line -> line.endsWith("." + outer))
                .map(line -> line + typeName.substring(outer.length())),
            Stream.of(name + "." + typeName),
            imports.stream()
                .filter(line -> line.endsWith(".*"))
                .map(line -> line.replace("*", typeName)),
            Stream.of("java.lang." + typeName, typeName),
            Stream.of(Total.class.getName())
                .filter(ours -> typeName.equals("Total") && hasTotals()))
        .flatMap(names -> names);
  }

  /** A declaration without fields or a parent only annotates a class, if there is such a class. */
  private Optional<RuleType> qualified(String qualifiedName) {
    Optional<RuleType> bare = Optional.empty();
    for (PackageScope scope : packages.values()) {
      RuleFile.Declared declared = scope.declared(qualifiedName);
      if (declared != null) {
        String parent = declared.parent();
        RuleType type =
            new RuleType.Declared(
                declared, scope, parent == null ? null : scope.type(parent).orElse(null));
        if (parent != null || !declared.fields().isEmpty()) {
          return Optional.of(type);
        }
        bare = Optional.of(type);
      }
    }
    Class<?> loaded = load(qualifiedName);
    return loaded == null ? bare : Optional.of(new RuleType.Loaded(loaded));
  }

  private RuleFile.@Nullable Declared declared(String qualifiedName) {
    return files.stream()
        .flatMap(file -> file.types.stream())
        .filter(type -> type.qualifiedName().equals(qualifiedName))
        .reduce((one, next) -> one.parent() == null && one.fields().isEmpty() ? next : one)
        .orElse(null);
  }

  /** Tries each dot from the right as the start of a nested class. */
  private @Nullable Class<?> load(String qualifiedName) {
    String binaryName = qualifiedName;
    while (true) {
      try {
        return Class.forName(binaryName, false, classes);
      } catch (ClassNotFoundException | LinkageError notThisOne) {
        int dot = binaryName.lastIndexOf('.');
        if (dot < 0) {
          return null;
        }
        binaryName = binaryName.substring(0, dot) + "$" + binaryName.substring(dot + 1);
      }
    }
  }

  /** The file with this query, looking in this package first. */
  private @Nullable RuleFile owner(String query) {
    return Stream.concat(files.stream(), packages.values().stream().flatMap(s -> s.files.stream()))
        .filter(file -> file.queries.containsKey(query))
        .findFirst()
        .orElse(null);
  }

  /**
   * The names that come just before a parenthesis, but no {@code new T} or {@code Object() from}.
   */
  private static List<String> calledIn(List<Token> body) {
    List<String> names = new ArrayList<>();
    for (int end = 1; end < body.size(); end++) {
      if (body.get(end).is("(") && body.get(end - 1).isWord()) {
        int start = end - 1;
        while (start >= 2 && body.get(start - 1).is(".") && body.get(start - 2).isWord()) {
          start -= 2;
        }
        int after = Token.afterBracket(body, end);
        boolean computed =
            body.get(start).is("Object") && after < body.size() && body.get(after).is("from");
        if (!computed && (start == 0 || !body.get(start - 1).is("new"))) {
          names.add(Token.join(body.subList(start, end)));
        }
      }
    }
    return names;
  }
}
