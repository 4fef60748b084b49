package io.credence.cli.facts.bind;

import io.credence.cli.facts.scalar.BadValue;
import io.credence.cli.facts.scalar.LooseNames;
import io.credence.cli.facts.scalar.Scalars;
import io.credence.cli.facts.scalar.Value.Field;
import io.credence.cli.facts.scalar.Value.Fields;
import io.credence.cli.facts.scalar.Value.Scalar;
import java.lang.reflect.Modifier;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.drools.base.base.ClassObjectType;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.base.rule.From;
import org.drools.base.rule.Pattern;
import org.drools.base.rule.RuleConditionElement;
import org.drools.mvel.dataproviders.MVELDataProvider;
import org.drools.mvel.expr.MvelEvaluator;
import org.kie.api.KieBase;
import org.mvel2.compiler.ExecutableStatement;

/**
 * The class of a value inside a fact, where its field leaves that open: a subtype that the file
 * names, or in a plain {@code List} the type that the rules take {@code from} one.
 */
final class InnerTypes {
  private static final Set<String> TYPE_MEMBERS = Set.of("@type", "@class");

  /** An object's class, and its fields without whatever named the class. */
  record Typed(Class<?> type, Fields fields) {}

  private final Set<Class<?>> taken = new LinkedHashSet<>();
  private final Set<Class<?>> facts;
  private final List<Class<?>> imported;

  /**
   * {@code facts} are the types that a file may name anywhere; {@code imported}, as subtypes only.
   */
  InnerTypes(KieBase rules, Set<Class<?>> facts, List<Class<?>> imported) {
    this.facts = facts;
    this.imported = imported;
    rules
        .getKiePackages()
        .forEach(each -> each.getRules().forEach(rule -> collect(((RuleImpl) rule).getLhs())));
  }

  private void collect(RuleConditionElement element) {
    if (element instanceof Pattern pattern
        && pattern.getSource() instanceof From source
        && mayBeList(source)
        && pattern.getObjectType() instanceof ClassObjectType matched) {
      taken.add(matched.getClassType());
    }
    element.getNestedElements().forEach(this::collect);
  }

  /** Rules also write {@code Double() from $amount * 2}, which says nothing of any list. */
  private static boolean mayBeList(From source) {
    try {
      var field = MVELDataProvider.class.getDeclaredField("evaluator");
      field.setAccessible(true);
      Class<?> type =
          field.get(source.getDataProvider()) instanceof MvelEvaluator<?> evaluator
                  && evaluator.getExpr() instanceof ExecutableStatement compiled
              ? compiled.getKnownEgressType()
              : null;
      return type == null
          || type == Object.class
          || type.isArray()
          || Iterable.class.isAssignableFrom(type);
    } catch (ReflectiveOperationException | IllegalArgumentException anotherKindOfSource) {
      return true;
    }
  }

  /**
   * The object with its class, if it names one that fits the field: in a member {@code @type} or
   * {@code @class}, as Jackson does, or as its only member, as KIE Server does.
   */
  Optional<Typed> named(Fields object, Class<?> field) {
    boolean users = ClassProperties.isUsers(field);
    for (Field member : object.fields()) {
      if (TYPE_MEMBERS.contains(member.name()) && member.value() instanceof Scalar name) {
        Fields rest =
            new Fields(
                object.fields().stream().filter(other -> !other.equals(member)).toList(),
                object.spot());
        Optional<Class<?>> type = subtype(name.text(), field);
        if (type.isEmpty() && users) {
          throw new BadValue(
              name.text(),
              "is no subtype of %s that the rules declare or import. %s"
                  .formatted(
                      field.getSimpleName(),
                      LooseNames.remedy(
                          name.text(),
                          subtypes(field).stream().map(Class::getSimpleName).toList())));
        }
        return type.map(found -> new Typed(found, rest));
      }
    }
    if (object.fields().size() == 1 && object.fields().get(0).value() instanceof Fields inner) {
      String name = object.fields().get(0).name();
      if (!users || ClassProperties.of(field).slot(name).isEmpty()) {
        return subtype(name, field)
            .filter(type -> users || Character.isUpperCase(name.charAt(name.lastIndexOf('.') + 1)))
            .map(type -> new Typed(type, inner));
      }
    }
    return Optional.empty();
  }

