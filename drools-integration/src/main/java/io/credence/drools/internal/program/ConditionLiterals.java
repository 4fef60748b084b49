package io.credence.drools.internal.program;

import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.CountAtom;
import io.credence.aproblog.spi.ground.Gloss;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Threshold;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.drools.spi.fact.FactText;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A conjunction as the literals of a ground rule, with auxiliary rules for its nested parts. */
final class ConditionLiterals {
  /** A count this near above a whole number, relatively, is that number: 0.1 × 30 is not 4. */
  private static final double ROUNDING = 1e-12;

  static final String BAD_COUNT = "the count of its \"at least\" is null or not a number.";

  private final Origin origin;
  private final MatchGrounding grounding;

  /** Null if the rules are for no program. */
  private final @Nullable WideConditions wide;

  private final List<Atom> positive;
  private final List<Atom> negative;
  private final List<Rule> auxiliary;

  private ConditionLiterals(
      Origin origin, MatchGrounding grounding, @Nullable WideConditions wide) {
    this.wide = wide;
    this.origin = origin;
    this.grounding = grounding;
    positive = new ArrayList<>(2);
    negative = new ArrayList<>(0);
    auxiliary = new ArrayList<>(0);
  }

  /** A body that is complete with these atoms. Most are, and have one or none. */
  private ConditionLiterals(Origin origin, MatchGrounding grounding, List<Atom> positive) {
    this.origin = origin;
    this.grounding = grounding;
    this.positive = positive;
    wide = null;
    negative = List.of();
    auxiliary = List.of();
  }

  /** The body for a node or a conjunction, or null if it cannot hold. */
  static @Nullable ConditionLiterals of(Object way, Origin origin, MatchGrounding grounding) {
    return of(way, origin, grounding, null);
  }

  /** The same for a rule of the program that has these wide conditions. */
  static @Nullable ConditionLiterals of(
      Object way, Origin origin, MatchGrounding grounding, @Nullable WideConditions wide) {
    Object plain = way instanceof Conditions all && all.isOneFact() ? all.operand : way;
    if (plain instanceof FactEntry node) {
      return new ConditionLiterals(origin, grounding, List.of(node));
    } else if (way instanceof Conditions.OrdinaryFact || way == Conditions.EMPTY) {
      return new ConditionLiterals(origin, grounding, List.of());
    }
    ConditionLiterals body = new ConditionLiterals(origin, grounding, wide);
    for (Conditions condition : ((Conditions) way).conditions()) {
      if (condition.kind != Conditions.Kind.FACT && body.requireWide(condition)) {
        continue;
      }
      boolean possible =
          switch (condition.kind) {
            case FACT -> body.positive.add((FactEntry) condition.operand);
            case ANY -> body.requireAny(body.bodiesOf(condition.ways()));
            case NONE -> body.requireNone(body.bodiesOf(condition.ways()));
            case AT_LEAST ->
                body.requireEnough(
                    (Conditions.Quorum) condition.operand, body.bodiesOf(condition.counted()));
          };
      if (!possible) {
        return null;
      }
    }
    return body;
  }

  Atom[] positive() {
    return array(positive);
  }

  Atom[] negative() {
    return array(negative);
  }

  List<Rule> auxiliary() {
    return auxiliary;
  }

  /** The rules that make this body one way to a disjunction, or so many to a count. */
  List<Rule> rulesFor(Atom whole, int times) {
    ConditionLiterals own = new ConditionLiterals(origin, grounding, wide);
    if (whole instanceof CountAtom count) {
      Atom counted = own.atomOf(this);
      for (int i = 0; i < times; i++) {
        own.auxiliary.add(count.counting(counted));
      }
    } else {
      own.auxiliary.addAll(auxiliary);
      own.auxiliary.add(new Rule(whole.alone(), positive(), negative(), null, origin, null));
    }
    return own.auxiliary;
  }

  /**
   * Takes the condition as one literal; false unless it has many ways, and is left open by them.
   */
  private boolean requireWide(Conditions condition) {
    if (wide == null || !condition.hasWays(WideConditions.FEWEST_WAYS)) {
      return false;
    }
    Double count = null;
    if (condition.operand instanceof Conditions.Quorum quorum) {
      count = quorum.least();
      if (count == null || count.isNaN() || quorum.recursive()) {
        return false;
      }
    }
    WideCondition found =
        wide.get(
            new WideCondition.Key(origin, condition.branches(), count),
            way -> of(way, origin, grounding, wide));
    double least = (count == null ? 1 : wholeCount(count)) - found.sure;
    if (found.open < WideConditions.FEWEST_WAYS || least <= 0 || least > found.open) {
      return false;
    }
    if (found.atom instanceof CountAtom counter) {
      wide.setLeast(counter, (int) least);
    }
    return (condition.kind == Conditions.Kind.NONE ? negative : positive).add(found.atom);
  }

