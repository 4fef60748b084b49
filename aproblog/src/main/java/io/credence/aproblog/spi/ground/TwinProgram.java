package io.credence.aproblog.spi.ground;

import io.credence.aproblog.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * A program for the worlds before and after some actions, by the twin-network construction of Balke
 * and Pearl. An action takes a fact's rules away and fixes its value. What depends on such a fact
 * gets a twin, which is asked for, while the evidence stays on the original. A labelled rule that
 * both worlds need makes one choice for both.
 */
public final class TwinProgram {
  private static final Origin ACTION = Origin.of("set", Place.of("what-if"));

  /** For each atom that was asked for, the one that stands for it after the actions. */
  public final List<Atom> asked;

  private final GroundProgram program = new GroundProgram();
  private final Map<Atom, Boolean> actions;
  private final Set<Atom> affected;
  private final Map<Atom, Atom> before = new HashMap<>();
  private final Map<Atom, Atom> after = new HashMap<>();

  /** The original is only read. The new program has the same unknowns. */
  public TwinProgram(
      List<Atom> asked, Collection<Observation> evidence, Map<Atom, Boolean> actions) {
    this.actions = actions;
    Set<Atom> needed = ancestors(asked, actions::containsKey);
    affected = descendants(actions.keySet(), needed::contains);
    Set<Rule> later = new LinkedHashSet<>();
    List<Atom> unchanged = new ArrayList<>();
    for (Atom atom : needed) {
      if (!affected.contains(atom)) {
        unchanged.add(atom);
      } else if (!actions.containsKey(atom)) {
        later.addAll(rulesFor(atom));
      }
    }
    Set<Atom> tested = ancestors(evidence.stream().map(Observation::atom).toList(), atom -> false);
    unchanged.addAll(tested);
    boolean taught = sharesLabels(later, tested);
    Map<Atom, Atom> fixed = new HashMap<>();
    for (Atom atom : needed.stream().filter(actions::containsKey).toList()) {
      boolean value = actions.getOrDefault(atom, false);
      boolean inCase =
          taught && !Collections.disjoint(tested, ancestors(List.of(atom), each -> false));
      Atom plain = inCase ? namesake(atom) : afterwards(atom);
      fixed.put(atom, plain);
      if (value) {
        add(plain, Rule.NO_ATOMS, Rule.NO_ATOMS);
      }
      if (inCase) {
        unchanged.add(atom);
        fixInCase(atom, value);
      }
    }
    Set<Rule> earlier = new LinkedHashSet<>();
    ancestors(unchanged, atom -> false).forEach(atom -> earlier.addAll(rulesFor(atom)));
    Map<Atom, List<Rule>> scorecards = new LinkedHashMap<>();
    for (Rule rule : earlier) {
      if (rule.unknown() == null || !later.remove(rule)) {
        copy(rule, this::beforehand, this::beforehand);
      } else if (TwinScorecards.oddsOf(rule) == null) {
        share(rule);
      } else {
        scorecards.computeIfAbsent(rule.heads()[0], head -> new ArrayList<>()).add(rule);
      }
    }
    scorecards
        .values()
        .forEach(
            new TwinScorecards(program, this::beforehand, this::afterwards, affected::contains)
                ::add);
    later.forEach(rule -> copy(rule, this::derivedAfterwards, this::afterwards));
    this.asked = asked.stream().map(atom -> fixed.getOrDefault(atom, afterwards(atom))).toList();
    evidence.forEach(
        seen ->
            program.add(
                new Observation(
                    beforehand(seen.atom()), seen.value(), seen.origin(), seen.match())));
  }

  /** The rules, with the evidence. Nothing is queried. */
  public GroundProgram program() {
    return program;
  }

  /** These atoms and all that they depend on, other than through one that is {@code cut}. */
  public static Set<Atom> ancestors(Collection<Atom> atoms, Predicate<Atom> cut) {
    Set<Atom> found = new LinkedHashSet<>(atoms);
    List<Atom> pending = new ArrayList<>(found);
    for (int next = 0; next < pending.size(); next++) {
      for (Rule rule :
          cut.test(pending.get(next)) ? List.<Rule>of() : rulesFor(pending.get(next))) {
        for (Atom[] side : new Atom[][] {rule.positive(), rule.negative()}) {
          Arrays.stream(side).filter(found::add).forEach(pending::add);
        }
      }
    }
    return found;
  }

