package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.collect.Cache;
import io.credence.aproblog.internal.collect.ContentHash;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Unknown;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes rules as chains of small factors. Alike ones share their conditional. */
final class FactorWriter {
  /** A few hundred bytes each. A session seldom has more than a few dozen kinds. */
  private static final int CONDITIONALS_KEPT = 4096;

  /** A factor takes in more rules while its parents have at most so many joint states. */
  private static final int STATES_TO_GATHER = 4;

  /** A longer body is written as a chain of conjunctions. */
  private static final int MOST_PARENTS_OF_A_RULE = 4;

  final Seeds seeds;
  private Cache<ContentHash, Conditional> conditionals = new Cache<>(CONDITIONALS_KEPT);
  private long variables;

  FactorWriter(Seeds seeds) {
    this.seeds = seeds;
  }

  /** Lets go of the conditionals, some of which hold their tables. */
  void forgetConditionals() {
    conditionals = new Cache<>(CONDITIONALS_KEPT);
  }

  Variable newVariable(long[] states) {
    return new Variable(++variables, states);
  }

  /** Begins the factors of a family. They take over the variables of these, where they can. */
  Sheet begin(List<Factor> before) {
    return new Sheet(before);
  }

  /** The factors of one family, as far as they are written. */
  final class Sheet {
    final List<Factor> factors = new ArrayList<>(1);
    private final List<Factor> before;

    /** Whether it is for an unrolled loop. */
    boolean inLoop;

    private Sheet(List<Factor> before) {
      this.before = before;
    }

    /** A step on the way: the variable that says which of so many atoms the rules make true. */
    Variable step(int atoms, List<Cause> causes) {
      return chain(atoms, 0, causes, Belief.Seen.NOTHING, false).variable();
    }

    /** The one factor for a rule that reads at most one variable. */
    Factor alone(Cause cause) {
      return chain(1, 0, List.of(cause), Belief.Seen.NOTHING, false);
    }

    /** The variable that has {@link Conditional#ENOUGH} where so many of the rules fire. */
    Variable count(int least, List<Cause> causes) {
      return chain(1, least, causes, Belief.Seen.NOTHING, false).variable();
    }

    /**
     * The factor that settles some atoms. In a loop, others read it though they are all observed.
     */
    Factor settle(List<Atom> atoms, List<Cause> causes) {
      Factor factor = chain(atoms.size(), 0, causes, Belief.Seen.of(atoms), true);
      if (factor.observed && (inLoop || atoms.size() > 1)) {
        factor.unobserved =
            conditionalOf(((Conditional) factor.table).text.unobserved(), factor.origin);
      }
      return factor;
    }

    /** The rules go in the order of their parents; those that read their own atoms come last. */
    private Factor chain(int atoms, int least, List<Cause> given, Belief.Seen seen, boolean last) {
      List<Cause> causes = new ArrayList<>(given.size());
      given.forEach(cause -> causes.add(shortened(cause)));
      causes.sort(Comparator.comparing(Cause::place, Arrays::compare));
      // The parents of a long chain or a loop are far apart, and each would widen the other's
      // cliques.
      int most = causes.size() < Detachment.WIDE && !inLoop ? STATES_TO_GATHER : 2;
      Variable earlier = null;
      Set<Variable> read = new HashSet<>();
      int from = 0;
      for (int i = 0; i < causes.size() && causes.get(i).own() == 0; i++) {
        int known = read.size();
        causes.get(i).body().forEach(condition -> read.add(condition.variable()));
        if (known > 0 && read.size() > known && Variable.jointSize(read) > most) {
          earlier =
              write(atoms, least, causes.subList(from, i), earlier, Belief.Seen.NOTHING, false)
                  .variable();
          from = i;
          read.clear();
          causes.get(i).body().forEach(condition -> read.add(condition.variable()));
        }
      }
      return write(atoms, least, causes.subList(from, causes.size()), earlier, seen, last);
    }