  private static double wholeCount(double count) {
    return Math.ceil(count * (1 - ROUNDING));
  }

  private List<ConditionLiterals> bodiesOf(List<Object> ways) {
    List<ConditionLiterals> bodies = new ArrayList<>();
    for (Object way : ways) {
      ConditionLiterals body = of(way, origin, grounding, wide);
      if (body != null) {
        bodies.add(body);
      }
    }
    return bodies;
  }

  private boolean requireAny(List<ConditionLiterals> ways) {
    if (ways.size() == 1) {
      positive.addAll(ways.get(0).positive);
      negative.addAll(ways.get(0).negative);
      auxiliary.addAll(ways.get(0).auxiliary);
    } else if (ways.size() > 1 && ways.stream().noneMatch(ConditionLiterals::alwaysHolds)) {
      positive.add(define(ways));
    }
    return !ways.isEmpty();
  }

  private boolean requireNone(List<ConditionLiterals> ways) {
    for (ConditionLiterals way : ways) {
      if (way.alwaysHolds()) {
        return false;
      }
      negative.add(atomOf(way));
    }
    return true;
  }

  /** A count that could not be computed has spoilt the match's label already. */
  private boolean requireEnough(Conditions.Quorum quorum, List<ConditionLiterals> ways) {
    Double count = quorum.least();
    if (count == null || count.isNaN()) {
      return count == null
          || positive.add(
              badCount(BAD_COUNT + " Correct the facts or globals that the count reads."));
    }
    List<ConditionLiterals> open = ways.stream().filter(way -> !way.alwaysHolds()).toList();
    double least = wholeCount(count) - (ways.size() - open.size());
    if (least <= 0 || least > open.size()) {
      return least <= 0;
    } else if (least == 1) {
      return requireAny(open);
    } else if (Threshold.isTooLarge((int) least, open.size(), quorum.recursive())) {
      return positive.add(
          badCount(
              String.format(
                  Locale.ROOT,
                  "at least %,.0f of %,d is past the limit of %,d for K × (n − K + 1), which holds because the counted type follows from the rule's head. Give the head a type of its own.",
                  least,
                  open.size(),
                  Threshold.LARGEST_LADDER)));
    } else if (wide != null && !quorum.recursive()) {
      CountAtom counter = CountAtom.of((int) least, origin);
      open.forEach(way -> auxiliary.addAll(way.rulesFor(counter, 1)));
      return positive.add(counter);
    }
    List<Map.Entry<String, Atom>> atoms = new ArrayList<>(open.size());
    open.forEach(way -> atoms.add(Map.entry(way.namedAtoms(), atomOf(way))));
    Threshold.Literal enough =
        new Threshold(origin, grounding, auxiliary::add)
            .atLeast((int) least, CountAtom.inOrder(atoms), quorum.recursive());
    return (enough.holds() ? positive : negative).add(Objects.requireNonNull(enough.atom()));
  }

  /** An atom that leaves all that depends on it vacuous. */
  private Atom badCount(String cause) {
    String facts = grounding.toString();
    String reason =
        "rule %s has a bad count%s: %s"
            .formatted(
                FactText.quote(origin.name()), facts.isEmpty() ? "" : " for " + facts, cause);
    Atom[] head = {Gloss.atom(Gloss.Role.ENOUGH, "at least")};
    Unknown fault = Unknown.faulty(origin.name(), origin, reason);
    auxiliary.add(new Rule(head, Rule.NO_ATOMS, Rule.NO_ATOMS, fault, origin, grounding));
    return head[0];
  }

  private String namedAtoms() {
    return Stream.concat(positive.stream(), negative.stream())
        .filter(atom -> !atom.isAuxiliary())
        .map(Atom::toString)
        .collect(Collectors.joining(","));
  }

  /** An atom that is true when the way holds. */
  private Atom atomOf(ConditionLiterals way) {
    if (way.positive.size() == 1 && way.negative.isEmpty()) {
      auxiliary.addAll(way.auxiliary);
      return way.positive.get(0);
    }
    return define(List.of(way));
  }

  boolean alwaysHolds() {
    return positive.isEmpty() && negative.isEmpty();
  }

  /** A new atom that is true when one of the ways holds. */
  private Atom define(List<ConditionLiterals> ways) {
    Atom[] head = {Atom.auxiliary("exists")};
    for (ConditionLiterals way : ways) {
      auxiliary.addAll(way.auxiliary);
      auxiliary.add(new Rule(head, way.positive(), way.negative(), null, origin, grounding));
    }
    return head[0];
  }

  private static Atom[] array(List<Atom> atoms) {
    if (atoms.isEmpty()) {
      return Rule.NO_ATOMS;
    } else if (atoms.size() == 1) {
      return atoms.get(0).alone();
    }
    return atoms.toArray(Rule.NO_ATOMS);
  }
}
