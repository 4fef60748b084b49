package io.credence.drools.internal.program;

import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Gloss;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Phrases;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Scored;
import io.credence.aproblog.spi.ground.Threshold.Literal;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.spi.Formula;
import io.credence.beta.spi.Quantity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The matches that are together one cause of a head, as ground rules. Those whose conditions are
 * certain add to one score. The others make it depend on the world, so there is a rule for each way
 * in which their conditions can come out, and exactly one of those applies. Conditions that add the
 * same are only counted, so n of them make n + 1 ways and not 2ⁿ.
 */
final class Scorecard {
  static final String NAME = "Scorecard";

  /** The most rules for one head, as ten different uncertain conditions make. */
  private static final int MOST_WAYS = 1024;

  /** A count of n conditions takes n² rules. */
  private static final int MOST_COUNTED = 200;

  private static final Comparator<Quantity> IN_TEXT_ORDER =
      Comparator.<Quantity>comparingInt(each -> each.owner().line())
          .thenComparing(each -> each.owner().name())
          .thenComparingLong(each -> each.owner().key());

  /** The rules for the head, and those for the parts of their bodies. */
  record Written(List<Rule> choices, List<Rule> auxiliary) {
    static final Written NOTHING = new Written(List.of(), List.of());
  }

  /** The {@link Rule#match()} of a scorecard's rules. */
  record Matches(List<Sign> signs) implements Scored {
    List<MatchGrounding> all() {
      return signs.stream().map(sign -> sign.grounding).toList();
    }

    @Override
    public List<Term> terms() {
      return signs.stream()
          .filter(sign -> sign.unknown.fault() == null)
          .map(
              sign ->
                  new Term(
                      sign.origin.name(),
                      Stream.concat(
                              Arrays.stream(sign.positive).map(atom -> Phrases.literal(atom, true)),
                              Arrays.stream(sign.negative)
                                  .map(atom -> Phrases.literal(atom, false)))
                          .collect(Collectors.joining(" and ")),
                      sign.quantity(),
                      sign.units))
          .toList();
    }

    @Override
    public String toString() {
      return all().stream()
          .map(MatchGrounding::toString)
          .filter(text -> !text.isEmpty())
          .distinct()
          .sorted()
          .collect(Collectors.joining(", "));
    }
  }

  /** The conditions that each add the same units of the same ratios. */
  private record Alike(Map<Quantity, Double> units, List<Literal> conditions) {}

  final Atom[] head;
  final Set<Sign> signs = new LinkedHashSet<>();
  Written written = Written.NOTHING;

  Scorecard(Atom[] head) {
    this.head = head;
  }

  /** New rules for the present matches, with the unknown for each formula and base rate. */
  Written write(BiFunction<Formula, Double, Unknown> unknowns) {
    if (signs.isEmpty()) {
      return Written.NOTHING;
    }
    List<Sign> sorted = new ArrayList<>(signs);
    // Sums and shapes must not depend on the order of the facts.
    sorted.sort(
        Comparator.<Sign>comparingInt(sign -> sign.origin.place().line())
            .thenComparing(sign -> sign.origin.name())
            .thenComparingDouble(sign -> sign.units)
            .thenComparing(
                sign -> Arrays.toString(sign.positive) + Arrays.toString(sign.negative)));
    return new Writer(sorted, unknowns).written();
  }

  private final class Writer {
    private final List<Sign> sorted;
    private final BiFunction<Formula, Double, Unknown> unknowns;
    private final Origin origin;
    private final Object match;
    private final double baseRate;
    private final List<Rule> choices = new ArrayList<>(1);
    private final List<Rule> auxiliary = new ArrayList<>(0);

    Writer(List<Sign> sorted, BiFunction<Formula, Double, Unknown> unknowns) {
      this.sorted = sorted;
      this.unknowns = unknowns;
      Sign first = sorted.get(0);
      boolean oneRule = sorted.stream().allMatch(sign -> sign.origin.equals(first.origin));
      origin = oneRule ? first.origin : Origin.of(NAME, first.origin.place());
      match = first.isRate ? first.grounding : new Matches(List.copyOf(sorted));
      baseRate = FactEntry.of(head[0]).baseRate();
    }

    Written written() {
      Sign first = sorted.get(0);
      Unknown fault = RecursionGuard.faultOf(head);
      for (Sign sign : sorted) {
        fault = fault == null && sign.unknown.fault() != null ? sign.unknown : fault;
      }
      if (fault != null) {
        return only(first, copyOf(fault));
      } else if (first.isRate) {
        return only(
            first,
            unknowns.apply(
                Formula.within(first.quantity(), first.units), first.unknown.label().baseRate(0)));
      }
      try {
        List<Sign> certain = sorted.stream().filter(Sign::isCertain).toList();
        List<Alike> open = open();
        requireFew(open);
        List<List<Literal>> counts = open.stream().map(this::counts).toList();
        branch(open, counts, unitsOf(certain), List.of());
        return new Written(List.copyOf(choices), List.copyOf(auxiliary));
      } catch (IllegalArgumentException beyond) {
        String reason =
            "the scorecard of %s cannot be used: %s"
                .formatted(FactEntry.of(head[0]), beyond.getMessage());
        return only(first, Unknown.faulty(origin.name(), first.origin, reason));
      }
    }

    /** The label's own unknown changes in place, which no rule may notice. */
    private Unknown copyOf(Unknown fault) {
      return Unknown.faulty(
          fault.name(), fault.origin(), fault.faultKind(), Objects.requireNonNull(fault.fault()));
    }

    private Written only(Sign sign, Unknown unknown) {
      Atom[] positive = sorted.size() == 1 ? sign.positive : Rule.NO_ATOMS;
      Atom[] negative = sorted.size() == 1 ? sign.negative : Rule.NO_ATOMS;
      return new Written(
          List.of(new Rule(head, positive, negative, unknown, origin, match)), List.of());
    }