    private Cause shortened(Cause cause) {
      List<Cause.Condition> body = cause.body();
      if (body.size() <= MOST_PARENTS_OF_A_RULE
          || body.stream().map(Cause.Condition::variable).distinct().count()
              <= MOST_PARENTS_OF_A_RULE) {
        return cause;
      }
      List<Cause.Condition> held = new ArrayList<>();
      for (Cause.Condition next :
          body.stream().sorted(Comparator.comparingLong(each -> each.variable().number)).toList()) {
        if (held.size() == MOST_PARENTS_OF_A_RULE - 1) {
          Variable so = step(1, List.of(Cause.certain(List.copyOf(held), cause.origin())));
          held = new ArrayList<>(List.of(Cause.Condition.isTrue(so)));
        }
        held.add(next);
      }
      return cause.withBody(held);
    }

    private Factor write(
        int atoms,
        int least,
        List<Cause> causes,
        @Nullable Variable earlier,
        Belief.Seen seen,
        boolean last) {
      List<Variable> scope = new ArrayList<>(3);
      if (earlier != null) {
        scope.add(earlier);
      }
      Origin origin = null;
      for (Cause cause : causes) {
        origin = cause.own() != 0 || !cause.body().isEmpty() ? cause.origin() : origin;
        for (Cause.Condition condition : cause.body()) {
          if (!scope.contains(condition.variable())) {
            scope.add(condition.variable());
          }
        }
      }
      if (!Variable.fit(scope, Clique.MOST_STATES / 2, Conditional.MOST_WEIGHTS / 2)) {
        throw new Unsuited(origin);
      }
      List<Seeds.Slot> slots = new ArrayList<>(causes.size());
      List<Conditional.Step> steps = new ArrayList<>(causes.size());
      causes.forEach(cause -> steps.add(stepOf(cause, scope, slots)));
      List<long[]> parents = new ArrayList<>(scope.size());
      scope.forEach(parent -> parents.add(parent.states));
      Conditional conditional =
          conditionalOf(
              new Conditional.Text(atoms, least, parents, earlier != null, steps, seen), origin);

      int match =
          last ? before.size() - 1 : factors.size() < before.size() - 1 ? factors.size() : -1;
      Variable former = match < 0 ? null : before.get(match).variable();
      boolean same = former != null && Arrays.equals(former.states, conditional.states);
      Variable variable = same ? Objects.requireNonNull(former) : newVariable(conditional.states);
      variable.above = null;
      for (Variable parent : scope) {
        Variable above = variable.above;
        if (parent != earlier && !parent.wide && (above == null || parent.number < above.number)) {
          variable.above = parent;
        }
      }
      variable.above = variable.above == null && earlier != null ? earlier.above : variable.above;
      scope.add(variable);
      Factor factor = new Factor(List.copyOf(scope), conditional, origin);
      factor.seeds = List.copyOf(slots);
      factor.observed = seen.isAny();
      factors.add(factor);
      return factor;
    }
  }

  private Conditional.Step stepOf(Cause cause, List<Variable> parents, List<Seeds.Slot> slots) {
    long[] needs = new long[parents.size()];
    long[] bars = new long[parents.size()];
    for (Cause.Condition condition : cause.body()) {
      (condition.holds() ? needs : bars)[parents.indexOf(condition.variable())] |= condition.bit();
    }
    Unknown unknown = cause.unknown();
    Seeds.Slot slot = unknown == null ? null : seeds.claim(unknown);
    if (slot != null) {
      slots.add(slot);
    }
    return new Conditional.Step(
        needs,
        bars,
        cause.own(),
        cause.heads(),
        unknown == null ? null : unknown.label(),
        slot == null ? 0 : slot.seed);
  }

  private Conditional conditionalOf(Conditional.Text text, @Nullable Origin origin) {
    ContentHash name = text.name();
    Conditional conditional = conditionals.get(name);
    if (conditional == null) {
      conditional = Conditional.of(text, name, origin);
      conditionals.put(name, conditional, 1);
    }
    return conditional;
  }
}
