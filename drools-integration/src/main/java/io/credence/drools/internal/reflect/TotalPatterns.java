package io.credence.drools.internal.reflect;

import io.credence.drools.Total;
import java.util.Collection;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kie.api.KieBase;

/** Finds which totals the rules and queries of a rule base could match. */
public final class TotalPatterns {
  private static final Pattern ONE_NAME = Pattern.compile("name ?== ?\"([^\"\\\\]*)\"");

  private final Set<String> names = new HashSet<>();
  private boolean all;

  private TotalPatterns() {}

  /** By their names. A pattern that has no constraint {@code name == "…"} could match any. */
  public static Predicate<String> in(KieBase base) {
    TotalPatterns found = new TotalPatterns();
    base.getKiePackages()
        .forEach(
            each ->
                each.getRules().forEach(rule -> found.search(DroolsInternals.get(rule, "getLhs"))));
    return name -> found.all || found.names.contains(name);
  }

  private void search(Object condition) {
    if (DroolsInternals.has(condition, "getConstraints") && isOnTotals(condition)) {
      Optional<String> name =
          ((Collection<?>) DroolsInternals.get(condition, "getConstraints"))
              .stream()
                  .map(each -> ONE_NAME.matcher(textOf(each)))
                  .filter(Matcher::matches)
                  .map(match -> match.group(1))
                  .findFirst();
      name.ifPresent(names::add);
      all |= name.isEmpty();
    }
    if (DroolsInternals.send(condition, "getNestedElements") instanceof Collection<?> parts) {
      parts.forEach(this::search);
    }
  }

  /** The executable model keeps the text apart. */
  private static String textOf(Object constraint) {
    Object information =
        DroolsInternals.has(constraint, "getPredicateInformation")
            ? DroolsInternals.send(constraint, "getPredicateInformation")
            : null;
    return String.valueOf(
        information == null
            ? constraint
            : DroolsInternals.send(information, "getStringConstraint"));
  }

  private static boolean isOnTotals(Object pattern) {
    return DroolsInternals.has(pattern, "getObjectType")
        && DroolsInternals.send(pattern, "getObjectType") != null
        && DroolsInternals.has(DroolsInternals.get(pattern, "getObjectType"), "getClassType")
        && Total.class.equals(
            DroolsInternals.send(DroolsInternals.get(pattern, "getObjectType"), "getClassType"));
  }
}