  /** The subtypes of a user's class that have all these fields, to offer in an error. */
  List<Class<?>> fitting(Fields object, Class<?> field) {
    return subtypes(field).stream().filter(type -> has(type, object)).toList();
  }

  /**
   * The class for an object of no declared type: the one that has its fields, of those that the
   * rules take {@code from} somewhere. Empty if it is to be a map.
   */
  Optional<Class<?>> inferred(Fields object, Consumer<String> warnings) {
    List<Class<?>> fit =
        taken.stream()
            .filter(type -> isConcrete(type) && !object.fields().isEmpty() && has(type, object))
            .toList();
    List<Class<?>> general =
        fit.stream()
            .filter(
                type ->
                    fit.stream().noneMatch(other -> other != type && other.isAssignableFrom(type)))
            .toList();
    boolean maps = taken.stream().anyMatch(Map.class::isAssignableFrom);
    String remedy = "Declare the type, as in List<Item>, or give each object a member \"@type\".";
    if (general.size() > 1) {
      throw new BadValue(
          "this object could be any of %s. %s"
              .formatted(general.stream().map(Class::getSimpleName).toList(), remedy));
    } else if (general.size() == 1 && !maps) {
      return Optional.of(general.get(0));
    } else if (!maps || !general.isEmpty()) {
      warnings.accept(
          "nothing gives this object a type, so it is a Map, and equals no fact and matches no pattern but Map. "
              + remedy);
    }
    return Optional.empty();
  }

  /**
   * The class for a number in a plain list, if the rules take numbers of just one class from lists.
   */
  Optional<Class<?>> ofNumber(Consumer<String> warnings) {
    List<Class<?>> numbers =
        taken.stream()
            .filter(type -> type.getSuperclass() == Number.class && Scalars.covers(type))
            .toList();
    if (numbers.size() > 1) {
      warnings.accept(
          "nothing says which of %s these numbers are, and each matches only one. Declare it, as in List<Long>, or match Number."
              .formatted(numbers.stream().map(Class::getSimpleName).toList()));
    }
    return numbers.size() == 1 ? Optional.of(numbers.get(0)) : Optional.empty();
  }

  private Optional<Class<?>> subtype(String name, Class<?> field) {
    List<Class<?>> found = FactTypes.matching(name, subtypes(field), false);
    return found.isEmpty() ? Optional.empty() : Optional.of(FactTypes.only(name, found));
  }

  private List<Class<?>> subtypes(Class<?> field) {
    Stream<Class<?>> others =
        ClassProperties.isUsers(field)
            ? Stream.concat(imported.stream(), withPermitted(field))
            : Stream.empty();
    return Stream.of(facts.stream(), taken.stream(), others)
        .flatMap(types -> types)
        .filter(type -> field.isAssignableFrom(type) && isConcrete(type))
        .distinct()
        .toList();
  }

  private static Stream<Class<?>> withPermitted(Class<?> type) {
    return Stream.concat(
        Stream.of(type),
        type.isSealed()
            ? Stream.of(type.getPermittedSubclasses()).flatMap(InnerTypes::withPermitted)
            : Stream.empty());
  }

  private static boolean isConcrete(Class<?> type) {
    return ClassProperties.isUsers(type)
        && !type.isEnum()
        && !Modifier.isAbstract(type.getModifiers());
  }

  private static boolean has(Class<?> type, Fields object) {
    return object.fields().stream()
        .allMatch(field -> ClassProperties.of(type).slot(field.name()).isPresent());
  }
}
