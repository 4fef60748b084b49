package io.credence.drools.internal.translate.write;

import io.credence.drools.internal.translate.check.PackageScope;
import io.credence.drools.internal.translate.parse.Condition;
import io.credence.drools.internal.translate.parse.Condition.And;
import io.credence.drools.internal.translate.parse.Condition.Pattern;
import io.credence.drools.internal.translate.parse.Condition.Quantified;
import io.credence.drools.internal.translate.parse.ConditionParser;
import io.credence.drools.internal.translate.parse.Construct;
import io.credence.drools.internal.translate.parse.Cursor;
import io.credence.drools.internal.translate.parse.Token;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Multiplies out {@code or}, as Drools would, so that each branch has patterns that are known
 * before it runs. An uncertain {@code forall} becomes the two negations that it stands for, and a
 * pattern on an interface or on {@code Object} an {@code or} of its ordinary and uncertain facts.
 */
public final class Branches {
  private static final int MOST = 256;

  /**
   * Any interface may turn out to have uncertain facts, and each one doubles the branches. Past so
   * many, only those that the files show to have some are split, and the others refuse any.
   */
  private static final int MOST_ON_THE_CHANCE = 32;

  private final PackageScope scope;
  private final Token rule;
  private Predicate<String> splits = type -> false;

  /** For the rule that begins at {@code rule}. */
  Branches(PackageScope scope, Token rule) {
    this.scope = scope;
    this.rule = rule;
  }

  /** The rule's conditions, after those of the rules that it extends. */
  public static Condition withInherited(Construct.Rule rule, PackageScope scope) {
    List<Condition> parts = new ArrayList<>(List.of(rule.conditions()));
    Set<String> seen = new HashSet<>(Set.of(rule.name().unquoted()));
    Token parent = rule.header().parent();
    while (parent != null) {
      String name = parent.unquoted();
      if (!seen.add(name)) {
        throw parent.error("rule %s extends itself. Break the circle.".formatted(parent.shown()));
      }
      Construct.Rule uncertain =
          scope.files().stream()
              .flatMap(file -> file.uncertainRules().stream())
              .filter(other -> other.sum() == null && other.name().unquoted().equals(name))
              .findFirst()
              .orElse(null);
      if (uncertain != null) {
        parts.add(0, uncertain.conditions());
        parent = uncertain.header().parent();
        continue;
      }
      Cursor in = headerOf(parent, scope);
      parent = in.accept("extends") ? in.next() : null;
      while (!in.accept("when") && !in.sees("then") && !in.atEnd()) {
        in.next();
      }
      parts.add(0, ConditionParser.parse(in));
    }
    return new And(parts);
  }

  private static Cursor headerOf(Token name, PackageScope scope) {
    return scope.files().stream()
        .flatMap(file -> file.ordinaryRules.stream())
        .filter(rule -> rule.name().unquoted().equals(name.unquoted()))
        .map(rule -> rule.header().fork())
        .findFirst()
        .orElseThrow(
            () ->
                name.error(
                    "there is no rule %s to extend. Name a rule of the same package."
                        .formatted(name.shown())));
  }

  /** The branches of a whole rule. */
  List<List<Condition>> ofRule(Construct.Rule whole, Condition conditions) {
    if (whole.kind() != Construct.Kind.EVIDENCE && whole.keys() == null) {
      splits = type -> scope.uncertainKindOf(type).isPresent();
      double others =
          conditions
              .patterns()
              .filter(pattern -> scope.isShared(pattern.typeName()) && !isSplit(pattern))
              .filter(pattern -> pattern.supply() == Condition.Supply.MEMORY)
              .count();
      if (of(conditions).size() * Math.pow(2, others) <= MOST_ON_THE_CHANCE) {
        splits = type -> true;
      }
    }
    return of(conditions);
  }

  /** Whether the condition is left to the runtime, as any with an {@code at least} is. */
  boolean isUncertain(Condition condition) {
    if (condition instanceof Pattern pattern) {
      return scope.isUncertain(pattern.typeName())
          || pattern.supply() == Condition.Supply.UNCERTAIN
          || isSplit(pattern);
    }
    return condition instanceof Condition.AtLeast
        || (!(condition instanceof Condition.Computed)
            && condition.parts().stream().anyMatch(this::isUncertain));
  }

  private boolean isSplit(Pattern pattern) {
    return pattern.supply() == Condition.Supply.MEMORY
        && scope.isShared(pattern.typeName())
        && splits.test(pattern.typeName());
  }

  /** The branches, each a list of conditions with no {@code and} or {@code or} at the top. */
  List<List<Condition>> of(Condition condition) {
    List<List<Condition>> branches = new ArrayList<>();
    if (condition instanceof Condition.Or or) {
      or.parts().forEach(part -> branches.addAll(of(part)));
    } else if (condition instanceof And and) {
      branches.add(List.of());
      for (Condition part : and.parts()) {
        List<List<Condition>> longer = product(branches, of(part));
        branches.clear();
        branches.addAll(longer);
      }
    } else if (condition instanceof Condition.Forall forall && isUncertain(forall)) {
      branches.add(List.of(negations(forall)));
    } else if (condition instanceof Pattern pattern && isSplit(pattern)) {
      branches.add(List.of(pattern.from(Condition.Supply.ORDINARY)));
      branches.add(List.of(pattern.from(Condition.Supply.UNCERTAIN)));
    } else {
      branches.add(List.of(condition));
    }
    limit(branches.size());
    return branches;
  }

  /** Refuses a rule that has multiplied out to this many branches. */
  void limit(int branches) {
    if (branches > MOST) {
      throw rule.error(
          "this rule's \"or\"s multiply out to more than %d branches. Use || or \"in\" inside a pattern, or split the rule."
              .formatted(MOST));
    }
  }

  private List<List<Condition>> product(List<List<Condition>> left, List<List<Condition>> right) {
    limit(left.size() * right.size());
    List<List<Condition>> product = new ArrayList<>();
    for (List<Condition> start : left) {
      for (List<Condition> rest : right) {
        List<Condition> both = new ArrayList<>(start);
        both.addAll(rest);
        product.add(both);
      }
    }
    return product;
  }

  private static Condition negations(Condition.Forall forall) {
    Token keyword = forall.keyword();
    List<Condition> parts = forall.parts();
    if (parts.size() == 1) {
      if (!(parts.get(0) instanceof Pattern only)) {
        throw keyword.error(
            "forall takes patterns side by side. Write forall( A( $x : x ) B( x == $x ) ).");
      }
      parts = everyAndEach(only);
    }
    Condition rest = new Quantified(keyword, true, new And(parts.subList(1, parts.size())));
    return new Quantified(keyword, true, new And(List.of(parts.get(0), rest)));
  }

  /** {@code forall( T( c ) )} means {@code forall( $x : T() T( c, this == $x ) )}. */
  private static List<Condition> everyAndEach(Pattern only) {
    Token at = only.first();
    Token each = at.replacedBy(Token.Kind.WORD, "$credenceEach" + at.start());
    List<Token> constraints = new ArrayList<>(only.constraints());
    String comma = DrlWriter.separatorAfter(constraints);
    constraints.add(only.close().replacedBy(Token.Kind.SYMBOL, comma + " this == " + each.text()));
    return List.of(
        only.with(List.of(each, at.replacedBy(Token.Kind.SYMBOL, ":")), List.of()),
        only.with(only.binding(), constraints));
  }
}
