package io.credence.cli.facts.bind;

import io.credence.cli.facts.scalar.BadValue;
import io.credence.cli.facts.scalar.LooseNames;
import io.credence.cli.facts.scalar.Scalars;
import io.credence.drools.LabelValue;
import io.credence.drools.UncertainFact;
import io.credence.drools.spi.session.EntryPoints;
import io.credence.drools.spi.session.SessionProgram;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.drools.base.base.ClassObjectType;
import org.drools.base.definitions.InternalKnowledgePackage;
import org.drools.base.factmodel.FieldDefinition;
import org.drools.core.impl.InternalRuleBase;
import org.drools.core.reteoo.ObjectTypeNode;
import org.drools.util.ClassTypeResolver;
import org.drools.util.TypeResolver;
import org.kie.api.KieBase;
import org.kie.api.definition.KiePackage;
import org.kie.api.definition.type.FactField;
import org.kie.api.definition.type.FactType;

/**
 * The types that a fact file may name: those that the rules declare or match, and imported subtypes
 * of them. A name in a fact file is only ever compared with these; it never reaches a class loader.
 */
public final class FactTypes {
  public static final String DEFAULT_ENTRY_POINT = EntryPoints.DEFAULT;

  /** What people add to a file's name: {@code Payment (2)}, {@code Payment-2025-03}. */
  private static final Pattern SUFFIX = Pattern.compile("(?:[ _.-]+|\\()[^ _.(-]*$|\\d+$");

  private final Set<Class<?>> types = new TreeSet<>(Comparator.comparing(Class::getName));

  /** The maps and single values, such as strings, that the rules match as facts. */
  private final Set<Class<?>> plain = new TreeSet<>(Comparator.comparing(Class::getName));

  final InnerTypes inner;
  private final Map<Class<?>, FactType> declared = new HashMap<>();
  private final EntryPoints entryPoints;
  private final Map<String, Type> globals = new TreeMap<>();

  private final KieBase rules;

  public FactTypes(KieBase rules) {
    this.rules = rules;
    entryPoints = new EntryPoints(rules);
    for (ObjectTypeNode node : ((InternalRuleBase) rules).getRete().getObjectTypeNodes()) {
      if (node.getObjectType() instanceof ClassObjectType matched
          && (ClassProperties.isUsers(matched.getClassType()) || isPlain(matched.getClassType()))) {
        (isPlain(matched.getClassType()) ? plain : types).add(matched.getClassType());
      }
    }
    for (KiePackage each : rules.getKiePackages()) {
      for (FactType type : each.getFactTypes()) {
        Class<?> made = type.getFactClass();
        if (made != null && ClassProperties.isUsers(made)) {
          types.add(made);
          declared.put(made, type);
        }
      }
      globals.putAll(((InternalKnowledgePackage) each).getGlobals());
    }
    TypeResolver classes =
        new ClassTypeResolver(new HashSet<>(), ((InternalRuleBase) rules).getRootClassLoader());
    List<Class<?>> imported =
        rules.getKiePackages().stream()
            .flatMap(each -> ((InternalKnowledgePackage) each).getImports().keySet().stream())
            .flatMap(name -> imported(name, classes).stream())
            .filter(ClassProperties::isUsers)
            .toList();
    types.addAll(
        imported.stream()
            .filter(
                type ->
                    UncertainFact.class.isAssignableFrom(type)
                        || types.stream().anyMatch(known -> known.isAssignableFrom(type)))
            .toList());
    inner = new InnerTypes(rules, types, imported);
    types.removeIf(type -> type.isEnum() || type.isArray());
    if (matching(LabelValue.class.getSimpleName()).size() > 1) {
      // The user's own type of that name keeps it.
      types.remove(LabelValue.class);
    }
  }

  /** Whether a fact of this type is a map or a single value, and so has no fields. */
  public static boolean isPlain(Class<?> type) {
    return Scalars.covers(type)
        || (Map.class.isAssignableFrom(type) && type.isAssignableFrom(LinkedHashMap.class));
  }

  /** Empty for a wildcard, and for a missing class: Drools allows one that no rule uses. */
  private static Optional<Class<?>> imported(String name, TypeResolver classes) {
    try {
      return name.endsWith("*") ? Optional.empty() : Optional.of(classes.resolveType(name));
    } catch (ClassNotFoundException e) {
      return Optional.empty();
    }
  }

  public Map<String, Type> globals() {
    return globals;
  }

  /** Every type that a file may name, in the order of their full names. */
  public List<Class<?>> all() {
    return List.copyOf(types);
  }

  /** The type with this simple or qualified name, whatever its case; or with this as its plural. */
  public Class<?> named(String name) {
    List<Class<?>> found = matching(name);
    if (found.isEmpty()) {
      throw new BadValue(
          "the rules neither declare nor match a type %s. %s"
              .formatted(BadValue.quoted(name), LooseNames.remedy(name, simpleNames())));
    }
    return only(name, found);
  }