  /** Those of these atoms that are {@code within}, and all such that depend on them. */
  public static Set<Atom> descendants(Collection<Atom> atoms, Predicate<Atom> within) {
    List<Atom> pending = new ArrayList<>(atoms.stream().filter(within).toList());
    Set<Atom> found = new LinkedHashSet<>(pending);
    for (int next = 0; next < pending.size(); next++) {
      Atom atom = pending.get(next);
      for (Rule rule : atom.rules()) {
        if (Arrays.asList(rule.positive()).contains(atom)
            || Arrays.asList(rule.negative()).contains(atom)) {
          Arrays.stream(rule.heads()).filter(within).filter(found::add).forEach(pending::add);
        }
      }
    }
    return found;
  }

  /** A count's plain rules are unknown to the atoms that they read, so it stays a count. */
  private static List<Rule> rulesFor(Atom atom) {
    return atom instanceof CountAtom count ? count.countingRules() : atom.definitions();
  }

  /** Whether evidence on these atoms could say something of a label of these rules. */
  private static boolean sharesLabels(Set<Rule> rules, Set<Atom> tested) {
    Set<Object> open = new HashSet<>();
    tested.forEach(atom -> rulesFor(atom).forEach(rule -> open.addAll(doubtsOf(rule))));
    return rules.stream().anyMatch(rule -> !Collections.disjoint(open, doubtsOf(rule)));
  }

  private static List<Object> doubtsOf(Rule rule) {
    Unknown unknown = rule.unknown();
    return unknown == null || unknown.fault() != null || unknown.label().isFixed()
        ? List.of()
        : List.of(unknown.doubt());
  }

  /**
   * Has the atom's twin read the original, to no effect on its value. What follows from it so stays
   * in the same case, whose evidence weighs the labels: an action does not undo what was learned.
   */
  private void fixInCase(Atom atom, boolean value) {
    Atom[] original = {beforehand(atom)};
    add(afterwards(atom), original, value ? Rule.NO_ATOMS : original);
    if (value) {
      add(afterwards(atom), Rule.NO_ATOMS, original);
    }
  }

  private void add(Atom head, Atom[] positive, Atom[] negative) {
    program.add(new Rule(new Atom[] {head}, positive, negative, null, ACTION, null));
  }

  /** Moves the rule's choice to atoms of its own, which both worlds read. */
  private void share(Rule rule) {
    List<Rule> parts = rule.withChoiceApart();
    parts.forEach(part -> copy(part, this::beforehand, this::beforehand));
    parts
        .subList(1, parts.size())
        .forEach(part -> copy(part, this::derivedAfterwards, this::afterwards));
  }

  private void copy(Rule rule, UnaryOperator<Atom> ofHeads, UnaryOperator<Atom> ofBody) {
    if (rule.heads()[0] instanceof CountAtom
        && ofHeads.apply(rule.heads()[0]) instanceof CountAtom count) {
      program.add(count.counting(ofBody.apply(rule.positive()[0])));
      return;
    }
    program.add(
        new Rule(
            map(rule.heads(), ofHeads),
            map(rule.positive(), ofBody),
            map(rule.negative(), ofBody),
            rule.unknown(),
            rule.origin(),
            rule.match()));
  }

  private Atom beforehand(Atom atom) {
    return before.computeIfAbsent(atom, TwinProgram::namesake);
  }

  private Atom afterwards(Atom atom) {
    return affected.contains(atom)
        ? after.computeIfAbsent(atom, TwinProgram::namesake)
        : beforehand(atom);
  }

  /** A choice may have further heads, which are set, or which are the same in both worlds. */
  private Atom derivedAfterwards(Atom head) {
    return affected.contains(head) && !actions.containsKey(head)
        ? afterwards(head)
        : Atom.auxiliary("no matter");
  }

  private static Atom namesake(Atom atom) {
    if (atom instanceof CountAtom count) {
      return CountAtom.of(count.least(), count.origin());
    }
    return atom.isAuxiliary()
        ? Atom.auxiliary(atom.key())
        : Atom.named(atom.key(), atom.baseRate());
  }

  private static Atom[] map(Atom[] atoms, UnaryOperator<Atom> image) {
    return atoms.length == 0 ? atoms : Arrays.stream(atoms).map(image).toArray(Atom[]::new);
  }
}
