package io.credence.aproblog.spi.ground;

import io.credence.beta.Label;
import io.credence.beta.Opinion;
import io.credence.beta.spi.Formula;
import io.credence.beta.spi.Quantity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Has a scorecard make one choice for the worlds before and after an action. It is written as a
 * rule for each way in which its conditions come out, and an action can move it from one to
 * another. One choice then means one threshold for the odds: what held stays so if they rise, and
 * what failed stays so if they fall.
 *
 * <p>With the log-odds a before and b after, what failed comes to hold with the chance (σ(b) −
 * σ(a)) / (1 − σ(a)) = σ(b) · (1 − e^(a − b)). That is a fresh choice of the new way, and another
 * for the {@linkplain Formula#riseFrom rise}. A fall is the mirror image.
 */
final class TwinScorecards {
  /** Six conditions have so many ways, and each pair of them takes a rule or two. */
  private static final int MOST_WAYS = 64;

  /** Some of the conditions of a way. */
  private record Conditions(List<Atom> positive, List<Atom> negative) {
    static Conditions of(Rule way, Predicate<Atom> among) {
      return new Conditions(
          Arrays.stream(way.positive()).filter(among).toList(),
          Arrays.stream(way.negative()).filter(among).toList());
    }
  }

  private final GroundProgram program;
  private final UnaryOperator<Atom> before;
  private final UnaryOperator<Atom> after;
  private final Predicate<Atom> affected;
  private final Map<Formula, Unknown> rises = new HashMap<>();

  TwinScorecards(
      GroundProgram program,
      UnaryOperator<Atom> before,
      UnaryOperator<Atom> after,
      Predicate<Atom> affected) {
    this.program = program;
    this.before = before;
    this.after = after;
    this.affected = affected;
  }

  /** The rule's formula if it is a way of a scorecard; otherwise null. */
  static @Nullable Formula oddsOf(Rule rule) {
    Unknown unknown = rule.unknown();
    Formula formula = unknown == null || unknown.fault() != null ? null : unknown.label().formula();
    return formula != null && formula.kind() == Quantity.Kind.RATIO ? formula : null;
  }

  /** Writes all the ways of one scorecard for both worlds. */
  void add(List<Rule> ways) {
    Rule first = ways.get(0);
    Atom held = Atom.auxiliary("its choice");
    Atom fresh = Atom.auxiliary("a fresh choice");
    Atom applied = Atom.auxiliary("it applied");
    Atom applies = Atom.auxiliary("it applies");
    Atom rose = Atom.auxiliary("its odds rose");
    Atom fell = Atom.auxiliary("its odds fell");
    for (Rule way : ways) {
      Conditions all = Conditions.of(way, atom -> true);
      add(held, in(before, all), way.unknown(), way);
      add(fresh, in(after, all), way.unknown(), way);
      add(applied, in(before, all), null, way);
      add(applies, in(after, all), null, way);
    }
    addMoves(ways, rose, fell);
    Atom head = after.apply(first.heads()[0]);
    add(before.apply(first.heads()[0]), new Conditions(List.of(held), List.of()), null, first);
    add(head, new Conditions(List.of(held, applies), List.of(fell)), null, first);
    add(head, new Conditions(List.of(fresh, held), List.of()), null, first);
    add(head, new Conditions(List.of(fresh, rose), List.of()), null, first);
    add(head, new Conditions(List.of(fresh), List.of(applied)), null, first);
  }

  /** How far the log-odds move depends only on the conditions that the action reaches. */
  private void addMoves(List<Rule> ways, Atom rose, Atom fell) {
    Map<Conditions, List<Rule>> alike = new LinkedHashMap<>();
    for (Rule way : ways) {
      alike
          .computeIfAbsent(Conditions.of(way, affected.negate()), key -> new ArrayList<>())
          .add(way);
    }
    Set<Conditions> written = new HashSet<>();
    for (List<Rule> reachable : alike.values()) {
      if (reachable.size() > MOST_WAYS) {
        add(rose, new Conditions(List.of(), List.of()), tooMany(ways.get(0)), ways.get(0));
        return;
      }
      for (Rule from : reachable) {
        for (Rule to : reachable) {
          Conditions old = in(before, Conditions.of(from, affected));
          Conditions now = in(after, Conditions.of(to, affected));
          Conditions both =
              new Conditions(
                  Stream.concat(old.positive.stream(), now.positive.stream()).toList(),
                  Stream.concat(old.negative.stream(), now.negative.stream()).toList());
          if (from != to && written.add(both)) {
            addRise(rose, both, from, to);
            addRise(fell, both, to, from);
          }
        }
      }
    }
  }

  private void addRise(Atom head, Conditions body, Rule from, Rule to) {
    Unknown rise =
        rises.computeIfAbsent(
            Objects.requireNonNull(oddsOf(to)).riseFrom(Objects.requireNonNull(oddsOf(from))),
            formula ->
                new Unknown(
                    to.origin().name(), to.origin(), Label.of(formula, Opinion.DEFAULT_BASE_RATE)));
    if (rise.label().mean(0) > 0) {
      add(head, body, rise, to);
    }
  }

  private static Unknown tooMany(Rule way) {
    return Unknown.faulty(
        way.origin().name(),
        way.origin(),
        "the action reaches too many conditions of the scorecard of %s, on which evidence depends. The limit is 6 different ones, or %d combinations. Sum some up in an uncertain fact of their own, and give that one the odds."
            .formatted(way.heads()[0], MOST_WAYS));
  }

  private static Conditions in(UnaryOperator<Atom> world, Conditions conditions) {
    return new Conditions(
        conditions.positive.stream().map(world).toList(),
        conditions.negative.stream().map(world).toList());
  }

  private void add(Atom head, Conditions body, @Nullable Unknown unknown, Rule way) {
    program.add(
        new Rule(
            new Atom[] {head},
            body.positive.toArray(new Atom[0]),
            body.negative.toArray(new Atom[0]),
            unknown,
            way.origin(),
            way.match()));
  }
}