  /** The type that a file is named after. {@code stem} is its name without the extension. */
  public Class<?> ofFile(String stem) {
    Optional<String> name = nameIn(stem);
    if (name.isPresent()) {
      return only(name.get(), matching(name.get()));
    }
    throw new BadValue(
        "the file's name must be the type of its facts, but the rules neither declare nor match %s. %s"
            .formatted(BadValue.quoted(stem), LooseNames.remedy(stem, simpleNames())));
  }

  private Optional<String> nameIn(String stem) {
    for (String name = stem; !name.isEmpty(); ) {
      if (!matching(name).isEmpty()) {
        return Optional.of(name);
      }
      Matcher suffix = SUFFIX.matcher(name);
      name = suffix.find() ? name.substring(0, suffix.start()) : "";
    }
    return Optional.empty();
  }

  /** Whether a type, a fact file or a global may have this name. */
  public boolean knows(String name) {
    return globals.containsKey(name) || nameIn(name).isPresent();
  }

  /** Whether any type has this field. */
  public boolean hasField(String name) {
    return types.stream().anyMatch(type -> ClassProperties.of(type).slot(name).isPresent());
  }

  /** The fields of these types that their namesakes in the other rules lack. */
  public Set<String> fieldsNotIn(FactTypes other) {
    Set<String> fields = new HashSet<>();
    for (Class<?> type : types) {
      List<Class<?>> namesakes = other.matching(type.getSimpleName());
      ClassProperties.of(type).names().stream()
          .filter(
              name ->
                  namesakes.stream()
                      .allMatch(each -> ClassProperties.of(each).slot(name).isEmpty()))
          .forEach(fields::add);
    }
    return fields;
  }

  /** The type that a CSV file is named after, whose columns are its fields. */
  public Class<?> ofTable(String stem) {
    Class<?> type = ofFile(stem);
    if (isPlain(type)) {
      throw new BadValue(
          "a %s has no fields that could be columns. Give such facts as a list in JSON."
              .formatted(type.getSimpleName()));
    }
    return type;
  }

  /** Whether a rule file, not Java, gives this type its fields. */
  boolean isDeclared(Class<?> type) {
    return declared.containsKey(type)
        && type.getClassLoader().getClass().getName().startsWith("org.drools.");
  }

  /** Whether the field is declared with a value, as in {@code score : int = 0}. */
  boolean hasDefault(Class<?> type, String field) {
    for (Class<?> level = type; declared.containsKey(level); level = level.getSuperclass()) {
      if (declared.get(level).getField(field) instanceof FieldDefinition definition
          && definition.getInitExpr() != null) {
        return true;
      }
    }
    return false;
  }

  /** Whether a rule file declares this field of the type, and gives it no value. */
  boolean isDeclaredWithoutDefault(Class<?> type, Property slot) {
    return slot.field() != null
        && isDeclared(slot.field().getDeclaringClass())
        && !hasDefault(type, slot.name());
  }

  public boolean hasKey(Class<?> type) {
    FactType definition = declared.get(type);
    return definition != null && definition.getFields().stream().anyMatch(FactField::isKey);
  }

  /** Where facts of this type go: the default entry point, unless rules look only in another. */
  public String entryPoint(Class<?> type) {
    Set<String> used = entryPoints.suiting(type);
    if (used.size() > 1) {
      throw new BadValue(
          "the rules read %s from several entry points, %s, and a fact file cannot choose. Give each its own type."
              .formatted(type.getSimpleName(), used));
    }
    return used.iterator().next();
  }

  private List<Class<?>> matching(String name) {
    List<Class<?>> own = matching(name, types, true);
    return own.isEmpty() ? matching(name, plain, true) : own;
  }

  static List<Class<?>> matching(String name, Collection<Class<?>> types, boolean orPlural) {
    String key = LooseNames.key(name);
    List<Predicate<Class<?>>> tests =
        List.of(
            type -> name.equals(type.getSimpleName()) || name.equals(qualified(type)),
            type ->
                key.equals(LooseNames.key(type.getSimpleName()))
                    || key.equals(LooseNames.key(qualified(type))),
            type -> orPlural && isPlural(key, LooseNames.key(type.getSimpleName())));
    return tests.stream()
        .map(test -> types.stream().filter(test).toList())
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  static Class<?> only(String name, List<Class<?>> found) {
    if (found.size() > 1) {
      throw new BadValue(
          name,
          "could be any of %s. Use the full name."
              .formatted(found.stream().map(FactTypes::qualified).toList()));
    } else if (Modifier.isAbstract(found.get(0).getModifiers()) && !isPlain(found.get(0))) {
      throw new BadValue(name, "is abstract. Name a subclass, and import it in a rule file.");
    }
    return found.get(0);
  }

  private static boolean isPlural(String key, String singular) {
    return key.equals(singular + "s")
        || key.equals(singular + "es")
        || key.equals(singular.replaceFirst("y$", "ies"));
  }

  private static String qualified(Class<?> type) {
    return type.getName().replace('$', '.');
  }

  private List<String> simpleNames() {
    return Stream.concat(types.stream(), plain.stream())
        .map(Class::getSimpleName)
        .distinct()
        .sorted()
        .toList();
  }

  double baseRateOf(UncertainFact fact) {
    return SessionProgram.baseRate(rules, fact);
  }
}