    private List<Alike> open() {
      Map<List<Set<Atom>>, List<Sign>> byBody = new LinkedHashMap<>();
      for (Sign sign : sorted) {
        if (!sign.isCertain()) {
          List<Set<Atom>> body =
              List.of(Set.copyOf(List.of(sign.positive)), Set.copyOf(List.of(sign.negative)));
          byBody.computeIfAbsent(body, key -> new ArrayList<>()).add(sign);
        }
      }
      Map<Map<Quantity, Double>, Alike> alike = new LinkedHashMap<>();
      for (List<Sign> same : byBody.values()) {
        alike
            .computeIfAbsent(unitsOf(same), units -> new Alike(units, new ArrayList<>()))
            .conditions
            .add(literalOf(same.get(0)));
      }
      return List.copyOf(alike.values());
    }

    private Map<Quantity, Double> unitsOf(List<Sign> some) {
      Map<Quantity, Double> units = new TreeMap<>(IN_TEXT_ORDER);
      some.forEach(sign -> units.merge(sign.quantity(), sign.units, Double::sum));
      return units;
    }

    private Literal literalOf(Sign sign) {
      if (sign.positive.length + sign.negative.length == 1) {
        boolean holds = sign.positive.length == 1;
        return new Literal(holds ? sign.positive[0] : sign.negative[0], holds);
      }
      Atom[] all = {Atom.auxiliary("exists")};
      auxiliary.add(new Rule(all, sign.positive, sign.negative, null, sign.origin, sign.grounding));
      return new Literal(all[0], true);
    }

    private void requireFew(List<Alike> open) {
      double ways = 1;
      for (Alike alike : open) {
        int count = alike.conditions.size();
        ways *= count > MOST_COUNTED ? Double.POSITIVE_INFINITY : count + 1;
      }
      if (ways > MOST_WAYS) {
        throw new IllegalArgumentException(
            String.format(
                Locale.ROOT,
                "%,d of its matches have uncertain conditions. The limit is 10 different ones, or up to %d that add the same odds: %,d combinations in all. Sum some up in an uncertain fact of their own, and give that one the odds.",
                open.stream().mapToInt(alike -> alike.conditions.size()).sum(),
                MOST_COUNTED,
                MOST_WAYS));
      }
    }

    /** For each count from 0, a literal which says that exactly so many of the conditions hold. */
    private List<Literal> counts(Alike alike) {
      Literal first = alike.conditions.get(0);
      List<Literal> exactly = List.of(not(first), first);
      for (int i = 1; i < alike.conditions.size(); i++) {
        Literal next = alike.conditions.get(i);
        List<Literal> before = exactly;
        exactly = new ArrayList<>();
        for (int count = 0; count <= i + 1; count++) {
          Atom[] made = {
            i < alike.conditions.size() - 1
                ? Atom.auxiliary("a count")
                : Gloss.atom(Gloss.Role.ENOUGH, new Count(count, alike.conditions))
          };
          if (count <= i) {
            auxiliary.add(rule(made, List.of(before.get(count), not(next)), null));
          }
          if (count > 0) {
            auxiliary.add(rule(made, List.of(before.get(count - 1), next), null));
          }
          exactly.add(new Literal(made[0], true));
        }
      }
      return exactly;
    }

    /** Where no match holds, there is no scorecard, just as where none is possible. */
    private void branch(
        List<Alike> open,
        List<List<Literal>> counts,
        Map<Quantity, Double> units,
        List<Literal> body) {
      if (open.isEmpty()) {
        if (!units.isEmpty()) {
          choices.add(rule(head, body, unknowns.apply(formulaOf(units), baseRate)));
        }
        return;
      }
      for (int count = 0; count < counts.get(0).size(); count++) {
        Literal own = counts.get(0).get(count);
        if (!body.contains(not(own))) {
          Map<Quantity, Double> more = new TreeMap<>(IN_TEXT_ORDER);
          more.putAll(units);
          int times = count;
          if (times > 0) {
            open.get(0)
                .units
                .forEach((ratio, each) -> more.merge(ratio, times * each, Double::sum));
          }
          branch(
              open.subList(1, open.size()),
              counts.subList(1, counts.size()),
              more,
              Stream.concat(body.stream(), Stream.of(own)).distinct().toList());
        }
      }
    }

    private Formula formulaOf(Map<Quantity, Double> units) {
      return Formula.scorecard(
          StrictMath.log(baseRate / (1 - baseRate)),
          List.copyOf(units.keySet()),
          units.values().stream().mapToDouble(Double::doubleValue).toArray());
    }

    private Rule rule(Atom[] made, List<Literal> body, @Nullable Unknown unknown) {
      return new Rule(made, side(body, true), side(body, false), unknown, origin, match);
    }
  }

  private static Literal not(Literal literal) {
    return new Literal(literal.atom(), !literal.holds());
  }

  private static Atom[] side(List<Literal> body, boolean holds) {
    return body.isEmpty()
        ? Rule.NO_ATOMS
        : body.stream()
            .filter(each -> each.holds() == holds)
            .map(Literal::atom)
            .toArray(Atom[]::new);
  }

  /** Worded only when shown. */
  private record Count(int count, List<Literal> conditions) {
    private static final int MOST_NAMED = 4;

    @Override
    public String toString() {
      return conditions.stream()
          .limit(MOST_NAMED)
          .map(each -> Phrases.literal(Objects.requireNonNull(each.atom()), each.holds()))
          .collect(
              Collectors.joining(
                  ", ",
                  "exactly " + count + " of (",
                  conditions.size() > MOST_NAMED ? ", ...)" : ")"));
    }
  }
}
